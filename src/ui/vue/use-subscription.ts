import { computed, type ComputedRef, type MaybeRefOrGetter, shallowRef, toValue, watch } from 'vue';
import type { Subscription } from '../../graphql/live/subscription';
import type { Operation } from '../../graphql/operation/operation';
import { KEY } from '../../graphql/values/value-key';
import type { Draft } from '../../state/store/draft';
import { sourceOf } from '../../state/store/source';
import type { DataOf, QueryState } from '../../state/store/states';
import { onClear } from './on-clear';
import { useStore } from './provide-store';
import { isOnServer } from './rendering';
import { type MaybeOperation, useWanted, type Wanted } from './wanted';

/** Options of {@link useSubscription}. */
export interface UseSubscriptionOptions<Data> {
  /** While true, the getter is not called and there is no connection. It may be a ref or a getter. */
  readonly skip?: MaybeRefOrGetter<boolean | undefined>;
  /** Called for each event, after its objects have been recorded. */
  readonly update?: (draft: Draft, event: Data) => void;
  /** Called for each event, also for those that come too close together to be rendered. */
  readonly onData?: (event: Data) => void;
  /** Is given the failure that ends it, an event's errors, and what those two throw. */
  readonly onError?: (error: Error) => void;
}

/** What {@link useSubscription} gives. */
export interface UseSubscriptionResult<Data> {
  /** The latest event. */
  readonly data: ComputedRef<Data | undefined>;
  /** The latest failure, until an event comes that has none. */
  readonly error: ComputedRef<Error | undefined>;
  /** Whether it waits for its first event. */
  readonly loading: ComputedRef<boolean>;
}

/** Records a subscription's events in the store until the scope ends. It does not run on a server. */
export function useSubscription<T>(
  subscription: MaybeOperation<Subscription<T> | Operation<T>>,
  options: MaybeRefOrGetter<UseSubscriptionOptions<NoInfer<DataOf<T>>>> = {},
): UseSubscriptionResult<DataOf<T>> {
  type State = QueryState<DataOf<T>>;
  const store = useStore();
  const { hub } = store;
  const wanted = useWanted(
    subscription,
    () => toValue(toValue(options).skip),
    operation =>
      sourceOf(hub.cache, operation, 'subscription', 'useSubscription').key +
      (operation as Operation<T>)[KEY](),
  );
  const heard = shallowRef<State & { of: Wanted }>();
  const state = computed((): State => {
    const { operation, error } = wanted.value;
    return heard.value?.of === wanted.value
      ? heard.value
      : { data: undefined, error, loading: !!operation };
  });
  onClear(hub, () => {
    heard.value &&= { of: heard.value.of, data: undefined, error: undefined, loading: false };
  });

  function listen(of: Wanted): () => void {
    const hear = (news: Partial<State>): void =>
      void (heard.value = { ...heard.value!, ...news, loading: false });
    // An event's errors are told just before its data, and are not to be wiped by it.
    let ownError: Error | undefined;
    heard.value = { of, data: undefined, error: undefined, loading: true };
    return store.subscribe(of.operation as Operation<T>, {
      update:
        toValue(options).update && ((draft, event) => toValue(options).update?.(draft, event)),
      onData(data) {
        hear({ data, error: ownError });
        toValue(options).onData?.(data);
      },
      onError(error) {
        hear({ error: (ownError = error as Error) });
        queueMicrotask(() => (ownError = undefined));
        toValue(options).onError?.(error as Error);
      },
      onEnd: () => hear({}),
    });
  }

  if (!isOnServer())
    watch(wanted, (of, _, onCleanup) => of.operation && onCleanup(listen(of)), { immediate: true });
  return {
    data: computed(() => state.value.data),
    error: computed(() => state.value.error),
    loading: computed(() => state.value.loading),
  };
}
