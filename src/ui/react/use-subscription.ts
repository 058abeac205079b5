import { useEffect, useInsertionEffect, useMemo, useSyncExternalStore } from 'react';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { Subscription } from '../../graphql/live/subscription';
import type { Operation } from '../../graphql/operation/operation';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import {
  type EventsState,
  type Following,
  followEvents,
  initialState,
} from '../shared/follow-events';
import { subscriptionKey } from '../shared/inline-options';
import { sourceOf } from '../../state/store/requests/source';
import type { DataOf } from '../../state/store/watchers/states';
import {
  SUBSCRIBE_OPTIONS,
  type SubscribeOptions,
  type SubscriptionStatus,
} from '../../state/store/subscribe';
import { Cell } from './cell';
import { useScope } from './scope';
import { useLatest } from './use-latest';
import { useReplacements } from './use-replacements';

/** Options of {@link useSubscription}. A change to a callback does not reconnect. */
export interface UseSubscriptionOptions<Data, A extends Api = Untyped> extends SubscribeOptions<
  Data,
  A
> {
  /** Opens no connection, as when there is no subscription. */
  readonly skip?: boolean | undefined;
}

const OWN_OPTIONS: OptionNames<Omit<UseSubscriptionOptions<never>, keyof SubscribeOptions<never>>> =
  { skip: true };

/** What {@link useSubscription} gives. */
export interface UseSubscriptionResult<Data> {
  /** The latest event. Its objects are updated as the store changes. */
  readonly data: Data | undefined;
  /** The error that ended the subscription, or that came with the latest event. */
  readonly error: Error | undefined;
  /** Whether the subscription is still waiting for its first event. */
  readonly loading: boolean;
  /** The state of the connection. A change re-renders only a component that reads this property. */
  readonly status: SubscriptionStatus;
  /** Subscribes again, whatever the status, and then calls `onReconnect`. `data` is kept. */
  readonly restart: () => void;
}

const IDLE = { ...initialState(false), restart(): void {} };

/** One component's state for one subscription. */
class SubscriptionState<Data> {
  readonly cell: Cell<UseSubscriptionResult<Data>>;
  following: Following | undefined;
  /** The subscription as the latest committed render has built it. */
  latest: object | undefined;
  readonly #restart = (): void => this.following?.restart();
  #state: EventsState<Data>;
  #isStatusRead = false;

  constructor(isWanted: boolean) {
    this.#state = initialState(isWanted);
    this.cell = new Cell(this.#result());
  }

  /** A change of `status` alone renders only a component that has read it. */
  set(state: EventsState<Data>): void {
    const { data, error, loading } = this.#state;
    const isSame = data === state.data && error === state.error && loading === state.loading;
    this.#state = state;
    if (this.#isStatusRead || !isSame) this.cell.set(this.#result());
  }

  #result(): UseSubscriptionResult<Data> {
    const readStatus = (): SubscriptionStatus => {
      this.#isStatusRead = true;
      return this.cell.get() === result ? this.#state.status : status;
    };
    const { data, error, loading, status } = this.#state;
    const result: UseSubscriptionResult<Data> = {
      data,
      error,
      loading,
      get status() {
        return readStatus();
      },
      restart: this.#restart,
    };
    return result;
  }
}

/**
 * Records the events of a subscription in the store while the component is mounted.
 *
 * @example
 * ```ts
 * useSubscription(schema.subscription(_ => _.issueChanged(Row)));
 * ```
 */
export function useSubscription<T, A extends Api = Untyped>(
  subscription: Subscription<T, A> | Operation<T, A> | null | undefined | false,
  options: UseSubscriptionOptions<DataOf<T>, NoInfer<A>> = {},
): UseSubscriptionResult<DataOf<T>> {
  const { store } = useScope('useSubscription');
  warnOfUnknownOptions('useSubscription', options, OWN_OPTIONS, SUBSCRIBE_OPTIONS);
  const core = store.coreFor(subscription);
  const { cache } = core;
  const latest = useLatest(options);
  const given = options.skip ? undefined : subscription || undefined;
  const key =
    given &&
    sourceOf(cache.shapes, given, 'subscription', 'useSubscription').key + subscriptionKey(given);
  // `given.key`, unlike `key`, changes with the functions in the options. Replacing one on purpose,
  // such as for another user's token, starts a new subscription.
  const replacements = useReplacements(given?.key, key);
  const { shown, startedIn } = useMemo(
    () => ({ shown: new SubscriptionState<DataOf<T>>(!!given), startedIn: cache }),
    [core, key, replacements],
  );
  // Stored on `shown`, so that a subscription that is about to stop never uses the next one's
  // functions.
  useInsertionEffect(() => void (shown.latest = given));
  useEffect(() => {
    if (!given) return;
    shown.following = followEvents(
      store,
      () => shown.latest as Operation<T>,
      () => latest.current,
      state => shown.set(state),
    );
    return shown.following.stop;
  }, [shown]);
  const { cell } = shown;
  const state = useSyncExternalStore(cell.subscribe, cell.get, cell.get);
  // If the cache has been replaced, `clear` has ended the subscription.
  return startedIn === cache ? state : IDLE;
}
