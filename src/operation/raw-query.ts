import type { Untyped } from '../selection/builder-types';
import { Operation, type ResultOf } from './operation';
import type { ErrorPolicy, OperationOptions } from './plan';
import { rawPlan } from './raw-plan';

/**
 * An operation from text, with no schema: nothing is checked, and the result is plain JSON.
 *
 * @example
 * ```ts
 * await executor.execute(rawQuery('query ($id: ID!) { node(id: $id) { id } }', { id }));
 * ```
 */
export function rawQuery<Data = Untyped, Policy extends ErrorPolicy = 'none'>(
  document: string,
  variables: Readonly<Record<string, unknown>> = {},
  options?: OperationOptions<Policy>,
): Operation<ResultOf<Data, Policy>> {
  return new Operation(rawPlan(document, variables, options));
}
