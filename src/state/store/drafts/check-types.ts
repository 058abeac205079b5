// Types that the compile-time checks of a draft's arguments share.
import type { Api, KeysOf, NameIn, RefOf } from '../../../graphql/selection/types/api-types';
import type { TypeNameOf } from '../../../graphql/selection/types/class-types';

/**
 * A parameter whose type is inferred as `Given`, and which must then be `Expected`. In a generic
 * function `Expected` may depend on type parameters, and any `Unchecked` is accepted.
 */
export type Checked<Given, Expected, Unchecked> =
  (Given & Nothing<Given>) | NoInfer<Resolved<Expected, Unchecked>>;

// A plain `never` would remove `Given` before the compiler could infer it.
type Nothing<T> = T extends unknown ? never : never;

// While `T` depends on a type parameter, nothing is assignable to a conditional type on it. As an
// index, though, that conditional counts as its constraint, `number`, which gives `Otherwise`.
type Resolved<T, Otherwise> = ({ 0: T } & Record<number, Otherwise>)[[T] extends [unknown]
  ? 0
  : number];

/** Whether a string's type says too little to check it, as `string` and `${string}.x` do. */
export type IsWide<Text extends string> =
  Record<never, never> extends Record<Text, unknown> ? true : false;

/** Whether the compiler does not know the keys of `T`. A fragment of GraphQL Codegen hides some. */
export type IsOpen<T> = unknown extends T
  ? true
  : string extends KeysOf<T>
    ? true
    : ' $fragmentRefs' extends KeysOf<T>
      ? true
      : false;

/** Whether two types are the same, down to `readonly`. */
export type Same<X, Y> =
  (<T>() => T extends X ? 1 : 2) extends <T>() => T extends Y ? 1 : 2 ? true : false;

/** The names of the GraphQL types that `T` may have, or `Otherwise` if `T` does not say. */
export type NameOf<T, A extends Api, Otherwise = never> = [
  TypeNameOf<T> & KeysOf<A['types']>,
] extends [never]
  ? Otherwise
  : string extends TypeNameOf<T>
    ? Otherwise
    : TypeNameOf<T>;

/** The object types that any of the types `N` can be. */
export type ObjectTypes<N, A extends Api> = N extends string ? A['types'][N]['is'] : never;

/** The names of the fields of any of the types `N`. */
export type FieldNames<N, A extends Api> = N extends string ? keyof A['types'][N]['fields'] : never;

/** The name of the type of `N.Key`, or `never` if there is no such field. */
export type TypeOfField<N, Key, A extends Api> = N extends string
  ? Key extends FieldNames<N, A>
    ? NameIn<RefOf<A['types'][N]['fields'][Key]>>
    : never
  : never;

/** Whether `T` is a union of several types. */
export type IsUnion<T, Every = T> = T extends unknown
  ? [Every] extends [T]
    ? false
    : true
  : never;
