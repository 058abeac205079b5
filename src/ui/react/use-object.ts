import { useMemo, useSyncExternalStore } from 'react';
import type { Class } from '../../graphql/decorators/metadata';
import type { Hub } from '../../state/store/hub';
import { ObjectWatch } from '../../state/store/object-watch';
import { entryOfKey, positionOfClass } from '../../state/store/objects';
import { useScope } from './scope';

const NOTHING = { subscribe: () => () => {}, get: () => undefined, getOnServer: () => undefined };

/**
 * Watches one object as one class. It gives `undefined` until the store has all of the class's
 * fields, and null once the object is deleted. It never sends.
 *
 * @param key The object's key, or a snapshot of it. With null or `undefined` it gives `undefined`.
 */
export function useObject<T extends object>(cls: Class<T>, key: unknown): T | null | undefined {
  const { store, handover } = useScope('useObject');
  // Each snapshot of an object, and each literal of its key, leads to the same entry.
  const identity = key == null ? undefined : (entryOfKey(store.hub.cache, cls, key) ?? key);
  const { subscribe, get, getOnServer } = useMemo(() => {
    if (key == null) return NOTHING;
    const watchIn = (hub: Hub): ObjectWatch =>
      new ObjectWatch(hub, cache => [entryOfKey(cache, cls, key), positionOfClass(cache, cls)]);
    const watch = watchIn(store.hub);
    return {
      subscribe: (changed: () => void) => store.watchObject(cls, key, changed),
      get: () => watch.state,
      getOnServer: () => (handover && watchIn(handover.hub).state) ?? watch.state,
    };
  }, [store, cls, identity]);
  return useSyncExternalStore<unknown>(subscribe, get, getOnServer) as T | null | undefined;
}
