import { UsageError } from '../http/errors';
import { forOneRun, onlyRunsItself, oneRunMethodOf } from './one-run';
import { namedAfter } from './pipeline';
import { type AnyGenerator, type AnySteps, decorating, isQueryClass, restartable } from './wrapper';
import type { QueryWrapper } from './wrapper-types';

/**
 * Makes the queries of a generator function run any number of times, by calling it for each run.
 *
 * @example
 * ```ts
 * const user = reusable(function* (name: string) {
 *   return (yield GET(path`/users/${name}`)).json();
 * });
 * ```
 */
export const reusable = /* @__PURE__ */ decorating(makeQuery => {
  // As part of a composition it also meets class-based queries, which are reusable as they are.
  if (isQueryClass(makeQuery) || onlyRunsItself(makeQuery)) return makeQuery;
  if (typeof makeQuery !== 'function') {
    const query = makeQuery as AnySteps | undefined;
    const isReusable = query?.[Symbol.iterator] && (query[Symbol.iterator]() as object) !== query;
    if (!isReusable) throw new UsageError('reusable() needs a generator function, not its result');
    return restartable(
      function* () {
        return yield* query;
      },
      oneRunMethodOf(query) && (() => forOneRun(query)),
    );
  }
  return namedAfter(makeQuery, function (this: unknown, ...args: unknown[]): AnyGenerator {
    const make = (): AnySteps => (makeQuery as (...args: unknown[]) => AnySteps).apply(this, args);
    return restartable(
      function* () {
        return yield* make();
      },
      () => {
        const query = forOneRun(make()) as AnySteps;
        return onlyRunsItself(query as unknown)
          ? query
          : { [Symbol.iterator]: () => query[Symbol.iterator]() };
      },
    );
  });
}) as QueryWrapper;
