// How a generated module describes its API to the compiler, and look-ups in that description.
// Generated modules outlive releases, so the description may only gain optional members.
import type { LeafOf } from '../../values/leaf-types';
import type { Untyped } from '../../values/untyped';

/**
 * A generated API. The tables are left untyped, or each use would compare every entry.
 *
 * - `types[Name]`, for each object, interface and union type:
 *   - `fields`: each field except `__typename`, as `'[Type!]!'` or `{ type, args }`.
 *   - `instance`: the instance type of its class.
 *   - `is`: the object types that it can be.
 *   - `on`: for an object type, the abstract types that include it.
 *   - `tag`: for an abstract type, the interfaces by which `instanceof` tells its members apart.
 * - `enums[Name]`: the union of its values.
 * - `scalars[Name]`, if the module has that table: its kind.
 * - `directives[Name]`: `[Locations, Arguments]`.
 * - `withoutClasses`, if the module has it: the same API with an empty `types`.
 */
export interface Api {
  /** The user's `types`. */
  classes: unknown;
  query: string;
  mutation: string;
  subscription: string;
  types: Untyped;
  enums: Untyped;
  directives: Untyped;
}

/** Whether a schema has no generated types. */
export type IsUntyped<A> = 0 extends 1 & A ? true : false;

/**
 * The API without the user's classes. Those may not be exported, and a declaration file must still
 * be able to name the type of a mutation. It is `Untyped` if an older module does not provide it.
 */
export type WithoutClasses<A extends Api> =
  IsUntyped<A> extends true
    ? Untyped
    : A extends { withoutClasses: infer Plain extends Api }
      ? Plain
      : A['classes'] extends readonly []
        ? A
        : Untyped;

/**
 * `keyof T`, but faster: the compiler caches a conditional type, and recomputes a plain `keyof`.
 */
export type KeysOf<T> = T extends unknown ? keyof T : never;

/** The names of the object, interface and union types. */
export type TypeName<A extends Api> = A extends unknown ? keyof A['types'] & string : never;

/** The table of a type's fields. */
export type FieldsOf<N extends string, A extends Api> = A['types'][N]['fields'] & TypenameRow;

/** The field that every type has, and that no generated table lists. */
export interface TypenameRow {
  __typename: '__typename';
}

/** The object types that a value of `N` can have. */
export type Possible<N extends string, A extends Api> = A['types'][N]['is'];

/** The types that a fragment on `N` may name. */
export type Overlapping<N extends string, A extends Api> =
  N | Possible<N, A> | A['types'][Possible<N, A>]['on'];

/** A field's type as GraphQL writes it. */
export type RefOf<Field> = Field extends { type: unknown } ? Field['type'] : Field;

/** A field's arguments. */
export type ArgsOf<F> = F extends { args: unknown } ? F['args'] : Record<string, never>;

/** An empty object. It is assignable to a field's arguments if none of them is required. */
export type NoKeys = Record<never, never>;

/** The name inside any lists and non-nulls. */
export type NameIn<Ref> = Ref extends `${infer Inner}!`
  ? NameIn<Inner>
  : Ref extends `[${infer Item}]`
    ? NameIn<Item>
    : Ref & string;

/** `Value` inside the lists and nulls of `Ref`. */
export type Wrapped<Ref, Value> =
  ItemOf<Ref> extends never ? Value | NullIn<Ref> : Wrapped<ItemOf<Ref>, Value>[] | NullIn<Ref>;

// These depend only on the type's text, so the compiler evaluates them once for each text.
type ItemOf<Ref> = Ref extends `[${infer Item}]`
  ? Item
  : Ref extends `[${infer Item}]!`
    ? Item
    : never;
type NullIn<Ref> = Ref extends `${string}!` ? never : null;

interface Primitives {
  String: string;
  Int: number;
  Float: number;
  Boolean: boolean;
}

/** The kind of the scalar `Name`, or `never`. */
export type KindOfScalar<Name, A> = 'scalars' extends keyof A
  ? A['scalars' & keyof A][Name & keyof A['scalars' & keyof A]]
  : never;

/** What the scalar or enum `Name` loads as. */
export type LeafValue<Name, A extends Api> = Name extends keyof Primitives
  ? Primitives[Name]
  : LeafOf<
      A['classes'],
      Name,
      Name extends KeysOf<A['enums']> ? A['enums'][Name] : never,
      KindOfScalar<Name, A>
    >['loaded'];

/** Every field of the type `N`, as the methods of its class see them. */
export type AllFields<N extends string, A extends Api, Fields = FieldsOf<N, A>> = {
  [Name in keyof Fields]: Name extends '__typename'
    ? Possible<N, A>
    : Wrapped<RefOf<Fields[Name]>, ValueOfType<NameIn<RefOf<Fields[Name]>>, A>>;
};

type ValueOfType<Name extends string, A extends Api> =
  Name extends KeysOf<A['types']> ? A['types'][Name]['instance'] : LeafValue<Name, A>;
