import { computed, type ComputedRef, type MaybeRefOrGetter, toValue } from 'vue';

/** An operation, a ref of one or a getter that builds one. With none, nothing is sent. */
export type MaybeOperation<T> = MaybeRefOrGetter<T | null | undefined | false>;

/** The operation that a composable should follow. It is empty while the composable is skipped. */
export interface Wanted {
  readonly operation?: object;
  /** The most recently built equal operation, whose functions may be newer. */
  latest?: object;
  /** What building the operation threw. */
  readonly error?: Error;
}

const NOTHING: Wanted = {};

/**
 * Computes the operation to follow. The value stays the same object while equal operations are
 * built.
 *
 * @param keyOf Throws for an operation of the wrong kind.
 */
export function useWanted(
  given: MaybeOperation<object>,
  isSkipped: () => boolean | undefined,
  keyOf: (operation: object) => string,
): ComputedRef<Wanted> {
  /**
   * The old key is computed again, since `clear` changes a store's keys. After a hot reload, that
   * throws.
   */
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
      // A computed that throws keeps its old value, which would show the old variables' data.
      return { error: error as Error };
    }
  });
  if (wanted.value.error) throw wanted.value.error;
  return wanted;
}
