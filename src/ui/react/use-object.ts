import { useMemo, useSyncExternalStore } from 'react';
import type { Class } from '../../graphql/decorators/metadata';
import type { StoreCore } from '../../state/store/core';
import { findNamed } from '../../state/store/drafts/objects';
import { isAheadOf } from '../../state/store/hot-reload';
import { ObjectWatcher } from '../../state/store/watchers/object-watcher';
import { useScope } from './scope';

const NOTHING = { subscribe: () => () => {}, get: () => undefined, getOnServer: () => undefined };

/**
 * Watches one object in the store, without ever sending a request. It returns `undefined` until the
 * store has all of the class's fields, and null once the object is deleted.
 *
 * @param key The object's key, or a snapshot of it. If it is null or `undefined`, the hook returns
 * `undefined`.
 */
export function useObject<T extends object>(cls: Class<T>, key: unknown): T | null | undefined {
  const { store, handover } = useScope('useObject');
  // The record is the dependency, since `key` may be a new snapshot or literal on each render.
  const identity =
    key == null || isAheadOf(store, cls)
      ? undefined
      : (findNamed(store.core.cache.records, cls, key).record ?? key);
  const { subscribe, get, getOnServer } = useMemo(() => {
    if (identity === undefined) return NOTHING;
    const watchIn = (core: StoreCore): ObjectWatcher => new ObjectWatcher(core, cls, key);
    const watch = watchIn(store.core);
    return {
      subscribe: (changed: () => void) => store.watchObject(cls, key, changed),
      get: () => watch.state,
      getOnServer: () => (handover && watchIn(handover.core).state) ?? watch.state,
    };
  }, [store.core, cls, identity]);
  return useSyncExternalStore<unknown>(subscribe, get, getOnServer) as T | null | undefined;
}
