import type { PageBy } from '../paging/paginate-options';
import type { Api, ArgsOf, IsUntyped, NameIn, NoKeys, RefOf } from '../selection/types/api-types';
import type { Untyped } from '../values/untyped';
import type { Finished, RootResult, RootSelection } from './schema-types';

/** `Path` if it can lead to a connection in the selection `S`; else a sentence that says why not. */
export type ConnectionPath<A extends Api, S, Path extends string, By = undefined> = [
  PathProblem<A, S, Path, By>,
] extends [never]
  ? Path
  : NoInfer<PathProblem<A, S, Path, By>>;

/**
 * `ConnectionPath` for a prepared connection, whose build function returns `B`. Until the compiler
 * has inferred `B`, any path is accepted.
 */
export type PreparedPath<A extends Api, B, Path extends string, By> =
  Finished<A> extends B ? Path : ConnectionPath<A, () => B, Path, By>;

// The compiler tries the path once before it has read the build, when `S` is still any selection.
type PathProblem<A extends Api, S, Path extends string, By> =
  IsUntyped<A> extends true
    ? never
    : RootSelection<A, 'query'> extends S
      ? never
      : | ProblemAt<RootResult<A, 'query', S>, Path, 'query', By>
        | ArgumentProblem<A, Path, By extends unknown ? By[Exclude<keyof By, 'next'>] : never>;

// Only dotted names are checked. Undotted ones have always compiled, even if wrong, and still must.
type ArgumentProblem<A extends Api, Path extends string, Name> = Name extends `${string}.${string}`
  ? true extends IsOnPath<A, A['query'], `${Path}.`, Name>
    ? never
    : `No field on the path ${Path} has the argument ${Name}`
  : never;

// A key that is not a field of `N` is an alias or a subtype's field, so it is accepted unchecked.
type IsOnPath<
  A extends Api,
  N extends string,
  Path,
  Name,
> = Path extends `${infer Key}.${infer Rest}`
  ? Key extends keyof A['types'][N]['fields']
    ? | Holds<ArgsOf<A['types'][N]['fields'][Key]>, Name>
      | IsOnPath<A, NameIn<RefOf<A['types'][N]['fields'][Key]>>, Rest, Name>
    : true
  : false;

type Holds<Input, Name> = Name extends `${infer Key}.${infer Rest}`
  ? Holds<Present<Input, Key>, Rest>
  : [Present<Input, Name>] extends [never]
    ? false
    : true;

type ProblemAt<
  Data,
  Path extends string,
  At extends string,
  By,
> = Path extends `${infer Key}.${infer Rest}`
  ? ProblemOfKey<Data, Key, Rest, At, By>
  : ProblemOfKey<Data, Path, undefined, At, By>;

type ProblemOfKey<
  Data,
  Key extends string,
  Rest,
  At extends string,
  By,
  Value = Present<Data, Key>,
> =
  // Nothing can be said of a key that is not a literal, or of what is untyped.
  NoKeys extends Record<Key, unknown>
    ? never
    : 0 extends 1 & Value
      ? never
      : [Value] extends [never]
        ? `${Key} is not selected at ${At}`
        : [Value] extends [readonly unknown[]]
          ? [By] extends [undefined]
            ? `${At}.${Key} is a list: the path must end at one connection`
            : Rest extends string
              ? `${At}.${Key} is a list: the path cannot go through it`
              : never
          : Rest extends string
            ? ProblemAt<Value, Rest, `${At}.${Key}`, By>
            : [ListsIn<Value>] extends [never]
              ? [By] extends [undefined]
                ? `${At}.${Key} is not a connection with nodes or edges selected`
                : `${At}.${Key} has no list selected`
              : never;

// Any list will do, because `nodes` and `edges` may have aliases.
type ListsIn<Value> = Value extends object
  ? Extract<Value[keyof Value], readonly unknown[]>
  : never;

/** The type of the nodes of the connection at a dotted path of `Data`. */
export type NodeAt<Data, Path extends string, By = undefined> = 0 extends 1 & Data
  ? Untyped
  : Path extends `${infer Key}.${infer Rest}`
    ? NodeAt<Member<Data, Key>, Rest, By>
    : [By] extends [undefined]
      ? NodeOf<Member<Data, Path>>
      : RowOf<Member<Data, Path>, By>;

// A key that the compiler does not know is checked when the connection is built.
type Member<Data, Key> = [Present<Data, Key>] extends [never] ? Untyped : Present<Data, Key>;

type Present<Data, Key> = Data extends unknown
  ? Key extends keyof Data
    ? NonNullable<Data[Key]>
    : never
  : never;

type Item<List> = List extends readonly (infer One)[] ? NonNullable<One> : Untyped;

type NodeOf<Connection> = 0 extends 1 & Connection
  ? Untyped
  : 'nodes' extends keyof Connection
    ? Item<Member<Connection, 'nodes'>>
    : Member<Item<Member<Connection, 'edges'>>, 'node'>;

type RowOf<Value, By> = 0 extends 1 & Value
  ? Untyped
  : [Value] extends [readonly unknown[]]
    ? Item<Value>
    : // Options that are declared as `PaginateOptions` may be those of a Relay connection.
      PageBy extends By
      ? NodeOf<Value>
      : RowIn<Value, Chosen<ListKeys<Value>>>;

type ListKeys<Value> = Value extends unknown
  ? keyof {
      [
        Key in keyof Value as 0 extends 1 & Value[Key]
          ? never
          : NonNullable<Value[Key]> extends readonly unknown[]
            ? Key
            : never
      ]: unknown;
    }
  : never;

// paging/list-plan.ts makes the same choice at run time.
type Chosen<Keys> = 'nodes' extends Keys
  ? 'nodes'
  : 'edges' extends Keys
    ? 'edges'
    : 'items' extends Keys
      ? 'items'
      : Keys;

type RowIn<Value, Key, Row = Item<Member<Value, Key>>> = [Key, 'node'] extends ['edges', keyof Row]
  ? Member<Row, 'node'>
  : Row;
