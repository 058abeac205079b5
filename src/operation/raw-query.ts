import { DEFAULT_MAX_DEPTH } from '../registry/schema-options';
import type { Untyped } from '../selection/builder-types';
import { toJson } from '../values/json-value';
import { Operation, type ResultOf } from './operation';
import type { ErrorPolicy, OperationOptions, Plan } from './plan';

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
  let hasSpecialValues = false;
  const json = toJson(variables, ['variables'], DEFAULT_MAX_DEPTH, special => {
    hasSpecialValues = true;
    return special;
  });
  return new Operation({
    ...options,
    // The text is not parsed, so whatever might be a mutation is never repeated or sent by GET.
    kind: /\bmutation\b/.test(document) ? 'mutation' : 'query',
    document,
    variables: json as Plan['variables'],
    hasSpecialValues,
    isIncremental: false,
    print: () => document,
  });
}
