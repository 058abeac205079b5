// Tracks one component's calls of a mutation, and the state that it shows for them.
import { checkCallbacks } from '../../core/http/check-callbacks';
import { UsageError } from '../../core/http/errors';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { Operation, PartialResult } from '../../graphql/operation/operation';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import { callSafely } from '../../state/store/call-safely';
import type { Draft } from '../../state/store/drafts/draft';
import type { DataOf, QueryState } from '../../state/store/watchers/states';
import type { Store } from '../../state/store/store';

/** Options of `useMutation`. Each function also receives the arguments of the call. */
export interface UseMutationOptions<Data, Args extends unknown[], A extends Api = Untyped> {
  /** An optimistic update, which is shown at once and until the mutation ends. */
  readonly optimistic?: ((draft: Draft<A>, ...args: Args) => void) | undefined;
  /**
   * Makes changes that the store cannot read from the reply, such as adding a row to a list. It is
   * called on success, and sees the data without any optimistic updates.
   */
  readonly update?: ((draft: Draft<A>, result: Data, ...args: Args) => void) | undefined;
  /** Called when a call has succeeded, even if the component has unmounted. */
  readonly onSuccess?: ((result: Data, ...args: Args) => unknown) | undefined;
  /**
   * Called when a call has failed, even if the component has unmounted. Without it, a failure after
   * unmounting that nobody awaits goes to the store's `onError`.
   */
  readonly onError?: ((error: Error, ...args: Args) => unknown) | undefined;
}

const OPTION_NAMES: OptionNames<UseMutationOptions<never, never>> = {
  optimistic: true,
  update: true,
  onSuccess: true,
  onError: true,
};

/** A promise that knows whether anyone awaits it. `await` calls `then` on a subclass of Promise. */
class Call<T> extends Promise<T> {
  isAwaited = false;

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((reason: Untyped) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(onValue, onError);
  }
}

export const NO_CALLS: QueryState<never> = { data: undefined, error: undefined, loading: false };

export function checkArguments(build: unknown, options?: UseMutationOptions<never, never>): void {
  warnOfUnknownOptions('useMutation', options, OPTION_NAMES);
  checkCallbacks(options, 'optimistic', 'update', 'onSuccess', 'onError');
  if (typeof build !== 'function')
    throw new UsageError('useMutation takes a function that builds the mutation.');
}

export class MutationCalls<T> {
  /** False once the component is gone. */
  isMounted = true;
  readonly #pending = new Set<object>();
  #newest: object | undefined;
  #state: QueryState<DataOf<T>> = NO_CALLS;

  constructor(
    readonly store: Store,
    readonly onChange: (state: QueryState<DataOf<T>>) => void,
  ) {}

  /** Forgets the calls so far. Those in flight still take effect. */
  readonly reset = (): void => {
    this.#pending.clear();
    this.onChange((this.#state = NO_CALLS));
  };

  send<Args extends unknown[]>(
    build: (...args: Args) => Operation<T>,
    options: UseMutationOptions<DataOf<T>, Args>,
    args: Args,
  ): Promise<T> {
    const { store } = this;
    const call = new Call<T>(resolve => resolve(this.#send(build, options, args)));
    Promise.prototype.then.call(call, undefined, (error: Error) => {
      const isUnhandled = !options.onError && !this.isMounted && !call.isAwaited;
      if (isUnhandled && error?.name !== 'AbortError') store.core.report(error);
    });
    return call;
  }

  async #send<Args extends unknown[]>(
    build: (...args: Args) => Operation<T>,
    { optimistic, update, onSuccess, onError }: UseMutationOptions<DataOf<T>, Args>,
    args: Args,
  ): Promise<T> {
    const call = (this.#newest = {});
    const outcome: { data?: DataOf<T>; error?: Error } = {};
    let succeeded: (() => unknown) | undefined;
    this.#pending.add(call);
    this.onChange((this.#state = { ...NO_CALLS, loading: true }));
    try {
      const mutation = build(...args);
      const result = await this.store.mutate(mutation, {
        optimistic: optimistic && (draft => optimistic(draft, ...args)),
        update: update && ((draft, reply) => update(draft, reply, ...args)),
        onErrors: error => (outcome.error = error),
      });
      const keepsErrors = mutation.plan.errorPolicy === 'all';
      const data = keepsErrors ? (result as PartialResult<unknown>).data : result;
      if (call === this.#newest) outcome.data = (data ?? undefined) as DataOf<T>;
      if (data) succeeded = () => onSuccess?.(data as DataOf<T>, ...args);
      return result;
    } catch (error) {
      throw (outcome.error = error as Error);
    } finally {
      if (this.#pending.delete(call))
        this.onChange(
          (this.#state = { ...this.#state, ...outcome, loading: this.#pending.size > 0 }),
        );
      const { error } = outcome;
      callSafely(error ? () => onError?.(error, ...args) : () => succeeded?.(), failure =>
        this.store.core.report(failure),
      );
    }
  }
}
