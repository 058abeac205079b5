import { UsageError } from '../../core/http/errors';
import { warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { Operation } from '../operation/operation';
import type { OperationOptions } from '../operation/plan';
import { Subscription, type SubscriptionOptions } from './subscription';

/**
 * Turns an operation whose document is a subscription into a typed `Subscription`, with options for
 * how it connects.
 *
 * @example
 * ```ts
 * const ticks = subscribe(schema.operation('subscription { tick }'), { transport: 'ws' });
 * for await (const { tick } of executor.execute(ticks)) console.log(tick);
 * ```
 */
export function subscribe<T>(
  operation: Operation<T>,
  options?: Omit<SubscriptionOptions, keyof OperationOptions>,
): Subscription<T> {
  if (operation?.kind !== 'subscription') {
    throw new UsageError('subscribe() takes an operation whose document is a subscription');
  }
  // Warn about options that belong to the operation, which has already been made.
  const { name, url, errorPolicy } = (options ?? {}) as OperationOptions;
  warnOfUnknownOptions('subscribe', { name, url, errorPolicy }, {});
  return new Subscription(operation.plan, options);
}
