// Computes a result's type. A typed builder collects a union of entries, one for each thing
// selected. They are grouped by key only when the result is read, which merges overlapping
// selections at any depth. To keep a condition from distributing over a union, these types use
// `E[]` and not `[E]`, since the compiler compares arrays much faster than tuples.
import type { ClassesIn, InstanceOf } from '../../values/leaf-types';
import type { Api, FieldsOf, LeafValue, NameIn, Possible, TypeName, Wrapped } from './api-types';

/** A field under its key. `Inner` are the entries of an object field. */
export interface FieldEntry<Key, Ref, Inner = never, Optional = false> {
  kind: 'field';
  key: Key;
  ref: Ref;
  inner: Inner;
  optional: Optional;
}

/** Entries that apply only to the object types `On`, or that a directive may leave out. */
export interface GroupEntry<On, Inner, Optional = false> {
  kind: 'group';
  on: On;
  inner: Inner;
  optional: Optional;
}

/**
 * Members that the object has besides the selected fields. The kinds are:
 * - `class`: a class that replaces the type's default class.
 * - `guess`: a class that does not say which of the possible types it stands for.
 * - `loose`: an untyped selection, which may have any key.
 */
export interface MembersEntry<Kind extends 'class' | 'guess' | 'loose', Members> {
  kind: Kind;
  members: Members;
}

type AnyField = FieldEntry<string, unknown, unknown, boolean>;
type SureField = FieldEntry<string, unknown, unknown>;
type AnyGroup = GroupEntry<unknown, unknown, boolean>;

/** What a value of the type `N` loads as, when the entries `E` are selected of it. */
export type Loaded<N extends string, A extends Api, E> = N extends unknown
  ? IsAbstract<N, A> extends true
    ? Variants<A['types'][N]['tag'], A, E, Possible<N, A>> | Guesses<E, A, E, Possible<N, A>>
    : OfObjectType<N, A, E>
  : never;

// Where `N` itself is tested, the compiler repeats the test at each use of `N` in the true branch.
type IsAbstract<N extends string, A extends Api> = N extends Possible<N, A> ? false : true;

// A fast path for the usual selection, which has only plain fields.
type OfObjectType<N extends string, A extends Api, E> = E[] extends (infer Sure extends SureField)[]
  ? { [F in Sure as F['key']]: Value<A, F['ref'], F['inner'], N> } & DefaultMembers<N, A>
  : LoadedObject<A, Applying<E, N>, N, DefaultMembers<N, A>>;

/** What the entries `E` alone give an object of one of the types `O`, with no default class. */
export type LoadedFields<O, A extends Api, E> = LoadedObject<A, Applying<E, O>, O, unknown>;

// The tag narrows `__typename`, so that types with the same entries can share their fields' type.
type Variants<Tag, A extends Api, E, Typename> = Tag extends { __typename: string }
  ? Tag &
      LoadedObject<
        A,
        Applying<E, Tag['__typename']>,
        Typename,
        DefaultMembers<Tag['__typename'], A>
      >
  : never;

type Guesses<E, A extends Api, Every, Typename> = E extends AnyGroup
  ? Guesses<E['optional'] extends true ? MadeOptional<E['inner']> : E['inner'], A, Every, Typename>
  : E extends MembersEntry<'guess', unknown>
    ? E['members'] & { __typename: Typename } & Fields<
          A,
          Extract<Applying<Every, Typename>, AnyField>,
          Typename
        >
    : never;

/** The entries that hold for every one of the object types `O`, with no groups left. */
type Applying<E, O> = E extends AnyGroup
  ? Exclude<O, E['on']> extends never
    ? E['optional'] extends true
      ? MadeOptional<Applying<E['inner'], O>>
      : Applying<E['inner'], O>
    : never
  : E;

/** The entries as they are under a directive that may leave them out. */
export type MadeOptional<E> = E extends AnyField
  ? FieldEntry<E['key'], E['ref'], E['inner'], true>
  : E extends AnyGroup
    ? GroupEntry<E['on'], E['inner'], true>
    : E extends MembersEntry<infer Kind, infer Members>
      ? MembersEntry<Kind, Partial<Members>>
      : never;

type LoadedObject<A extends Api, E, Typename, Defaults> = E[] extends AnyField[]
  ? Fields<A, Extract<E, AnyField>, Typename> & Defaults
  : Fields<A, Extract<E, AnyField>, Typename> &
      All<E extends MembersEntry<'class' | 'loose', infer Members> ? [Members] : never> &
      (Extract<E, { kind: 'class' }> extends never ? Defaults : unknown);

// Where entries share a key, `F` is the union of them.
type Fields<A extends Api, E extends AnyField, Typename> = E[] extends never[]
  ? unknown
  : E['optional'] extends false
    ? { [F in E as F['key']]: Value<A, F['ref'], F['inner'], Typename> }
    : SomeOptional<A, E, Extract<E, { optional: false }>['key'], Typename> extends infer Both
      ? { [Key in keyof Both]: Both[Key] }
      : never;

type SomeOptional<A extends Api, E extends AnyField, Sure, Typename> = {
  [F in E as Extract<F['key'], Sure>]: Value<A, F['ref'], InnerOf<F>, Typename>;
} & { [F in E as Exclude<F['key'], Sure>]?: Value<A, F['ref'], InnerOf<F>, Typename> };

type Value<A extends Api, Ref, Inner, Typename> = Inner[] extends never[]
  ? Ref extends '__typename'
    ? Typename
    : Wrapped<Ref, LeafValue<NameIn<Ref>, A>>
  : Wrapped<Ref, Loaded<NameIn<Ref>, A, Inner>>;

// If only one optional selection asks for an object, its fields are present whenever the object is.
type InnerOf<F extends AnyField, Every = F> = F extends { optional: true }
  ? [Every] extends [F]
    ? F['inner']
    : F['inner'] extends never
      ? never
      : GroupEntry<string, F['inner'], true>
  : F['inner'];

/** What the classes in `types` add to an object of the type `O`. */
type DefaultMembers<O extends string, A extends Api> = A['classes'] extends readonly []
  ? unknown
  : All<Added<ClassesIn<A['classes']>, O, A>>;

type Added<C, O extends string, A extends Api> = C extends {
  typeName: infer N extends TypeName<A>;
}
  ? O extends Possible<N, A>
    ? [OwnMembers<InstanceOf<C>, keyof FieldsOf<O, A>>]
    : never
  : never;

/** The members of a class that are not fields; `unknown`, which adds nothing, if it has none. */
export type OwnMembers<Instance, FieldNames> = keyof Instance extends FieldNames
  ? unknown
  : { [Key in keyof Instance as Exclude<Key, FieldNames>]: Instance[Key] };

/** The intersection of a union of boxed types. The boxes keep `unknown` from swallowing the rest. */
type All<Boxes> = [Boxes] extends [never]
  ? unknown
  : (Boxes extends [infer One] ? (all: One) => void : never) extends (all: infer Both) => void
    ? Both
    : never;
