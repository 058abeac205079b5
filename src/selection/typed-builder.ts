// The builder as the compiler sees it with generated types. `N` is the type that it selects from,
// `A` the API, `E` the entries so far, and `Last` the one that a `$directive` would go on.
import type { Class } from '../decorators/metadata';
import type { ClassesIn, InstanceOf } from '../values/leaf-types';
import type {
  Api,
  FieldsOf,
  NameIn,
  Overlapping,
  Possible,
  RefOf,
  ShapeOf,
  TypeName,
} from './api-types';
import type { Built, LooseResult, RESULT, Selectable, Untyped } from './builder-types';
import type {
  Entry,
  FieldEntry,
  GroupEntry,
  Loaded,
  MadeOptional,
  MembersEntry,
  OwnMembers,
} from './result-types';
import type { Selection } from './select';

/** The builder of the type `N`: a property for every field, and the words that start with `$`. */
export type TypedBuilder<N extends string, A extends Api, E = never, Last = never> = Words<
  N,
  A,
  E,
  Last
> &
  Steps<N, A, E | Last, never, ShapeOf<N, A>>;

/** A build function, a class, a list of classes or a fragment, for a value of the type `N`. */
export type SelectionOf<N extends string, A extends Api> =
  | ((_: TypedBuilder<N, A>) => Built<Entry>)
  | ClassFor<Overlapping<N, A>>
  | readonly (ClassFor<Overlapping<N, A>> | Selection<unknown, Overlapping<N, A>>)[]
  | Selection<unknown, Overlapping<N, A>>;

/** What a value of the type `N` loads as under the selection `S`. */
export type ResultOfBuild<N extends string, A extends Api, S> = Loaded<N, A, EntriesOf<S, N, A>>;

/** The entries that the selection `S` makes on the type `N`. */
export type EntriesOf<S, N extends string, A extends Api> = S extends (_: never) => Built<infer E>
  ? unknown extends E
    ? Loose
    : E
  : S extends readonly (infer Item)[]
    ? EntriesOf<Item, N, A>
    : S extends Selection<infer E>
      ? unknown extends E
        ? Loose
        : E
      : ClassEntry<S, InstanceOf<S>, N, A>;

/** The entries of a fragment on `On`, a type's name or a class, with the selection `S`. */
export type FragmentEntries<On, S, N extends string, A extends Api> = On extends string
  ? GroupEntry<Possible<On, A>, EntriesOf<S, On, A>>
  : On extends { typeName: infer Name extends TypeName<A> }
    ? GroupEntry<
        Possible<Name, A>,
        EntriesOf<S, Name, A> | Methods<OwnMembers<InstanceOf<On>, keyof FieldsOf<Name, A>>>
      >
    : ClassEntry<On, InstanceOf<On> & LooseResult<S>, N, A>;

/** What a fragment on `On` may select. A class that names no type leaves its builder untyped. */
export type FragmentSelection<On, A extends Api> = On extends string
  ? SelectionOf<On, A>
  : On extends { typeName: infer Name extends string }
    ? SelectionOf<Name, A>
    : Selectable;

/** A class that names one of the types `Names`, or none. */
export type ClassFor<Names> = Class & { readonly typeName?: Names };

type Loose = MembersEntry<'loose', Record<string, Untyped>>;

type Methods<Members> = unknown extends Members ? never : MembersEntry<'class', Members>;

type ClassEntry<C, Members, N extends string, A extends Api> = C extends {
  typeName: infer Name extends string;
}
  ? GroupEntry<Possible<Name, A>, MembersEntry<'class', Members>>
  : [N] extends [Possible<N, A>]
    ? GroupEntry<N, MembersEntry<'class', Members>>
    : MembersEntry<'guess', Members>;

// Mapping over the generated class gives each step its field's documentation and deprecation.
type Steps<N extends string, A extends Api, E, Alias, Shape> = {
  readonly [Name in keyof Shape]: Name extends 'then'
    ? Mistake<'A builder is never thenable: write $field("then")'>
    : Step<N, A, E, [Alias] extends [never] ? Name : Alias, Name>;
};

