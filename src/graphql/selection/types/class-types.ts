// The classes that `$select` makes.
import type { ClassesIn, InstanceOf } from '../../values/leaf-types';
import type { Api, KeysOf, LeafValue, NameIn, Possible } from './api-types';
import type { FieldEntry, GroupEntry, LoadedFields, OwnMembers } from './result-types';
import type { ClassSelectionOf, EntriesOf, ParametersOf } from './selection-types';

/** A compile-time key for the entries that a class selects. */
export declare const ENTRIES: unique symbol;
/** A compile-time key for the types that a class expects its scalars and enums to load as. */
export declare const SCALARS: unique symbol;
/** A compile-time key for whether a class still needs `$with`. */
export declare const PARAMETERS: unique symbol;

/** Tells the compiler the GraphQL type of an object that has no `__typename`. It adds no property. */
export declare class OfType<N> {
  protected readonly $type?: Unused<N>;
}

/** An unused type parameter can be inferred, but never makes two types incompatible. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars
export interface Unused<T> {}

/** The GraphQL type that `T` says it has, or `never`. */
export type TypeNameOf<T> = T extends { __typename: infer N extends string }
  ? N
  : T extends OfType<infer N>
    ? unknown extends N
      ? never
      : N
    : never;

/** An instance `T` of a class whose `typeName` is `N`. */
export type Typed<T, N> = string extends N
  ? T
  : [TypeNameOf<T>] extends [never]
    ? T & OfType<N>
    : T;

/**
 * What `$select` returns: a class for the GraphQL type `N`. Its instances have the selected entries
 * `E` and the `Inherited` members. `Values` is the type of its parameters, if it has any.
 */
export interface SelectingClass<
  in out N extends string,
  in out A extends Api,
  in out E,
  in out Inherited = unknown,
  in out Values = unknown,
> {
  new (): Instance<LoadedFields<Possible<N, A>, A, E> & Inherited> & OfType<N>;
  readonly typeName: N;
  readonly [ENTRIES]: E;
  readonly [SCALARS]: (loaded: Leaves<LeafNames<E, A>, A>) => void;
  readonly [PARAMETERS]: unknown extends Values
    ? 'none'
    : 'This class has parameters: call its $with';

  /** Makes a subclass that selects more. */
  $select<C, const S extends ClassSelectionOf<N, A>>(
    this: C,
    selection: S,
  ): Made<
    N,
    A,
    E | EntriesOf<S, N, A>,
    OwnMembers<InstanceOf<C>, keyof LoadedFields<Possible<N, A>, A, E>>,
    Values & ParametersOf<S>
  >;

  /**
   * Gives values to the class's parameters. You can use the result wherever a class is accepted,
   * and objects are still loaded as this class. Equal values make equal operations, so it is safe
   * to call during a render.
   *
   * @example
   * ```ts
   * class Preview extends Issue.$select((_, $: { first: number }) =>
   *   _.comments({ first: $.first }, _ => _.nodes(Note)),
   * ) {}
   * schema.query(_ => _.issue({ id }, Preview.$with({ first: 2 })));
   * ```
   */
  $with<C>(
    this: C,
    values: unknown extends Values ? 'This class has no parameters' : Values,
  ): Omit<SelectingClass<N, A, E>, '$with'> & (new () => InstanceOf<C>);
}

/**
 * A `SelectingClass` that is opaque until `E` is known. Otherwise the compiler would search it for
 * inferences wherever `$select` is itself an argument. Unlike `NoInfer`, this does not show in the
 * resulting type.
 */
export type Made<N extends string, A extends Api, E, Inherited, Values> = [
  E,
  SelectingClass<N, A, E, Inherited, Values>,
] extends [unknown, infer Known]
  ? Known
  : never;

// A union may have no field that all of its members share, and `unknown` cannot be extended.
type Instance<Members> = unknown extends Members ? object : Members;

/** What a schema's scalars and enums load as, wherever that may differ between two schemas. */
export type SchemaLeaves<A extends Api> = {
  [Name in VariableLeaf<A>]: LeafValue<Name, A>;
};

type VariableLeaf<A extends Api> =
  | 'ID'
  | 'DateTime'
  | KeysOf<A['enums']>
  | KeysOf<A['scalars' & keyof A]>
  | Exclude<Extract<ClassesIn<A['classes']>, { typeName: string }>['typeName'], KeysOf<A['types']>>;

// The intersection keeps the compiler from asking that the two tables have a key in common.
type Leaves<Names extends string, A extends Api> = { [Name in Names]?: LeafValue<Name, A> } & {
  ID: unknown;
};

type LeafNames<E, A extends Api> =
  E extends FieldEntry<unknown, infer Ref, infer Inner, boolean>
    ? Exclude<NameIn<Ref>, KeysOf<A['types']>> | LeafNames<Inner, A>
    : E extends GroupEntry<unknown, infer Inner, boolean>
      ? LeafNames<Inner, A>
      : never;
