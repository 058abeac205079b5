import { type AnyFunction, pipeline } from './pipeline';
import { decorating } from './wrapper';
import type { AnyWrapper, Composed } from './wrapper-types';

/**
 * Joins wrappers into one. The last is nearest to the wrapped function, as with stacked decorators.
 *
 * @example
 * ```ts
 * const getJson = compose(reusable, mapSend(response => response.json()), oneYield);
 * const user = getJson((name: string) => GET(path`/users/${name}`));
 * ```
 */
export function compose<Wrappers extends readonly AnyWrapper[]>(
  ...wrappers: Wrappers
): Composed<Wrappers>;
/** Joins any functions: `compose(f, g)(x)` is `f(g(x))`. */
export function compose<Args extends unknown[], A, B, This = unknown>(
  f: (this: This, value: A) => B,
  g: (this: This, ...args: Args) => A,
): (this: This, ...args: Args) => B;
/** Joins any functions: `compose(f, g, h)(x)` is `f(g(h(x)))`. */
export function compose<Args extends unknown[], A, B, C, This = unknown>(
  f: (this: This, value: B) => C,
  g: (this: This, value: A) => B,
  h: (this: This, ...args: Args) => A,
): (this: This, ...args: Args) => C;
/** Joins any number of functions from one type to itself. */
export function compose<T>(...functions: readonly ((value: T) => T)[]): (value: T) => T;
export function compose(...functions: readonly unknown[]): unknown {
  return decorating(pipeline('compose', functions as AnyFunction[]));
}
