import type { Plan } from '../operation/plan';
import type { SubscriptionOptions } from './subscription-options';

/** How a store follows one execution of a subscription. */
export interface SubscriptionObserver {
  /** Whether this execution replaces an earlier one, so that events may have been missed. */
  readonly isRestart?: boolean | undefined;
  /**
   * Stands for the user, so that sockets that are authorized by a cookie are not shared between
   * users.
   */
  readonly owner: object;
  /**
   * Returns the latest callbacks, in place of the subscription's own. Each render makes new ones.
   */
  readonly callbacks?: (() => SubscriptionOptions) | undefined;
  /** Whether it refetches on the first connection too, and not only after a gap. */
  readonly refetchesAtFirst?: boolean | undefined;
  onLost(): void;
  onSubscribed(isReconnection: boolean): void;
  /** Called when `reconnectVariables` has changed them. */
  onVariables(variables: Plan['variables']): void;
}
