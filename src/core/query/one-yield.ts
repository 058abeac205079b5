import { checkFunctions, namedAfter } from './pipeline';
import type { AnyGenerator } from './wrapper';
import type { OneYieldWrapper } from './wrapper-types';

/**
 * Turns a function that returns a request into a generator function that returns the response.
 *
 * @example
 * ```ts
 * const user = oneYield((name: string) => GET(path`/users/${name}`));
 * ```
 */
export const oneYield = function (makeRequest: (...args: unknown[]) => unknown): unknown {
  checkFunctions('oneYield', [makeRequest]);
  return namedAfter(makeRequest, function* (this: unknown, ...args: unknown[]): AnyGenerator {
    return yield makeRequest.apply(this, args);
  });
} as OneYieldWrapper;
