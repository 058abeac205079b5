import type { ExecutionContext, SelfExecuting } from '../../core/query/execution';
import { asyncExecution } from '../../core/query/execution';
import type { Reply } from './errors';
import type { Plan, Selected } from './plan';
import type { Tag } from './tag';

/** A reply with data, as a reader gets it. */
export interface Delivery {
  readonly plan: Plan;
  readonly selected: Selected;
  /** As JSON, with each failed field's null where the schema allows it. */
  readonly data: object;
  readonly errors: Reply['errors'];
  /** Whether more parts are to come. */
  readonly isPartial: boolean;
  /** Whether the caller gets the errors in place of a result. */
  readonly willThrow: boolean;
}

/**
 * Turns a reply's data into a result in place of the loader. Returning `undefined` uses the loader.
 */
export type ReplyReader = (delivery: Delivery) => object | undefined;

/** Runs `query`, and has each request's tag read its reply. `tagFor` is called as each is sent. */
export function readBy(query: unknown, tagFor: () => Tag): SelfExecuting<unknown> {
  return {
    [asyncExecution]: (context: ExecutionContext) => context.executeTagged(query, tagFor),
  };
}
