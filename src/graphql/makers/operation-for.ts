import { IncrementalOperation } from '../live/incremental-operation';
import { Subscription } from '../live/subscription';
import { Operation } from '../operation/operation';
import type { Plan } from '../operation/plan';

/** The operation that knows how `plan` is answered: at once, in parts, or event by event. */
export function operationFor<T>(plan: Plan): Operation<T> {
  if (plan.kind === 'subscription') return new Subscription(plan);
  return plan.isIncremental ? new IncrementalOperation(plan) : new Operation(plan);
}
