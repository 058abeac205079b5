import type { OptionNames } from '../../core/http/unknown-options';
import type { Subscription } from '../../graphql/live/subscription';
import type { SubscriptionObserver } from '../../graphql/live/subscription-observer';
import { ErrorResponse } from '../../graphql/operation/errors';
import { metadataOf } from '../../graphql/operation/metadata';
import type { PartialResult } from '../../graphql/operation/operation';
import { type Delivery, readBy } from '../../graphql/operation/reply-reader';
import type { Instance } from '../../graphql/results/guard-class';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import { instantWrite } from '../records/order';
import type { ObjectRecord } from '../records/record';
import { TrackedRequest } from '../records/tracked-request';
import { callSafely } from './call-safely';
import type { StoreCore } from './core';
import type { Draft } from './drafts/draft';
import { type Recorded, recordChange } from './record-change';
import { sourceOf } from './requests/source';
import { withKeys } from './requests/with-keys';
import { EventWatcher } from './watchers/event-watcher';

/**
 * A subscription's status. It is `'idle'` while there is no subscription, and `'failed'` after an
 * error that will not be retried.
 */
export type SubscriptionStatus =
  'idle' | 'connecting' | 'connected' | 'reconnecting' | 'ended' | 'failed';

/** What a hook needs besides the public options. */
export interface Follower extends Pick<SubscriptionObserver, 'isRestart' | 'callbacks'> {
  /** Aborting this ends the subscription, but the latest event still updates with the store. */
  readonly controller: AbortController;
  onStatus(status: SubscriptionStatus): void;
}

/** Options of `store.subscribe`. */
export interface SubscribeOptions<Data, A extends Api = Untyped> {
  /** Called for each event, after its objects have been recorded. */
  readonly update?: ((draft: Draft<A>, event: Data) => void) | undefined;
  /** Called for each event, after the watchers have been told. */
  readonly onData?: ((event: Data) => void) | undefined;
  /**
   * Receives the error that ends the subscription, an event's errors, and what `update`, `onData`,
   * `onConnect` or `onReconnect` throws. The default is the store's `onError`.
   */
  readonly onError?: ((error: Error) => void) | undefined;
  /** Called when the server ends the subscription. */
  readonly onEnd?: (() => void) | undefined;
  /**
   * Called each time that the server accepts the subscription, the first time included. Refetch here
   * to catch changes made between the first queries, or a restored store, and the connection.
   */
  readonly onConnect?: (() => unknown) | undefined;
  /** Called when the subscription is back after a lost connection. Refetch here what was missed. */
  readonly onReconnect?: (() => unknown) | undefined;
  /** @internal */
  readonly follower?: Follower | undefined;
  /** @internal Receives each event, and again whenever the event's objects change in the store. */
  readonly onShown?: ((event: Data) => void) | undefined;
}

export const SUBSCRIBE_OPTIONS: OptionNames<SubscribeOptions<never>> = {
  update: true,
  onData: true,
  onError: true,
  onEnd: true,
  onConnect: true,
  onReconnect: true,
  onShown: true,
  follower: true,
};

/** Listens until the returned function is called. */
export function subscribe(
  core: StoreCore,
  subscription: unknown,
  options: SubscribeOptions<Instance>,
  ended: () => void,
): () => void {
  const { update, onData, onError, onEnd, onConnect, onReconnect, onShown, follower } = options;
  const { cache } = core;
  let source = sourceOf(cache.shapes, subscription, 'subscription', 'subscribe');
  const controller = follower?.controller ?? new AbortController();
  const { signal } = controller;
  const safely = (call: () => unknown): void => callSafely(call, error => core.report(error));
  const fail = (error: unknown): void =>
    safely(() => (onError ? onError(error as Error) : core.report(error)));
  const { plan } = source;
  let outcome: Recorded = {};
  let stopShowing: (() => void) | undefined;

  function take(delivery: Delivery): object {
    if (signal.aborted) return {};
    // Each event is recorded as it arrives, so it counts as sent now.
    outcome = recordChange(
      core,
      source,
      delivery,
      instantWrite('event'),
      delivery.willThrow ? undefined : update,
    );
    core.flush();
    return {};
  }

  function show(root: ObjectRecord, event: Instance): void {
    stopShowing?.();
    const watcher: EventWatcher = new EventWatcher(core, root, source.top, event, () =>
      core.objects.delete(watcher),
    );
    core.objects.add(watcher);
    stopShowing = watcher.listen(onShown!);
    core.flush();
  }

  async function run(): Promise<void> {
    const given = subscription as Subscription<object>;
    const keyed = given.withPlan(withKeys(plan, cache.shapes.keys), {
      isRestart: follower?.isRestart,
      callbacks: follower?.callbacks,
      // `clear` replaces the cache, so the next user's subscriptions have another owner.
      owner: cache,
      refetchesAtFirst: !!onConnect,
      onLost: () => follower?.onStatus('reconnecting'),
      onSubscribed(isReconnection) {
        follower?.onStatus('connected');
        for (const callback of isReconnection ? [onConnect, onReconnect] : [onConnect])
          callSafely(
            () => callback?.(),
            error => signal.aborted || fail(error),
          );
      },
      onVariables(variables) {
        // Field keys include arguments, so new variables need a new source.
        const changed = given.withPlan({ ...plan, variables });
        source = sourceOf(cache.shapes, changed, 'subscription', 'subscribe');
      },
    });
    const events = core.executor.execute(
      readBy(keyed, () => new TrackedRequest(cache.records, 0).readWith(take)),
      { signal },
    ) as AsyncIterable<PartialResult<object>>;
    for await (const event of events) {
      const { result, root, failure } = outcome;
      outcome = {};
      if (signal.aborted) return;
      if (event.errors?.length)
        fail(
          new ErrorResponse(
            { data: null, errors: event.errors },
            metadataOf(event).response,
            source.plan.variables,
          ),
        );
      if (failure) fail(failure[0]);
      else if (result) {
        if (onShown) show(root!, result);
        callSafely(() => onData?.(result), fail);
      }
    }
    if (signal.aborted) return;
    follower?.onStatus('ended');
    safely(() => onEnd?.());
  }

  core.log
    .add(plan, 'subscribe', run(), signal)
    .catch((error: unknown) => {
      if (signal.aborted) return;
      fail(error);
      // `onError` may have restarted it.
      if (!signal.aborted) follower?.onStatus('failed');
    })
    .finally(() => stopShowing || ended());
  return () => {
    controller.abort();
    stopShowing?.();
    ended();
  };
}
