import { partMissing } from '../../core/http/cannot-load';
import { UsageError } from '../../core/http/errors';
import { warnOfUnknownOptions } from '../../core/http/unknown-options';
import { type ExecutionContext, asyncExecution } from '../../core/query/execution';
import { NO_STEPS } from '../../core/query/one-run';
import { RETRY_OPTIONS } from '../../core/query/retry';
import { Operation } from '../operation/operation';
import type { Plan } from '../operation/plan';
import { DEFAULTS_OPTIONS } from '../registry/subscription-defaults';
import type { Api } from '../selection/types/api-types';
import type { Untyped } from '../values/untyped';
import { KEY, keyOf, unordered } from '../values/value-key';
import { closable } from './closable';
import type { SubscriptionObserver } from './subscription-observer';
import { SUBSCRIPTION_OPTIONS, type SubscriptionOptions } from './subscription-options';

export type { SubscriptionOptions };

function refuse(): never {
  throw new UsageError('A subscription has no single result. Use for await on execute(it)');
}

/**
 * The options that go into the key. Callbacks are left out: they are new on each render, and would
 * make a hook subscribe again each time.
 */
function comparable(options: SubscriptionOptions): string[] {
  const { onReconnect, reconnectVariables, transport, ...rest } = options;
  const named = transport as { [KEY]?(): string } | undefined;
  return unordered({ ...rest, transport: named?.[KEY]?.() ?? transport });
}

/**
 * A checked GraphQL subscription. Each execution subscribes anew, on the first read.
 *
 * @example
 * ```ts
 * const reviews = schema.subscription(_ => _.reviewAdded(Review));
 * for await (const { reviewAdded } of executor.execute(reviews)) console.log(reviewAdded.stars);
 * ```
 */
export class Subscription<T, A extends Api = Untyped> extends Operation<T, A> {
  readonly #options: SubscriptionOptions;
  readonly #observer: SubscriptionObserver | undefined;

  /** @internal */
  constructor(plan: Plan, options?: SubscriptionOptions, observer?: SubscriptionObserver) {
    super(plan);
    warnOfUnknownOptions('A subscription', options, SUBSCRIPTION_OPTIONS, DEFAULTS_OPTIONS);
    warnOfUnknownOptions('reconnect', options?.reconnect, RETRY_OPTIONS);
    this.#options = { ...options };
    this.#observer = observer;
  }

  /** @internal Without the schema's defaults. */
  get options(): SubscriptionOptions {
    return this.#options;
  }

  /** @internal */
  override [KEY](): string {
    // The options that every operation has are already part of the plan's key.
    const own = { ...this.#options, name: undefined, url: undefined, errorPolicy: undefined };
    const defaults = this.plan.selected?.registry.subscriptions;
    return keyOf(super[KEY](), comparable(own), ...(defaults ? [comparable(defaults)] : []));
  }

  /** @internal */
  [NO_STEPS](): void {}

  [asyncExecution](context: ExecutionContext): AsyncGenerator<T, void, undefined> {
    return closable(context, async signal =>
      (await import('./events').catch(partMissing)).events<T>(
        this.plan,
        this.#options,
        context,
        signal,
        this.#observer,
      ),
    );
  }

  /** @internal */
  withPlan(plan: Plan, observer?: SubscriptionObserver): Subscription<T> {
    return new Subscription(plan, this.#options, observer);
  }

  override load(): never {
    return refuse();
  }

  override [Symbol.iterator](): never {
    return refuse();
  }
}
