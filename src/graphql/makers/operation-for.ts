import { IncrementalOperation } from '../live/incremental-operation';
import { Subscription } from '../live/subscription';
import { Operation } from '../operation/operation';
import type { Plan } from '../operation/plan';

/** Makes the class of operation that suits `plan`: plain, incremental or a subscription. */
export function operationFor<T>(plan: Plan): Operation<T> {
  if (plan.kind === 'subscription') return new Subscription(plan);
  return plan.isIncremental ? new IncrementalOperation(plan) : new Operation(plan);
}
