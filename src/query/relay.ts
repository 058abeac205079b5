import { UsageError } from '../http/errors';
import { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { type Query, type QueryGenerator, start } from './query';

/** Stands between a query and the network: given one request, it makes any number. */
export type Relay = (request: HttpRequest) => Query<HttpResponse>;

/** Wraps a generator function or a query, and keeps its parameters and result type. */
export interface QueryWrapper {
  <This, Args extends unknown[], T>(
    makeQuery: (this: This, ...args: Args) => Query<T>,
  ): (this: This, ...args: Args) => QueryGenerator<T>;
  <T>(query: Query<T>): Query<T>;
}

/** Runs `query` with each of its requests passed through `through`. */
export function* relayed<T>(query: Query<T>, through: Relay): QueryGenerator<T> {
  const iterator = start(query);
  let step = iterator.next();
  try {
    while (!step.done) {
      let response: HttpResponse;
      try {
        if (!(step.value instanceof HttpRequest)) {
          throw new UsageError('A query must yield an HttpRequest. Use yield* for another query');
        }
        response = yield* through(step.value);
      } catch (error) {
        if (!iterator.throw) throw error;
        step = iterator.throw(error);
        continue;
      }
      step = iterator.next(response);
    }
    return step.value;
  } finally {
    // A `finally` block that yields stops the unwinding, and those around it must run too.
    while (!step.done && iterator.return) step = iterator.return();
  }
}

/**
 * Passes each request of a query through `relays`, the first being nearest to the query.
 *
 * @example
 * const user = relay(retry({ limit: 5 }))(function* (name: string): QueryGenerator<unknown> {
 *   return (yield GET(path`/users/${name}`)).json();
 * });
 */
export function relay(...relays: readonly Relay[]): QueryWrapper {
  function* wrap<T>(query: Query<T>): QueryGenerator<T> {
    return yield* relays.reduce<Query<T>>((inner, through) => relayed(inner, through), query);
  }
  return (<T>(target: Query<T> | ((...args: unknown[]) => Query<T>)) =>
    typeof target === 'function'
      ? function (this: unknown, ...args: unknown[]): QueryGenerator<T> {
          return wrap(target.apply(this, args));
        }
      : { [Symbol.iterator]: () => wrap(target) }) as QueryWrapper;
}
