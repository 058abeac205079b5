import { computed, type ComputedRef, type MaybeRefOrGetter, toValue } from 'vue';

/** An operation, a ref of one or a getter that builds one. With none, nothing is sent. */
export type MaybeOperation<T> = MaybeRefOrGetter<T | null | undefined | false>;

/** No member is set while it is skipped. */
export interface Wanted {
  readonly operation?: object;
  /** The last equal operation that has been built since. Its functions may be newer. */
  latest?: object;
  /** Why it could not be built. */
  readonly error?: Error;
}

const NOTHING: Wanted = {};

/**
 * What a composable is asked for. It stays the same object while equal operations are built.
 *
 * @param keyOf Throws for an operation of the wrong kind.
 */
export function useWanted(
  given: MaybeOperation<object>,
  isSkipped: () => boolean | undefined,
  keyOf: (operation: object) => string,
): ComputedRef<Wanted> {
  /** The old key is worked out again, since clearing a store changes its keys. A hot reload takes it away. */
  function isSame(key: string, old: object | undefined): boolean {
    try {
      return !!old && key === keyOf(old);
    } catch {
      return false;
    }
  }
  const wanted = computed<Wanted>(old => {
    try {
      const operation = !isSkipped() && toValue(given);
      if (!operation) return NOTHING;
      if (!isSame(keyOf(operation), old?.operation)) return { operation };
      old!.latest = operation;
      return old!;
    } catch (error) {
      // A computed that throws goes on giving its old value, and so the old variables' data.
      return { error: error as Error };
    }
  });
  if (wanted.value.error) throw wanted.value.error;
  return wanted;
}
