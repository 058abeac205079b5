import { UsageError } from '../http/errors';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';

/** One run of a query: it yields requests, is sent their responses and returns `T`. */
export type QueryIterator<T> = Iterator<HttpRequest, T, HttpResponse>;

/** The return type to give a generator function that is a query. */
export type QueryGenerator<T> = Generator<HttpRequest, T, HttpResponse>;

/**
 * Anything iterable that yields requests and returns `T`. Queries compose with `yield*`.
 *
 * @example
 * ```ts
 * function* user(name: string): QueryGenerator<unknown> {
 *   const response = yield GET(path`/users/${name}`);
 *   return response.json();
 * }
 * ```
 */
export interface Query<T> {
  [Symbol.iterator](): QueryIterator<T>;
}

/**
 * Like a query, but it may yield and receive things other than requests and responses. A wrapper
 * turns it into one.
 */
export interface Steps<Yield, T, Sent> {
  [Symbol.iterator](): Iterator<Yield, T, Sent>;
}

const started = /* @__PURE__ */ new WeakSet<object>();

/**
 * Begins a run. It refuses a generator that has already run, which would silently return
 * `undefined`.
 */
export function start<Yield, T, Sent>(query: Steps<Yield, T, Sent>): Iterator<Yield, T, Sent> {
  if (typeof query?.[Symbol.iterator] !== 'function' || typeof query === 'string') {
    throw new UsageError(
      'Expected a query, such as a call of a function* that is not async. Wrap a request in oneYield, and GraphQL text in rawQuery',
    );
  }
  const iterator = query[Symbol.iterator]();
  if ((iterator as object) === query) {
    if (started.has(query)) {
      throw new UsageError(
        'This generator has already run. Call its function again, or use reusable',
      );
    }
    started.add(query);
  }
  return iterator;
}