type Step<N extends string, A extends Api, E, Key, Name> = FieldsOf<N, A>[Name &
  string] extends infer F
  ? F extends [infer Ref, infer Args]
    ? NameIn<Ref> extends keyof A['types']
      ? NoKeys extends Args
        ? ObjectFieldWithOptions<Name, N, A, E, Key, Ref, Args>
        : ObjectFieldWithArguments<Name, N, A, E, Key, Ref, Args>
      : NoKeys extends Args
        ? TypedBuilder<N, A, E, FieldEntry<Key, Ref>> & Leaf<N, A, E, FieldEntry<Key, Ref>, Args>
        : LeafWithArguments<Name, N, A, E, FieldEntry<Key, Ref>, Args>
    : NameIn<F> extends keyof A['types']
      ? ObjectField<Name, N, A, E, Key, F>
      : TypedBuilder<N, A, E, FieldEntry<Key, F>>
  : never;

type NoKeys = Record<never, never>;

/** Fails, with its sentence, where a build function returns it. */
interface Mistake<Sentence> {
  readonly [RESULT]: Sentence;
}

type NeedsSelection<N extends string, Name> = Mistake<`${N}.${Name & string} needs a selection`>;

interface Leaf<N extends string, A extends Api, E, Added, Args> {
  (args?: Args): TypedBuilder<N, A, E, Added>;
}

interface LeafWithArguments<
  Name,
  N extends string,
  A extends Api,
  E,
  Added,
  Args,
> extends Mistake<`${N}.${Name & string} needs arguments`> {
  (args: Args): TypedBuilder<N, A, E, Added>;
}

type Nested<N extends string, A extends Api, E, Key, Ref, S> = TypedBuilder<
  N,
  A,
  E,
  FieldEntry<Key, Ref, EntriesOf<S, NameIn<Ref>, A>>
>;

interface ObjectField<Name, N extends string, A extends Api, E, Key, Ref> extends NeedsSelection<
  N,
  Name
> {
  <const S extends SelectionOf<NameIn<Ref>, A>>(selection: S): Nested<N, A, E, Key, Ref, S>;
}

interface ObjectFieldWithArguments<
  Name,
  N extends string,
  A extends Api,
  E,
  Key,
  Ref,
  Args,
> extends NeedsSelection<N, Name> {
  <const S extends SelectionOf<NameIn<Ref>, A>>(
    args: Args,
    selection: S,
  ): Nested<N, A, E, Key, Ref, S>;
}

// The two signatures differ in length, so a mistake is reported against one, and not as "no overload".
interface ObjectFieldWithOptions<Name, N extends string, A extends Api, E, Key, Ref, Args>
  extends
    ObjectField<Name, N, A, E, Key, Ref>,
    ObjectFieldWithArguments<Name, N, A, E, Key, Ref, Args> {}

/** `$field`, which takes after the name whatever the field's own step takes. */
interface FieldWord<N extends string, A extends Api, E, Alias> {
  $field<Name extends LeafName<N, A>>(
    name: Name,
    ...args: ArgumentList<ArgsOf<FieldsOf<N, A>[Name]>>
  ): TypedBuilder<N, A, E, FieldEntry<KeyOf<Alias, Name>, RefAt<N, A, Name>>>;
  $field<Name extends OptionsName<N, A>, const S extends SelectionOf<NameIn<RefAt<N, A, Name>>, A>>(
    name: Name,
    selection: S,
  ): Nested<N, A, E, KeyOf<Alias, Name>, RefAt<N, A, Name>, S>;
  $field<Name extends ObjectName<N, A>, const S extends SelectionOf<NameIn<RefAt<N, A, Name>>, A>>(
    name: Name,
    args: ArgsOf<FieldsOf<N, A>[Name]>,
    selection: S,
  ): Nested<N, A, E, KeyOf<Alias, Name>, RefAt<N, A, Name>, S>;
}

type KeyOf<Alias, Name> = [Alias] extends [never] ? Name : Alias;
type RefAt<N extends string, A extends Api, Name extends string> = RefOf<FieldsOf<N, A>[Name]>;
type ArgsOf<F> = F extends [unknown, infer Args] ? Args : Record<string, never>;
type ArgumentList<Args> = NoKeys extends Args ? [args?: Args] : [args: Args];

