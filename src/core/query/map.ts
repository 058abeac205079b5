import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { type AnyFunction, pipeline } from './pipeline';
import { start } from './query';
import { relayed } from './relayed';
import { wrapper } from './wrapper';
import type { QueryWrapper } from './wrapper-types';

/**
 * Applies a function to each thing that a query yields.
 *
 * @example
 * ```ts
 * const user = mapYield(prefixAdder(API))(function* (name: string) {
 *   return (yield GET(path`/users/${name}`)).json();
 * });
 * ```
 */
export function mapYield<A = HttpRequest, Z = HttpRequest>(
  f: (value: A) => Z,
): QueryWrapper<[A, Z]>;
/** Applies `g`, then `f`. For more functions, use `compose`. */
export function mapYield<A = HttpRequest, B = HttpRequest, Z = HttpRequest>(
  f: (value: B) => Z,
  g: (value: A) => B,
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
 * Applies a function to each response. What it throws is thrown into the query.
 *
 * @example
 * ```ts
 * const user = mapSend(response => response.json<User>())(function* (name: string) {
 *   return yield GET(path`/users/${name}`);
 * });
 * ```
 */
export function mapSend<A = HttpResponse, Z = HttpResponse>(
  f: (value: A) => Z,
): QueryWrapper<undefined, [Z, A]>;
/** Applies `g`, then `f`. For more functions, use `compose`. */
export function mapSend<A = HttpResponse, B = HttpResponse, Z = HttpResponse>(
  f: (value: B) => Z,
  g: (value: A) => B,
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
 * Applies a function to a query's result.
 *
 * @example
 * ```ts
 * const exists = mapReturn(response => response.status === 200)(oneYield(HEAD));
 * ```
 */
export function mapReturn<A = HttpResponse, Z = unknown>(
  f: (value: A) => Z,
): QueryWrapper<undefined, undefined, [A, Z]>;
/** Applies `g`, then `f`. For more functions, use `compose`. */
export function mapReturn<A = HttpResponse, B = unknown, Z = unknown>(
  f: (value: B) => Z,
  g: (value: A) => B,
): QueryWrapper<undefined, undefined, [A, Z]>;
export function mapReturn(...functions: AnyFunction[]): unknown {
  const map = pipeline('mapReturn', functions);
  return wrapper(function* (query) {
    // A bare `yield*` would accept a generator that has already run.
    return map(yield* { [Symbol.iterator]: () => start(query) });
  });
}
