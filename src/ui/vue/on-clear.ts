import { onScopeDispose } from 'vue';
import type { StoreCore } from '../../state/store/core';
import { isOnServer } from './rendering';

/** Calls `forget` on `store.clear()`, so that a composable keeps none of the old user's data. */
export function onClear(core: StoreCore, forget: () => void): void {
  if (isOnServer()) return;
  core.cleared.add(forget);
  onScopeDispose(() => core.cleared.delete(forget));
}
