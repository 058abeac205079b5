import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { type AnyFunction, pipeline } from './pipeline';
import { start } from './query';
import { relayed } from './relayed';
import { wrapper } from './wrapper';
import type { QueryWrapper } from './wrapper-types';

/** One to three functions that lead from `A` to `Z`, the last being applied first. */
type Chain<A, B, C, Z> =
  | [(value: A) => Z]
  | [(value: B) => Z, (value: A) => B]
  | [(value: C) => Z, (value: B) => C, (value: A) => B];

/**
 * Applies functions, from right to left, to each thing that a query yields.
 *
 * @example
 * const user = mapYield(prefixAdder(API))(function* (name: string) {
 *   return (yield GET(path`/users/${name}`)).json();
 * });
 */
export function mapYield<A = HttpRequest, Z = HttpRequest, B = HttpRequest, C = HttpRequest>(
  ...functions: Chain<A, B, C, Z>
): QueryWrapper<[A, Z]>;
export function mapYield(...functions: AnyFunction[]): unknown {
  const map = pipeline('mapYield', functions);
  return wrapper(query =>
    relayed(query, function* (yielded) {
      return yield map(yielded);
    }),
  );
}

/**
 * Applies functions, from right to left, to each response. What they throw is thrown into the query.
 *
 * @example
 * const user = mapSend(response => response.json<User>())(function* (name: string) {
 *   return yield GET(path`/users/${name}`);
 * });
 */
export function mapSend<A = HttpResponse, Z = HttpResponse, B = HttpResponse, C = HttpResponse>(
  ...functions: Chain<A, B, C, Z>
): QueryWrapper<undefined, [Z, A]>;
export function mapSend(...functions: AnyFunction[]): unknown {
  const map = pipeline('mapSend', functions);
  return wrapper(query =>
    relayed(query, function* (yielded) {
      return map(yield yielded);
    }),
  );
}

/**
 * Applies functions, from right to left, to a query's result.
 *
 * @example
 * const exists = mapReturn(response => response.status === 200)(oneYield(HEAD));
 */
export function mapReturn<A = HttpResponse, Z = unknown, B = unknown, C = unknown>(
  ...functions: Chain<A, B, C, Z>
): QueryWrapper<undefined, undefined, [A, Z]>;
export function mapReturn(...functions: AnyFunction[]): unknown {
  const map = pipeline('mapReturn', functions);
  return wrapper(function* (query) {
    // A bare `yield*` would accept a generator that has already run.
    return map(yield* { [Symbol.iterator]: () => start(query) });
  });
}
