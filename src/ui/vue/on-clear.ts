import { onScopeDispose } from 'vue';
import type { Hub } from '../../state/store/hub';
import { isOnServer } from './rendering';

/** What a composable keeps for itself must go with the rest of a user's data. */
export function onClear(hub: Hub, forget: () => void): void {
  if (isOnServer()) return;
  hub.cleared.add(forget);
  onScopeDispose(() => hub.cleared.delete(forget));
}