type FieldName<N extends string, A extends Api> = keyof FieldsOf<N, A> & string;
type ObjectName<N extends string, A extends Api> = {
  [Name in FieldName<N, A>]: NameIn<RefAt<N, A, Name>> extends keyof A['types'] ? Name : never;
}[FieldName<N, A>];
type OptionsName<N extends string, A extends Api> = {
  [Name in ObjectName<N, A>]: NoKeys extends ArgsOf<FieldsOf<N, A>[Name]> ? Name : never;
}[ObjectName<N, A>];
type LeafName<N extends string, A extends Api> = Exclude<FieldName<N, A>, ObjectName<N, A>>;

type Optionally<N extends string, A extends Api, E, S> = TypedBuilder<
  N,
  A,
  E,
  GroupEntry<string, EntriesOf<S, N, A>, true>
>;

type Aliased<
  N extends string,
  A extends Api,
  E,
  Alias,
> = Mistake<'$as must be followed by a field'> &
  FieldWord<N, A, E, Alias> &
  Steps<N, A, E, Alias, ShapeOf<N, A>>;

/** The directives that may follow the entry `Last`; before any entry, those of an operation. */
type DirectiveName<A extends Api, Last> = {
  [Name in keyof A['directives']]: A['directives'][Name][0] & LocationOf<Last> extends never
    ? never
    : Name;
}[keyof A['directives']];

type LocationOf<Last> = [Last] extends [never]
  ? 'QUERY' | 'MUTATION' | 'SUBSCRIPTION'
  : Last extends { kind: 'field' }
    ? 'FIELD'
    : 'INLINE_FRAGMENT';

interface Words<N extends string, A extends Api, E, Last> extends FieldWord<N, A, E | Last, never> {
  readonly [RESULT]: [E | Last] extends [never] ? `Select at least one field of ${N}` : E | Last;
  /** Gives the next field another key in the result. */
  $as<Alias extends string>(alias: Alias): Aliased<N, A, E | Last, Alias>;
  /** Selects a class's fields on the objects of its type. */
  $on<C extends ClassFor<Overlapping<N, A>>>(
    cls: C,
  ): TypedBuilder<N, A, E | Last, GroupEntry<string, EntriesOf<C, N, A>>>;
  /** Selects the fields of the type's class in `types`. */
  $on<Name extends Overlapping<N, A>>(
    type: Name,
  ): TypedBuilder<N, A, E | Last, GroupEntry<Possible<Name, A>, DefaultEntries<Name, A>>>;
  /** Selects fields on the objects of one type. */
  $on<
    On extends Overlapping<N, A> | ClassFor<Overlapping<N, A>>,
    const S extends FragmentSelection<On, A>,
  >(
    type: On,
    selection: S,
  ): TypedBuilder<N, A, E | Last, FragmentEntries<On, S, N, A>>;
  /** Adds a fragment, a class or another build function. */
  $use<const S extends SelectionOf<N, A>>(
    selection: S,
  ): TypedBuilder<N, A, E | Last, GroupEntry<string, EntriesOf<S, N, A>>>;
  /** Selects only if `flag` is true, so the fields are optional in the result. */
  $include<const S extends SelectionOf<N, A>>(
    flag: boolean,
    selection: S,
  ): Optionally<N, A, E | Last, S>;
  /** Selects only if `flag` is false, so the fields are optional in the result. */
  $skip<const S extends SelectionOf<N, A>>(
    flag: boolean,
    selection: S,
  ): Optionally<N, A, E | Last, S>;
  /** Lets the server send the fields later, so they are optional in the result. */
  $defer<const S extends SelectionOf<N, A>>(selection: S): Optionally<N, A, E | Last, S>;
  /** Puts a directive on the field or fragment before it, or else on the operation. */
  $directive<Name extends DirectiveName<A, Last>>(
    name: Name,
    ...args: ArgumentList<A['directives'][Name][1]>
  ): TypedBuilder<N, A, E, Name extends 'include' | 'skip' | 'defer' ? MadeOptional<Last> : Last>;
}

type DefaultEntries<Name extends string, A extends Api> = [
  Extract<ClassesIn<A['classes']>, { typeName: Name }>,
] extends [never]
  ? Loose
  : EntriesOf<Extract<ClassesIn<A['classes']>, { typeName: Name }>, Name, A>;
