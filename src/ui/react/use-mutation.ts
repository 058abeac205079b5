import { useEffect, useMemo, useSyncExternalStore } from 'react';
import type { Operation } from '../../graphql/operation/operation';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import type { Cache } from '../../state/store/cache';
import {
  checkArguments,
  MutationCalls,
  NO_CALLS,
  type UseMutationOptions,
} from '../shared/mutation-calls';
import type { DataOf, QueryState } from '../../state/store/watchers/states';
import { Cell } from './cell';
import { useScope } from './scope';
import { useLatest } from './use-latest';

/** The state of a mutation's calls. */
export interface UseMutationState<Data> {
  /** The result of the latest call. */
  readonly data: Data | undefined;
  /**
   * The last failure of any call since the latest one began. With `errorPolicy: 'all'`, this
   * includes errors that came with data.
   */
  readonly error: Error | undefined;
  /** Whether any call is in flight. */
  readonly loading: boolean;
  /** Forgets the calls so far. Those in flight still take effect. */
  readonly reset: () => void;
}

/**
 * Returns a function that calls `build` with its arguments and sends the mutation, and the state of
 * its calls. The function is the same on every render. A failure both rejects its promise and
 * appears in `error`, so you may ignore the promise.
 *
 * @example
 * ```ts
 * const [close, { loading, error }] = useMutation(
 *   (id: string) => schema.mutation(_ => _.close({ id }, Row)),
 *   { optimistic: (draft, id) => draft.edit(Row, id, { state: 'CLOSED' }) },
 * );
 * ```
 */
export function useMutation<Args extends unknown[], T, A extends Api = Untyped>(
  build: (...args: Args) => Operation<T, A>,
  options?: NoInfer<UseMutationOptions<DataOf<T>, Args, A>>,
): [mutate: (...args: Args) => Promise<T>, state: UseMutationState<DataOf<T>>] {
  const { store } = useScope('useMutation');
  checkArguments(build, options);
  const latest = useLatest({ build, ...options });
  const { cell, calls, mutate } = useMemo(() => {
    // Each state records its cache, so that one from before `clear` is not shown.
    const cell = new Cell<QueryState<DataOf<T>> & { readonly cache?: Cache }>(NO_CALLS);
    let calledIn: Cache | undefined;
    const calls = new MutationCalls<T>(store, state => cell.set({ ...state, cache: calledIn }));
    function mutate(...args: Args): Promise<T> {
      if (calledIn && calledIn !== store.core.cache) calls.reset();
      calledIn = store.core.cache;
      return calls.send(latest.current.build, latest.current, args);
    }
    return { cell, calls, mutate };
  }, [store, latest]);
  useEffect(() => {
    calls.isMounted = true;
    return () => void (calls.isMounted = false);
  }, [calls]);
  const { reset } = calls;
  const published = useSyncExternalStore(cell.subscribe, cell.get, cell.get);
  const { data, error, loading } = published.cache === store.core.cache ? published : NO_CALLS;
  return useMemo(
    () => [mutate, { data, error, loading, reset }],
    [mutate, data, error, loading, reset],
  );
}
