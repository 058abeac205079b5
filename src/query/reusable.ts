import { checkFunctions } from './pipeline';
import { type AnyGenerator, type AnySteps, decorating, restartable } from './wrapper';
import type { QueryWrapper } from './wrapper-types';

/**
 * Makes the queries of a generator function run any number of times, by calling it for each run.
 *
 * @example
 * const user = reusable(function* (name: string) {
 *   return (yield GET(path`/users/${name}`)).json();
 * });
 */
export const reusable = /* @__PURE__ */ decorating(makeQuery => {
  checkFunctions('reusable', [makeQuery]);
  return function (this: unknown, ...args: unknown[]): AnyGenerator {
    const make = (): AnySteps => (makeQuery as (...args: unknown[]) => AnySteps).apply(this, args);
    return restartable(function* () {
      return yield* make();
    });
  };
}) as QueryWrapper;
