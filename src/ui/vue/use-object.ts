import { computed, type ComputedRef, onScopeDispose, shallowRef, toValue, watch } from 'vue';
import type { Class } from '../../graphql/decorators/metadata';
import { isAheadOf } from '../../state/store/hot-reload';
import { useStore } from './provide-store';
import { isOnServer } from './rendering';

/**
 * Watches one object in the store, without ever sending a request. The value is `undefined` until
 * the store has all of the class's fields, and null once the object is deleted.
 *
 * @param key The object's key or a snapshot of it, or a ref or a getter of either.
 */
export function useObject<T extends object>(
  cls: Class<T>,
  key: unknown,
): ComputedRef<T | null | undefined> {
  const store = useStore();
  const listen = (given: unknown, listener: (object?: T | null) => void): (() => void) =>
    given == null || isAheadOf(store, cls) ? () => {} : store.watchObject(cls, given, listener);

  if (isOnServer()) {
    return computed(() => {
      let object: T | null | undefined;
      listen(toValue(key), found => (object = found))();
      return object;
    });
  }

  const object = shallowRef<T | null>();
  const core = shallowRef(store.core);
  const { replaced } = store.core;
  const follow = (): unknown => (core.value = store.core);
  replaced.add(follow);
  onScopeDispose(() => replaced.delete(follow), true);
  watch(
    () => (void core.value, toValue(key)),
    (given, _, onCleanup) => {
      let isTold = false;
      try {
        onCleanup(listen(given, found => ((isTold = true), (object.value = found))));
      } finally {
        if (!isTold) object.value = undefined;
      }
    },
    // Sync, so that the ref never holds the old key's object. Deep, since a composite key may be
    // reactive.
    { immediate: true, flush: 'sync', deep: 1 },
  );
  return computed(() => object.value);
}
