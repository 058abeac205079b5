import { computed, type ComputedRef, shallowRef } from 'vue';
import { UsageError } from '../../core/http/errors';
import type { Operation, PartialResult } from '../../graphql/operation/operation';
import type { Draft } from '../../state/store/draft';
import type { DataOf } from '../../state/store/states';
import { onClear } from './on-clear';
import { useStore } from './provide-store';

/** Options of {@link useMutation}. Each is also given the arguments of the call. */
export interface UseMutationOptions<Data, Args extends unknown[]> {
  /** Shows a guess at once, until the mutation ends. */
  readonly optimistic?: (draft: Draft, ...args: Args) => void;
  /** Makes the changes that the reply does not tell by itself, such as to lists. It sees no guess. */
  readonly update?: (draft: Draft, result: Data, ...args: Args) => void;
}

/** The state of a mutation's calls. */
export interface UseMutationState<Data> {
  /** The result of the latest call. */
  readonly data: ComputedRef<Data | undefined>;
  /** The latest failure since the latest call began, also that of an earlier call. */
  readonly error: ComputedRef<Error | undefined>;
  /** Whether any call is in flight. */
  readonly loading: ComputedRef<boolean>;
  /** Forgets the calls so far. Those in flight still take effect. */
  readonly reset: () => void;
}

/**
 * Gives a function that sends what `build` makes of its arguments, and the state of its calls. A
 * failure is in `error`, and also rejects the call's promise, which may be ignored.
 *
 * @example
 * ```ts
 * const [close, { loading }] = useMutation((id: string) => schema.mutation(_ => _.close({ id }, Issue)), {
 *   optimistic: (draft, id) => draft.edit(Issue, id, { state: 'CLOSED' }),
 * });
 * ```
 */
export function useMutation<T, Args extends unknown[]>(
  build: (...args: Args) => Operation<T>,
  { optimistic, update }: NoInfer<UseMutationOptions<DataOf<T>, Args>> = {},
): [mutate: (...args: Args) => Promise<T>, state: UseMutationState<DataOf<T>>] {
  if (typeof build !== 'function')
    throw new UsageError('useMutation takes a function that builds a mutation.');
  const store = useStore();
  const data = shallowRef<DataOf<T>>();
  const error = shallowRef<Error>();
  const loading = shallowRef(false);
  const calls = new Set<object>();
  let latest: object | undefined;

  function reset(): void {
    calls.clear();
    data.value = error.value = undefined;
    loading.value = false;
  }
  onClear(store.hub, reset);

  async function send(args: Args): Promise<T> {
    const call = (latest = {});
    const fail = (failure: unknown): void => {
      if (calls.has(call)) error.value = failure as Error;
    };
    calls.add(call);
    data.value = error.value = undefined;
    loading.value = true;
    try {
      const mutation = build(...args);
      const result = await store.mutate(mutation, {
        optimistic: optimistic && (draft => optimistic(draft, ...args)),
        update: update && ((draft, reply) => update(draft, reply, ...args)),
        onErrors: fail,
      });
      const isPartial = mutation.plan.errorPolicy === 'all';
      const reply = isPartial ? (result as PartialResult<unknown>).data : result;
      if (latest === call && calls.has(call)) data.value = (reply ?? undefined) as DataOf<T>;
      return result;
    } catch (failure) {
      fail(failure);
      throw failure;
    } finally {
      calls.delete(call);
      loading.value = calls.size > 0;
    }
  }

  return [
    (...args) => {
      const promise = send(args);
      promise.catch(() => {});
      return promise;
    },
    {
      data: computed(() => data.value),
      error: computed(() => error.value),
      loading: computed(() => loading.value),
      reset,
    },
  ];
}
