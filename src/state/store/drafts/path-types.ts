// Follows a draft's dotted path through the type of a query's data, as `lists/list-path.ts` does at
// run time. `N` is the GraphQL type reached so far, or `never` if an alias makes it unknown.
import type { Operation } from '../../../graphql/operation/operation';
import type { Connection } from '../../../graphql/paging/connection';
import type { Api, IsUntyped, KeysOf } from '../../../graphql/selection/types/api-types';
import type { Untyped } from '../../../graphql/values/untyped';
import type { DataOf } from '../watchers/states';
import type {
  Checked,
  FieldNames,
  IsOpen,
  IsUnion,
  IsWide,
  NameOf,
  TypeOfField,
} from './check-types';

/** The rows of a list, and their GraphQL type. */
export interface Rows<Row, N> {
  row: Row;
  type: N;
}

type UnknownRows = Rows<Untyped, never>;

/** The `Rows` at `Path` in a query or a connection, or else an error message. */
export type RowsAt<Holder, Path extends string, A extends Api> =
  IsUntyped<A> extends true
    ? UnknownRows
    : Path extends unknown
      ? IsWide<Path> extends true
        ? UnknownRows
        : Follow<DataIn<Holder>, A['query'], Path, 'query', A>
      : never;

/** `Path` if it leads to a list of objects, or else an error message. */
export type ListPath<Holder, Path extends string, A extends Api> = Checked<
  Path,
  RowsAt<Holder, Path, A> extends infer Found
    ? [Extract<Found, string>] extends [never]
      ? string
      : Extract<Found, string>
    : never,
  string
>;

/** The type of a row of the list at `Path`. */
export type RowAt<Holder, Path extends string, A extends Api> = RowIn<RowsAt<Holder, Path, A>>;

type RowIn<Found> = Found extends Rows<infer Row, unknown> ? Row : Untyped;

type DataIn<Holder> =
  IsUntyped<Holder> extends true
    ? unknown
    : Holder extends Connection<unknown, infer Data>
      ? Data
      : Holder extends Operation<infer Result>
        ? unknown extends Result
          ? unknown
          : DataOf<Result>
        : unknown;

type Follow<Value, N, Path extends string, At extends string, A extends Api> =
  IsOpen<Value> extends true
    ? UnknownRows
    : [KeysOf<Value>] extends [never]
      ? UnknownRows
      : Path extends `${infer Key}.${infer Rest}`
        ? Step<Member<Value, Key>, TypeAt<Value, N, Key, A>, Key, Rest, At, A>
        : Step<Member<Value, Path>, TypeAt<Value, N, Path, A>, Path, undefined, At, A>;

type Step<
  Value,
  N,
  Key extends string,
  Rest,
  At extends string,
  A extends Api,
> = unknown extends Value
  ? UnknownRows
  : [Value] extends [never]
    ? `${Key} is not selected at ${At}`
    : [Value] extends [readonly unknown[]]
      ? Rest extends string
        ? `${At}.${Key} is a list: the path cannot go through it`
        : RowsOfList<ItemOf<Value>, N, `${At}.${Key}`, A>
      : [Extract<Value, object>] extends [never]
        ? `${At}.${Key} has no fields`
        : Rest extends string
          ? Follow<Value, N, Rest, `${At}.${Key}`, A>
          : RowsOfConnection<Value, NameOf<Value, A, N>, `${At}.${Key}`, A>;

// Under fragments, a key may be selected of only some of the members of `Value`.
type Member<Value, Key> = Value extends unknown
  ? Key extends keyof Value
    ? unknown extends Value[Key]
      ? Untyped
      : NonNullable<Value[Key]>
    : never
  : never;

type TypeAt<Value, N, Key, A extends Api> = Value extends unknown
  ? Key extends keyof Value
    ? TypeOfField<NameOf<Value, A, N>, Key, A>
    : never
  : never;

type ItemOf<List> = List extends readonly (infer Item)[]
  ? unknown extends Item
    ? Untyped
    : NonNullable<Item>
  : never;

type RowsOfConnection<Value, N, At extends string, A extends Api, Keys = ListKeys<Value>> =
  IsOpen<Value> extends true
    ? UnknownRows
    : [Keys] extends [never]
      ? `${At} is not a list, and has no list of objects selected`
      : [Keys & UsualKey] extends [never]
        ? // An alias may stand for `nodes`, `edges` or `items`.
          [IsUnion<Keys>, Keys] extends [true, FieldNames<N, A>]
          ? `${At} has several lists: end the path at the one that you mean`
          : RowsUnder<Value, N, Keys, At, A>
        : RowsUnder<Value, N, Keys & UsualKey, At, A>;

type UsualKey = 'nodes' | 'edges' | 'items';

type ListKeys<Value> = Value extends unknown
  ? {
      [Key in keyof Value]-?: unknown extends Value[Key]
        ? Key
        : NonNullable<Value[Key]> extends readonly (object | null | undefined)[]
          ? Key
          : never;
    }[keyof Value]
  : never;

type RowsUnder<Value, N, Key, At extends string, A extends Api> = Key extends string
  ? unknown extends Member<Value, Key>
    ? UnknownRows
    : RowsOfList<ItemOf<Member<Value, Key>>, TypeAt<Value, N, Key, A>, `${At}.${Key}`, A>
  : never;

type RowsOfList<Item, N, At extends string, A extends Api> =
  IsOpen<Item> extends true
    ? UnknownRows
    : [Item] extends [readonly unknown[]]
      ? `${At} is a list of lists: use edit or invalidate`
      : [Extract<Exclude<Item, Date | URL>, object>] extends [never]
        ? `${At} is not a list of objects`
        : IsEdge<Item, NameOf<Item, A, N>, At, A> extends false
          ? Rows<Item, N>
          : [Member<Item, 'node'>] extends [never]
            ? UnknownRows
            : Rows<Member<Item, 'node'>, TypeAt<Item, N, 'node', A>>;

type IsEdge<Item, N, At, A extends Api> = [N] extends [never]
  ? At extends `${string}.edges`
    ? true
    : 'node' extends KeysOf<Item>
      ? true
      : false
  : [Lowercase<N & string>, 'node'] extends [`${string}edge`, FieldNames<N, A>]
    ? true
    : false;
