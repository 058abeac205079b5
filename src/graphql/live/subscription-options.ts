import type { OptionNames } from '../../core/http/unknown-options';
import type { ErrorPolicy, OperationOptions } from '../operation/plan';
import type { SubscriptionDefaults } from '../registry/subscription-defaults';

type Variables = Readonly<Record<string, unknown>>;

/**
 * How a subscription connects, and its limits. Each option overrides the schema's default.
 *
 * @example
 * ```ts
 * schema.subscription(_ => _.reviewAdded(Review), { transport: 'ws', reconnect: 10 });
 * ```
 */
export interface SubscriptionOptions<Policy extends ErrorPolicy = ErrorPolicy>
  extends OperationOptions<Policy>, Omit<SubscriptionDefaults, 'url'> {
  /**
   * Called after a reconnection, once the server has the subscription again. Use it to fetch what
   * was missed. It is not awaited. If it throws or rejects, the subscription ends with that error.
   */
  readonly onReconnect?: () => unknown;
  /**
   * Called before each reconnection, to return the variables that should change, such as a cursor.
   * By then, every event that arrived has been read. In a subscription from the builder, each
   * variable has the name of its argument.
   */
  readonly reconnectVariables?: () => Variables | undefined | PromiseLike<Variables | undefined>;
}

/** The options that only one subscription takes, and a schema does not. */
export const SUBSCRIPTION_OPTIONS: OptionNames<
  Omit<SubscriptionOptions, keyof SubscriptionDefaults>
> = {
  name: true,
  errorPolicy: true,
  onReconnect: true,
  reconnectVariables: true,
};
