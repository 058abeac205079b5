import type { HttpResponse } from '../http/response';
import type { Steps } from './query';

/** A type as the wrapped generator sees it and as its caller does, or `undefined` if they agree. */
export type Change = readonly [inner: unknown, outer: unknown] | undefined;

type Inner<C extends Change, Otherwise> = C extends readonly [infer T, unknown] ? T : Otherwise;
type Outer<C extends Change, Otherwise> = C extends readonly [unknown, infer T] ? T : Otherwise;

type YieldOf<Q> = Q extends Steps<infer Y, unknown, never> ? Y : never;
type ResultOf<Q> = Q extends Steps<unknown, infer T, never> ? T : never;

// TypeScript cannot compose generic signatures, so each wrapper's type lists what it changes.
declare const changes: unique symbol;

/**
 * Wraps a generator function, a query, a query class or, as a decorator, a method. It keeps every
 * type but those that it names: of what is yielded, what is sent and what is returned.
 */
export interface QueryWrapper<
  Yields extends Change = undefined,
  Sends extends Change = undefined,
  Returns extends Change = undefined,
> {
  // Inferring the result type directly would leak its type parameter into a `return yield`.
  // The `never` half of the union only tells a nested `oneYield` what it will be sent.
  <
    This,
    Args extends unknown[],
    Q extends Steps<Inner<Yields, unknown>, Inner<Returns, unknown>, Inner<Sends, HttpResponse>>,
  >(
    makeQuery: (this: This, ...args: Args) => Q | Steps<never, never, Inner<Sends, HttpResponse>>,
  ): (
    this: This,
    ...args: Args
  ) => Generator<
    Outer<Yields, YieldOf<Q>>,
    Outer<Returns, ResultOf<Q>>,
    Outer<Sends, HttpResponse>
  >;
  <
    This,
    Args extends unknown[],
    Y extends Inner<Yields, unknown>,
    T extends Inner<Returns, unknown>,
    S,
  >(
    makeQuery: (this: This, ...args: Args) => Steps<Y, T, Inner<Sends, S>>,
  ): (this: This, ...args: Args) => Generator<Outer<Yields, Y>, Outer<Returns, T>, Outer<Sends, S>>;
  <Y extends Inner<Yields, unknown>, T extends Inner<Returns, unknown>, S = HttpResponse>(
    query: Steps<Y, T, Inner<Sends, S>>,
  ): Generator<Outer<Yields, Y>, Outer<Returns, T>, Outer<Sends, S>>;
  <
    C extends abstract new (
      ...args: never
    ) => Steps<Inner<Yields, unknown>, Inner<Returns, unknown>, Inner<Sends, HttpResponse>>,
  >(
    queryClass: C,
  ): Returns extends readonly [unknown, infer T] ? Returning<C, T> : C;
  (prototype: object, key: string | symbol, descriptor: PropertyDescriptor): void;
  readonly [changes]: [Yields, Sends, Returns, 'query'];
}

type Returning<C, T> = C extends abstract new (...args: infer Args) => infer Instance
  ? Instance extends Steps<infer Y, unknown, infer S>
    ? new (...args: Args) => Omit<Instance, typeof Symbol.iterator> & Steps<Y, T, S>
    : never
  : never;

/** `oneYield`, or a composition that ends in it: it wraps a function that returns what to yield. */
export interface OneYieldWrapper<
  Yields extends Change = undefined,
  Sends extends Change = undefined,
  Returns extends Change = undefined,
> {
  <This, Args extends unknown[], Y extends Inner<Yields, unknown>, S = HttpResponse>(
    makeRequest: (this: This, ...args: Args) => Y,
  ): (
    this: This,
    ...args: Args
  ) => Generator<
    Outer<Yields, Y>,
    Outer<Returns, Inner<Sends, NonNullable<S>>>,
    Outer<Sends, NonNullable<S>>
  >;
  readonly [changes]: [Yields, Sends, Returns, 'value'];
}

export interface AnyWrapper {
  readonly [changes]: [Change, Change, Change, 'query' | 'value'];
}

type Misfit = 'A wrapper in compose() cannot take what the one next to it gives';

/** Two changes to something that travels outward: a yield or a result. */
type Outward<A, B> = A extends readonly [infer Takes, infer Out]
  ? B extends readonly [infer In, infer Gives]
    ? [Gives] extends [Takes]
      ? [In, Out]
      : Misfit
    : A
  : B;

type Flip<C> = C extends readonly [infer In, infer Out] ? [Out, In] : C;

type Join<Y, S, R, Kind> = [Y, S, R] extends [
  infer Yields extends Change,
  infer Sends extends Change,
  infer Returns extends Change,
]
  ? Kind extends 'query'
    ? QueryWrapper<Yields, Sends, Returns>
    : OneYieldWrapper<Yields, Sends, Returns>
  : Misfit;

/** Under `oneYield` the result is what was sent, so those two changes must meet as well. */
type Checked<W> = W extends {
  [changes]: [Change, infer S extends Change, infer R extends Change, 'value'];
}
  ? [Inner<S, HttpResponse>] extends [Inner<R, unknown>]
    ? W
    : Misfit
  : W;

type Fold<Wrappers> = Wrappers extends readonly [infer Only]
  ? Only
  : Wrappers extends readonly [
        { [changes]: [infer Y, infer S, infer R, infer Kind] },
        ...infer Rest,
      ]
    ? [Kind, Fold<Rest>] extends [
        'query',
        { [changes]: [infer Y2, infer S2, infer R2, infer Last] },
      ]
      ? Join<Outward<Y, Y2>, Flip<Outward<Flip<S2>, Flip<S>>>, Outward<R, R2>, Last>
      : Misfit
    : QueryWrapper;

/** The one wrapper that does the work of `Wrappers`, or a sentence if they do not fit together. */
export type Composed<Wrappers> = Checked<Fold<Wrappers>>;
