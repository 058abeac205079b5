// Turns a subscription into a state that a component can show.
import { checkCallbacks } from '../../core/http/check-callbacks';
import type { Subscription } from '../../graphql/live/subscription';
import type { Operation } from '../../graphql/operation/operation';
import type { DataOf, QueryState } from '../../state/store/watchers/states';
import type { Store } from '../../state/store/store';
import type { SubscribeOptions, SubscriptionStatus } from '../../state/store/subscribe';
import { withLatestFunctions } from './inline-options';

export interface EventsState<Data> extends QueryState<Data> {
  readonly status: SubscriptionStatus;
}

export interface Following {
  /**
   * Subscribes again, and keeps showing the latest event. It does nothing after `stop` or `clear`.
   */
  restart(): void;
  stop(): void;
}

/** The state before the first event. */
export function initialState(isWanted: boolean): EventsState<never> {
  const status = isWanted ? 'connecting' : 'idle';
  return { data: undefined, error: undefined, loading: isWanted, status };
}

/**
 * Subscribes, and calls `onChange` on each event, failure and change of status. The first state is
 * `loading`.
 *
 * @param latest Returns the subscription as it was last built. Its `subscriptionKey` must not
 * change.
 * @param options Called each time, so that the latest callbacks are used.
 */
export function followEvents<T>(
  store: Store,
  latest: () => Operation<T>,
  options: () => SubscribeOptions<DataOf<T>>,
  onChange: (state: EventsState<DataOf<T>>) => void,
): Following {
  checkCallbacks(options(), 'update', 'onData', 'onError', 'onEnd', 'onConnect', 'onReconnect');
  const { cache } = store.core;
  let state: EventsState<DataOf<T>> = initialState(true);
  const change = (changes: Partial<typeof state>): void =>
    onChange((state = { ...state, ...changes }));
  const receive = (changes: Partial<typeof state>): void => change({ ...changes, loading: false });
  // An event's errors arrive just before its data, which must not clear them.
  let ownError: Error | undefined;
  let controller: AbortController;
  /** Stops the run whose event is shown, which after a restart is not the current one. */
  let stopShown: (() => void) | undefined;
  let isStopped = false;

  function start(isRestart: boolean): () => void {
    const stop: () => void = store.subscribe(withLatestFunctions(latest), {
      follower: {
        isRestart,
        controller: (controller = new AbortController()),
        callbacks: () => (latest() as Subscription<T>).options,
        onStatus(status) {
          if (status === 'ended') receive({ status });
          else if (status !== state.status) change({ status });
        },
      },
      update: (draft, event) => options().update?.(draft, event),
      onShown(data) {
        if (stopShown !== stop) stopShown?.();
        stopShown = stop;
        receive({ data });
      },
      onData(data) {
        if (state.error !== ownError) receive({ error: ownError });
        return options().onData?.(data);
      },
      onError(error) {
        receive({ error: (ownError = error) });
        queueMicrotask(() => (ownError = undefined));
        return options().onError?.(error);
      },
      onEnd: () => options().onEnd?.(),
      onConnect: options().onConnect && (() => options().onConnect?.()),
      onReconnect: () => options().onReconnect?.(),
    });
    return stop;
  }

  let stopCurrent = start(false);
  return {
    restart() {
      if (isStopped || store.core.cache !== cache) return;
      if (stopCurrent === stopShown) controller.abort();
      else stopCurrent();
      stopCurrent = start(true);
      change({ error: undefined, loading: state.data === undefined, status: 'connecting' });
    },
    stop() {
      isStopped = true;
      stopCurrent();
      stopShown?.();
    },
  };
}
