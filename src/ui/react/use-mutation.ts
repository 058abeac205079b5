import { useMemo, useSyncExternalStore } from 'react';
import { UsageError } from '../../core/http/errors';
import type { Operation, PartialResult } from '../../graphql/operation/operation';
import type { Cache } from '../../state/store/cache';
import type { Draft } from '../../state/store/draft';
import type { DataOf } from '../../state/store/states';
import { Cell } from './cell';
import { quiet } from './quiet';
import { useScope } from './scope';
import { useLatest } from './use-latest';

/** Options of {@link useMutation}. Each is also given the arguments of the call. */
export interface UseMutationOptions<Data, Args extends unknown[]> {
  /** Shows a guess at once, until the mutation ends. */
  readonly optimistic?: (draft: Draft, ...args: Args) => void;
  /** Makes the changes that the reply does not tell by itself, such as to lists. */
  readonly update?: (draft: Draft, result: Data, ...args: Args) => void;
}

/** The state of a mutation's calls. */
export interface UseMutationState<Data> {
  /** The result of the latest call. */
  readonly data: Data | undefined;
  /** The last failure since the latest call began, or the errors that `errorPolicy: 'all'` let through. */
  readonly error: Error | undefined;
  /** Whether any call is in flight. */
  readonly loading: boolean;
  /** Forgets the calls so far. Those in flight still take effect. */
  readonly reset: () => void;
}

interface Calls {
  readonly cache?: Cache;
  readonly data?: unknown;
  readonly error?: Error;
  readonly loading?: boolean;
}

const NO_CALLS: Calls = {};

/**
 * Gives a function that sends the mutation that `build` makes of its arguments. The function keeps
 * its identity. A failure rejects its promise and becomes `error`, so the promise may be ignored.
 *
 * @example
 * ```ts
 * const [close, { loading, error }] = useMutation(
 *   (id: string) => schema.mutation(_ => _.close({ id }, Row)),
 *   { optimistic: (draft, id) => draft.edit(Row, id, { state: 'CLOSED' }) },
 * );
 * ```
 */
export function useMutation<Args extends unknown[], T>(
  build: (...args: Args) => Operation<T>,
  options?: NoInfer<UseMutationOptions<DataOf<T>, Args>>,
): [mutate: (...args: Args) => Promise<T>, state: UseMutationState<DataOf<T>>] {
  const { store, cache } = useScope('useMutation');
  if (typeof build !== 'function')
    throw new UsageError('useMutation takes a function that builds the mutation.');
  const latest = useLatest({ build, ...options });
  const { cell, mutate, reset } = useMemo(() => {
    const cell = new Cell(NO_CALLS);
    const pending = new Set<object>();
    let newest: object | undefined;
    function reset(): void {
      pending.clear();
      cell.set(NO_CALLS);
    }
    async function send(args: Args): Promise<T> {
      const { build, optimistic, update } = latest.current;
      const { cache } = store.hub;
      const call = (newest = {});
      const outcome: { data?: unknown; error?: Error } = {};
      if (cell.get().cache !== cache) pending.clear();
      pending.add(call);
      cell.set({ cache, loading: true });
      try {
        const mutation = build(...args);
        const result = await store.mutate(mutation, {
          optimistic: optimistic && (draft => optimistic(draft, ...args)),
          update: update && ((draft, reply) => update(draft, reply, ...args)),
          onErrors: error => (outcome.error = error),
        });
        const keepsErrors = mutation.plan.errorPolicy === 'all';
        const data = keepsErrors ? (result as PartialResult<unknown>).data : result;
        if (call === newest) outcome.data = data ?? undefined;
        return result;
      } catch (error) {
        throw (outcome.error = error as Error);
      } finally {
        if (pending.delete(call))
          cell.set({ ...cell.get(), ...outcome, loading: pending.size > 0 });
      }
    }
    return { cell, mutate: (...args: Args) => quiet(send(args)), reset };
  }, [store, latest]);
  const calls = useSyncExternalStore(cell.subscribe, cell.get, cell.get);
  const { data, error, loading = false } = calls.cache === cache ? calls : NO_CALLS;
  return useMemo(
    () => [mutate, { data: data as DataOf<T> | undefined, error, loading, reset }],
    [mutate, data, error, loading, reset],
  );
}
