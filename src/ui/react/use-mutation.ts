import { useMemo, useSyncExternalStore } from 'react';
import { UsageError } from '../../core/http/errors';
import type { Operation } from '../../graphql/operation/operation';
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

/** The state of the latest call of a mutation. */
export interface UseMutationState<Result> {
  /** What the call's promise gave. */
  readonly data: Result | undefined;
  readonly error: Error | undefined;
  readonly loading: boolean;
  /** Forgets the call. It does not cancel it. */
  readonly reset: () => void;
}

interface Call {
  readonly cache?: Cache;
  readonly data?: unknown;
  readonly error?: Error;
  readonly loading?: boolean;
}

const NO_CALL: Call = {};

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
  options?: UseMutationOptions<DataOf<NoInfer<T>>, NoInfer<Args>>,
): [mutate: (...args: Args) => Promise<T>, state: UseMutationState<T>] {
  const { store, cache } = useScope('useMutation');
  if (typeof build !== 'function')
    throw new UsageError('useMutation takes a function that builds the mutation.');
  const latest = useLatest({ build, ...options });
  const { cell, mutate, reset } = useMemo(() => {
    const cell = new Cell(NO_CALL);
    async function send(args: Args): Promise<T> {
      const { build, optimistic, update } = latest.current;
      const { cache } = store.hub;
      const call = { cache, loading: true };
      const end = (outcome: Call): unknown => cell.get() === call && cell.set({ cache, ...outcome });
      cell.set(call);
      try {
        const data = await store.mutate(build(...args), {
          optimistic: optimistic && (draft => optimistic(draft, ...args)),
          update: update && ((draft, result) => update(draft, result, ...args)),
        });
        end({ data });
        return data;
      } catch (error) {
        end({ error: error as Error });
        throw error;
      }
    }
    return { cell, mutate: (...args: Args) => quiet(send(args)), reset: () => cell.set(NO_CALL) };
  }, [store, latest]);
  const call = useSyncExternalStore(cell.subscribe, cell.get, cell.get);
  const { data, error, loading = false } = call.cache === cache ? call : NO_CALL;
  return useMemo(
    () => [mutate, { data: data as T | undefined, error, loading, reset }],
    [mutate, data, error, loading, reset],
  );
}
