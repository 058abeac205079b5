import { UsageError } from '../http/errors';
import { namedAfter } from './pipeline';
import { isConstructor } from './wrapper';

/** A class or a function that takes a parent before its other arguments. */
type Child<Parent, Args extends unknown[], Q> =
  (new (parent: Parent, ...args: Args) => Q) | ((parent: Parent, ...args: Args) => Q);

/**
 * Turns a query class or function into a method, which passes `this` as the first argument.
 *
 * @example
 * ```ts
 * class Repo extends BaseQuery<RepoData> {
 *   readonly issue = related(Issue); // repo.issue(348) is new Issue(repo, 348)
 * }
 * ```
 */
export function related<Parent, Args extends unknown[], Q>(
  child: Child<Parent, Args, Q>,
): (this: Parent, ...args: Args) => Q;
/** Makes a function that gives `parent` to a query class or function, however it is called. */
export function related<Parent, Args extends unknown[], Q>(
  parent: NoInfer<Parent>,
  child: Child<Parent, Args, Q>,
): (...args: Args) => Q;
export function related(...given: unknown[]): unknown {
  const child = given.at(-1);
  if (typeof child !== 'function') {
    throw new UsageError('related() needs a class or function. Is it defined before its use?');
  }
  const method = function (this: unknown, ...args: unknown[]): unknown {
    if (this === undefined) throw new UsageError('A related query must be called as a method');
    return isConstructor(child) ? Reflect.construct(child, [this, ...args]) : child(this, ...args);
  };
  return namedAfter(child, given.length > 1 ? method.bind(given[0]) : method);
}
