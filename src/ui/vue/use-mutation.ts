import { type ComputedRef, onScopeDispose, shallowRef } from 'vue';
import type { Operation } from '../../graphql/operation/operation';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import {
  checkArguments,
  MutationCalls,
  NO_CALLS,
  type UseMutationOptions,
} from '../shared/mutation-calls';
import type { DataOf, QueryState } from '../../state/store/watchers/states';
import { onClear } from './on-clear';
import { useStore } from './provide-store';
import { refsOf } from './refs-of';

/** The state of a mutation's calls. */
export interface UseMutationState<Data> {
  /** The result of the latest call. */
  readonly data: ComputedRef<Data | undefined>;
  /** The last failure of any call since the latest one began. */
  readonly error: ComputedRef<Error | undefined>;
  /** Whether any call is in flight. */
  readonly loading: ComputedRef<boolean>;
  /** Forgets the calls so far. Those in flight still take effect. */
  readonly reset: () => void;
}

/**
 * Returns a function that calls `build` with its arguments and sends the mutation, and the state of
 * its calls. A failure both rejects the call's promise and appears in `error`, so you may ignore
 * the promise.
 *
 * @example
 * ```ts
 * const [close, { loading }] = useMutation((id: string) => schema.mutation(_ => _.close({ id }, Issue)), {
 *   optimistic: (draft, id) => draft.edit(Issue, id, { state: 'CLOSED' }),
 * });
 * ```
 */
export function useMutation<T, Args extends unknown[], A extends Api = Untyped>(
  build: (...args: Args) => Operation<T, A>,
  options: NoInfer<UseMutationOptions<DataOf<T>, Args, A>> = {},
): [mutate: (...args: Args) => Promise<T>, state: UseMutationState<DataOf<T>>] {
  checkArguments(build, options);
  const store = useStore();
  const state = shallowRef<QueryState<DataOf<T>>>(NO_CALLS);
  const calls = new MutationCalls<T>(store, next => (state.value = next));
  onClear(store.core, calls.reset);
  onScopeDispose(() => (calls.isMounted = false), true);
  return [(...args) => calls.send(build, options, args), { ...refsOf(state), reset: calls.reset }];
}
