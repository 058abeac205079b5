import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import type { SelfExecuting, SyncSelfExecuting, asyncExecution, syncExecution } from './execution';
import type { Steps } from './query';

/**
 * How a wrapper changes a type: as the wrapped generator sees it, and as its caller does. It is
 * `undefined` for no change.
 */
export type Change = readonly [inner: unknown, outer: unknown] | undefined;

type Inner<C extends Change, Otherwise> = C extends readonly [infer T, unknown] ? T : Otherwise;
type Outer<C extends Change, Otherwise> = C extends readonly [unknown, infer T] ? T : Otherwise;

type YieldOf<Q> = Q extends Steps<infer Y, unknown, never> ? Y : never;
type ResultOf<Q> = Q extends Steps<unknown, infer T, never> ? T : never;

/** A query that can only run itself, such as a connection or a subscription, and gives `Item`s. */
export type SelfRunning<Item = unknown> = { [Symbol.iterator]?(): never } & (
  | SelfExecuting<unknown extends Item ? unknown : AsyncIterable<Item> | PromiseLike<Item>>
  | SyncSelfExecuting<unknown extends Item ? unknown : Iterator<Item>>
);

/** Each item of a query that runs itself. */
export type ItemOf<Q> = Q extends SelfExecuting<AsyncIterable<infer Item>> ? Item : never;

/** The method by which a query runs itself, with `T` for each item or for the result. */
export type MethodGiving<Method, T> = [Method] extends [never]
  ? undefined
  : Method extends (context: infer Context) => infer R
    ? (context: Context) => Giving<R, T>
    : undefined;

type Giving<R, T> =
  R extends PromiseLike<unknown>
    ? Promise<Awaited<T>>
    : R extends AsyncIterable<unknown>
      ? AsyncGenerator<Awaited<T>, void, undefined> & Omit<R, keyof AsyncGenerator>
      : R extends Iterator<unknown>
        ? Generator<T, void, undefined> & Omit<R, keyof Generator>
        : T;

type Rerun<Q, Returns extends Change> = {
  [Key in keyof Q & (typeof asyncExecution | typeof syncExecution)]: Returns extends readonly [
    unknown,
    infer T,
  ]
    ? MethodGiving<Q[Key], T>
    : Q[Key];
};

/**
 * A query that runs itself needs real requests and responses, so a wrapper must not change those
 * types.
 */
type Rerunnable<Yields extends Change, Sends extends Change, Returns extends Change> = [
  HttpRequest,
  Outer<Yields, HttpRequest>,
  Inner<Sends, HttpResponse>,
] extends [Inner<Yields, unknown>, HttpRequest, HttpResponse]
  ? SelfRunning<Inner<Returns, unknown>>
  : never;

/**
 * Whether `Q` runs itself. A subscription's iterator returns `never`, so it would also match
 * `Steps`. `any` and `never` match everything, so they are ruled out first.
 */
type IfSelfRunning<Q, Then, Otherwise> = [Q] extends [{ neither: 'any nor never' }]
  ? Otherwise
  : // With no brackets, so that in a generic function the constraint of `Q` decides.
    Q extends SelfRunning
    ? Then
    : Otherwise;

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
  ) => IfSelfRunning<
    Q,
    Rerun<Q, Returns>,
    Generator<Outer<Yields, YieldOf<Q>>, Outer<Returns, ResultOf<Q>>, Outer<Sends, HttpResponse>>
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
  <This, Args extends unknown[], Q extends Rerunnable<Yields, Sends, Returns>>(
    makeQuery: (this: This, ...args: Args) => Q,
  ): (this: This, ...args: Args) => Rerun<Q, Returns>;
  <Q extends Rerunnable<Yields, Sends, Returns>>(query: Q): Rerun<Q, Returns>;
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

/** Under `oneYield` the result is the value that was sent, so those two types must fit as well. */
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

/**
 * The type of `Wrappers` combined. If they do not fit, it is a function type that holds the error
 * message.
 */
export type Composed<Wrappers> = Explained<Checked<Fold<Wrappers>>>;

// A compile error quotes a parameter's type, but not the type of a string that is called.
type Explained<W> = W extends Misfit ? (misfit: W) => never : W;
