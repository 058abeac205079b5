import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { type AnyFunction, pipeline } from './pipeline';
import { relayed } from './relayed';
import { type AnyGenerator, type AnySteps, wrapper } from './wrapper';
import type { QueryWrapper } from './wrapper-types';

/**
 * Applies a function to each thing that a query yields.
 *
 * Given `(f, g, h)`, a mapper applies `h` first. A wrapped query stays as reusable as it was, but
 * loses its other members. Wrapping a query class gives a subclass. As a decorator, a mapper cannot
 * change a type. Over a WebSocket, only the request's URL and headers are used, and there is no
 * response to map.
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
/** Applies `g`, then `f`. */
export function mapYield<A = HttpRequest, B = HttpRequest, Z = HttpRequest>(
  f: (value: B) => Z,
  g: (value: A) => B,
): QueryWrapper<[A, Z]>;
/** Applies `h`, then `g`, then `f`. */
export function mapYield<A = HttpRequest, B = HttpRequest, C = HttpRequest, Z = HttpRequest>(
  f: (value: C) => Z,
  g: (value: B) => C,
  h: (value: A) => B,
): QueryWrapper<[A, Z]>;
/** Applies four functions, the last first. */
export function mapYield<
  A = HttpRequest,
  B = HttpRequest,
  C = HttpRequest,
  D = HttpRequest,
  Z = HttpRequest,
>(
  f: (value: D) => Z,
  g: (value: C) => D,
  h: (value: B) => C,
  i: (value: A) => B,
): QueryWrapper<[A, Z]>;
/** Applies any number of functions from one type to itself, the last first. */
export function mapYield<A = HttpRequest>(
  ...functions: readonly ((value: A) => A)[]
): QueryWrapper<[A, A]>;
export function mapYield(...functions: readonly AnyFunction[]): unknown {
  const map = pipeline('mapYield', functions);
  const exchanges = (query: AnySteps): AnyGenerator =>
    relayed(query, function* (yielded) {
      return yield map(yielded);
    });
  return wrapper(exchanges, { exchanges, request: map });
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
/** Applies `g`, then `f`. */
export function mapSend<A = HttpResponse, B = HttpResponse, Z = HttpResponse>(
  f: (value: B) => Z,
  g: (value: A) => B,
): QueryWrapper<undefined, [Z, A]>;
/** Applies `h`, then `g`, then `f`. */
export function mapSend<A = HttpResponse, B = HttpResponse, C = HttpResponse, Z = HttpResponse>(
  f: (value: C) => Z,
  g: (value: B) => C,
  h: (value: A) => B,
): QueryWrapper<undefined, [Z, A]>;
/** Applies four functions, the last first. */
export function mapSend<
  A = HttpResponse,
  B = HttpResponse,
  C = HttpResponse,
  D = HttpResponse,
  Z = HttpResponse,
>(
  f: (value: D) => Z,
  g: (value: C) => D,
  h: (value: B) => C,
  i: (value: A) => B,
): QueryWrapper<undefined, [Z, A]>;
/** Applies any number of functions from one type to itself, the last first. */
export function mapSend<A = HttpResponse>(
  ...functions: readonly ((value: A) => A)[]
): QueryWrapper<undefined, [A, A]>;
export function mapSend(...functions: readonly AnyFunction[]): unknown {
  const map = pipeline('mapSend', functions);
  return wrapper(query =>
    relayed(query, function* (yielded) {
      return map(yield yielded);
    }),
  );
}

/**
 * Applies a function to a query's result, or to each item of a connection or a subscription.
 *
 * @example
 * ```ts
 * const exists = mapReturn(response => response.status === 200)(oneYield(HEAD));
 * ```
 */
export function mapReturn<A = HttpResponse, Z = unknown>(
  f: (value: A) => Z,
): QueryWrapper<undefined, undefined, [A, Z]>;
/** Applies `g`, then `f`. */
export function mapReturn<A = HttpResponse, B = unknown, Z = unknown>(
  f: (value: B) => Z,
  g: (value: A) => B,
): QueryWrapper<undefined, undefined, [A, Z]>;
/** Applies `h`, then `g`, then `f`. */
export function mapReturn<A = HttpResponse, B = unknown, C = unknown, Z = unknown>(
  f: (value: C) => Z,
  g: (value: B) => C,
  h: (value: A) => B,
): QueryWrapper<undefined, undefined, [A, Z]>;
/** Applies four functions, the last first. */
export function mapReturn<A = HttpResponse, B = unknown, C = unknown, D = unknown, Z = unknown>(
  f: (value: D) => Z,
  g: (value: C) => D,
  h: (value: B) => C,
  i: (value: A) => B,
): QueryWrapper<undefined, undefined, [A, Z]>;
/** Applies any number of functions from one type to itself, the last first. */
export function mapReturn<A = HttpResponse>(
  ...functions: readonly ((value: A) => A)[]
): QueryWrapper<undefined, undefined, [A, A]>;
export function mapReturn(...functions: readonly AnyFunction[]): unknown {
  const map = pipeline('mapReturn', functions);
  return wrapper(
    function* (query) {
      // A bare `yield*` would accept a generator that has already run, and would put a TypeError in
      // the place of a failure if the iterator has no `throw`.
      return map(
        yield* relayed(query, function* (yielded) {
          return yield yielded;
        }),
      );
    },
    { result: map },
  );
}
