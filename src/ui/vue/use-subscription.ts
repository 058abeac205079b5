import { computed, type ComputedRef, type MaybeRefOrGetter, shallowRef, toValue, watch } from 'vue';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { Subscription } from '../../graphql/live/subscription';
import type { Operation } from '../../graphql/operation/operation';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import { KEY } from '../../graphql/values/value-key';
import {
  type EventsState,
  type Following,
  followEvents,
  initialState,
} from '../shared/follow-events';
import { sourceOf } from '../../state/store/requests/source';
import type { DataOf } from '../../state/store/watchers/states';
import {
  SUBSCRIBE_OPTIONS,
  type SubscribeOptions,
  type SubscriptionStatus,
} from '../../state/store/subscribe';
import { onClear } from './on-clear';
import { useStore } from './provide-store';
import { refsOf } from './refs-of';
import { isOnServer } from './rendering';
import { type MaybeOperation, useWanted, type Wanted } from './wanted';

/** Options of {@link useSubscription}. */
export interface UseSubscriptionOptions<Data, A extends Api = Untyped> extends SubscribeOptions<
  Data,
  A
> {
  /** While true, the getter is not called and there is no connection. It may be a ref or a getter. */
  readonly skip?: MaybeRefOrGetter<boolean | undefined>;
}

const OWN_OPTIONS: OptionNames<Omit<UseSubscriptionOptions<never>, keyof SubscribeOptions<never>>> =
  { skip: true };

/** What {@link useSubscription} gives. */
export interface UseSubscriptionResult<Data> {
  /** The latest event. Its objects are updated as the store changes. */
  readonly data: ComputedRef<Data | undefined>;
  /** The latest error. The next event without errors clears it. */
  readonly error: ComputedRef<Error | undefined>;
  /** Whether the subscription is still waiting for its first event. */
  readonly loading: ComputedRef<boolean>;
  /** The state of the connection. */
  readonly status: ComputedRef<SubscriptionStatus>;
  /** Subscribes again, whatever the status, and then calls `onReconnect`. `data` is kept. */
  readonly restart: () => void;
}

/** Records a subscription's events in the store until the scope ends. It does not run on a server. */
export function useSubscription<T, A extends Api = Untyped>(
  subscription: MaybeOperation<Subscription<T, A> | Operation<T, A>>,
  options: MaybeRefOrGetter<UseSubscriptionOptions<NoInfer<DataOf<T>>, NoInfer<A>>> = {},
): UseSubscriptionResult<DataOf<T>> {
  type State = EventsState<DataOf<T>>;
  const store = useStore();
  warnOfUnknownOptions('useSubscription', toValue(options), OWN_OPTIONS, SUBSCRIBE_OPTIONS);
  const { core } = store;
  const wanted = useWanted(
    subscription,
    () => toValue(toValue(options).skip),
    operation =>
      sourceOf(store.coreFor(operation).cache.shapes, operation, 'subscription', 'useSubscription')
        .key + (operation as Operation<T>)[KEY](),
  );
  const received = shallowRef<State & { of: Wanted }>();
  const state = computed((): State => {
    const { operation, error } = wanted.value;
    return received.value?.of === wanted.value
      ? received.value
      : { ...initialState(!!operation), error, ...(error && { status: 'failed' }) };
  });
  onClear(core, () => {
    received.value &&= { of: received.value.of, ...initialState(false) };
  });

  let following: Following | undefined;

  function listen(of: Wanted): () => void {
    received.value = { of, ...initialState(true) };
    following = followEvents(
      store,
      () => (of.latest ?? of.operation) as Operation<T>,
      () => toValue(options),
      next => (received.value = { ...next, of }),
    );
    return following.stop;
  }

  if (!isOnServer())
    watch(wanted, (of, _, onCleanup) => of.operation && onCleanup(listen(of)), { immediate: true });
  return {
    ...refsOf(state),
    status: computed(() => state.value.status),
    restart: () => following?.restart(),
  };
}
