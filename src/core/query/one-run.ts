import { asyncExecution, syncExecution } from './execution';

/**
 * A query may only find out as a run begins whether it runs itself. Its iterator method then has,
 * under this key, a method that gives the query for that one run. So a subclass or a decorator that
 * replaces the iterator is never passed over.
 */
export const ONE_RUN = /* @__PURE__ */ Symbol();

/** Marks a query whose iterator only says that it cannot be stepped through. */
export const NO_STEPS = /* @__PURE__ */ Symbol();

type Settling = { [Symbol.iterator]?: { [ONE_RUN]?: (this: unknown) => unknown } } | undefined;

export function settlerOf(query: unknown): ((this: unknown) => unknown) | undefined {
  return (query as Settling)?.[Symbol.iterator]?.[ONE_RUN];
}

/** What stands for `query` in the run that is about to begin. */
export function forOneRun(query: unknown): unknown {
  return settlerOf(query)?.call(query) ?? query;
}

/** Whether there is no other way to run `query`, as with a connection or a subscription. */
export function onlyRunsItself(query: unknown): query is object {
  const own = Object(query) as object;
  const hasSteps = Symbol.iterator in own && !(NO_STEPS in own);
  return !hasSteps && (asyncExecution in own || syncExecution in own);
}
