import { asyncExecution, syncExecution } from './execution';

/**
 * Some queries only know whether they run themselves once a run begins. Such a query's iterator
 * method has, under this key, a method that returns the query for that run. The key is on the
 * iterator method so that a subclass or decorator that replaces the iterator is never bypassed.
 */
export const ONE_RUN = /* @__PURE__ */ Symbol();

/** Marks a query whose iterator only throws, because the query cannot be stepped through. */
export const NO_STEPS = /* @__PURE__ */ Symbol();

type WithOneRun = { [Symbol.iterator]?: { [ONE_RUN]?: (this: unknown) => unknown } } | undefined;

export function oneRunMethodOf(query: unknown): ((this: unknown) => unknown) | undefined {
  return (query as WithOneRun)?.[Symbol.iterator]?.[ONE_RUN];
}

/** The query to use in place of `query` for the run that is about to begin. */
export function forOneRun(query: unknown): unknown {
  return oneRunMethodOf(query)?.call(query) ?? query;
}

/**
 * Whether `query` can only run itself, and not be stepped through, like a connection or a
 * subscription.
 */
export function onlyRunsItself(query: unknown): query is object {
  const own = Object(query) as object;
  const hasSteps = Symbol.iterator in own && !(NO_STEPS in own);
  return !hasSteps && (asyncExecution in own || syncExecution in own);
}
