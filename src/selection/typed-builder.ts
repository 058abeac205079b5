// The builder as the compiler sees it with generated types. `N` is the type that it selects from,
// `A` the API, `E` the entries so far, and `Last` the one that a `$directive` would go on.
//
// Every step of every query instantiates these: `npm run bench:types` shows what a change costs.
import type {
  Api,
  FieldsOf,
  KeysOf,
  NameIn,
  Overlapping,
  Possible,
  RefOf,
  TypeName,
} from './api-types';
import type { RESULT } from './builder-types';
import type { FieldEntry, GroupEntry, MadeOptional } from './result-types';
import type {
  ClassOf,
  DefaultEntries,
  EntriesOf,
  FragmentEntries,
  FragmentSelection,
  SelectionOf,
} from './selection-types';

/** The builder of the type `N`: a property for every field, and the words that start with `$`. */
export type TypedBuilder<N extends string, A extends Api, E = never, Last = never> = Properties<
  N,
  A,
  E,
  Last,
  TableOf<N, A>,
  KeysOf<TableOf<N, A>>
>;

// One mapped type is far cheaper than an intersection, and keeps each field's TSDoc.
type Properties<N extends string, A extends Api, E, Last, Table, Keys extends keyof Table> = {
  readonly [Name in Keys]: KindOf<Table[Name], A> extends 'leaf'
    ? TypedBuilder<N, A, E | Last, FieldEntry<Name, Table[Name]>>
    : Steps<N, A, E, Last, Name, Name, Table[Name]>[KindOf<Table[Name], A>];
};

type TableOf<N extends string, A extends Api> = 'then' extends keyof FieldsOf<N, A>
  ? Omit<FieldsOf<N, A>, 'then'> & WordTable & { then: { step: 'then' } }
  : FieldsOf<N, A> & WordTable;

type WordRows = { [Name in keyof Words<never, never, never, never>]: WordRow };

// The compiler walks a mapped type for type parameters at each use, but never an interface.
interface WordTable extends WordRows {
  readonly [RESULT]: { step: 'result' };
}

interface WordRow {
  step: 'word';
}

/** The kind of step for the row `F` of a table. */
type KindOf<F, A extends Api> = F extends string
  ? NameIn<F> extends TypeName<A>
    ? 'object'
    : 'leaf'
  : F extends { type: unknown; args: unknown }
    ? `${NameIn<F['type']> extends TypeName<A> ? 'object' : 'leaf'}With${NoKeys extends F['args'] ? 'Options' : 'Arguments'}`
    : F extends { step: 'word' | 'result' | 'then' }
      ? F['step']
      : never;

type NoKeys = Record<never, never>;

/** Each kind of step, for the property `Name` whose row is `F`. Only the one that is read is made. */
interface Steps<N extends string, A extends Api, E, Last, Name, Key, F> {
  leaf: TypedBuilder<N, A, E | Last, FieldEntry<Key, F>>;
  leafWithOptions: LeafWithOptions<
    TypedBuilder<N, A, E | Last, FieldEntry<Key, RefOf<F>>>,
    ArgsOf<F>
  >;
  leafWithArguments: NeedsArguments<
    `${N}.${Name & string}`,
    TypedBuilder<N, A, E | Last, FieldEntry<Key, RefOf<F>>>,
    ArgsOf<F>
  >;
  object: NeedsSelection<N, Name, A, E | Last, Key, F>;
  objectWithOptions: NeedsSelectionTakesArguments<N, Name, A, E | Last, Key, RefOf<F>, ArgsOf<F>>;
  objectWithArguments: NeedsArgumentsAndSelection<N, Name, A, E | Last, Key, RefOf<F>, ArgsOf<F>>;
  word: Words<N, A, E, Last>[Name & keyof WordTable & string];
  result: [E | Last] extends [never] ? `Select at least one field of ${N}` : E | Last;
  then: NotThenable;
}

/** Fails, with its sentence, where a build function returns it. */
interface Mistake<Sentence> {
  readonly [RESULT]: Sentence;
}

type NotThenable = Mistake<'A builder is never thenable: write $field("then")'>;

type LeafWithOptions<Next, Args> = Next & ((args?: Args) => Next);

interface NeedsArguments<Label extends string, Next, Args> {
  readonly [RESULT]: `${Label} needs arguments`;
  (args: Args): Next;
}

interface NeedsSelection<N extends string, Name, A extends Api, E, Key, Ref> {
  readonly [RESULT]: `${N}.${Name & string} needs a selection`;
  <const S extends SelectionOf<NameIn<Ref>, A>>(selection: S): After<N, A, E, Key, Ref, S>;
}

interface NeedsArgumentsAndSelection<N extends string, Name, A extends Api, E, Key, Ref, Args> {
  readonly [RESULT]: `${N}.${Name & string} needs a selection`;
  <const S extends SelectionOf<NameIn<Ref>, A>>(
    args: Args,
    selection: S,
  ): After<N, A, E, Key, Ref, S>;
}

// The signatures differ in length, so a mistake is reported against one, and not as "no overload".
interface NeedsSelectionTakesArguments<N extends string, Name, A extends Api, E, Key, Ref, Args> {
  readonly [RESULT]: `${N}.${Name & string} needs a selection`;
  <const S extends SelectionOf<NameIn<Ref>, A>>(selection: S): After<N, A, E, Key, Ref, S>;
  <const S extends SelectionOf<NameIn<Ref>, A>>(
    args: Args,
    selection: S,
  ): After<N, A, E, Key, Ref, S>;
}

// NoInfer keeps the compiler from searching a whole builder for an inference of `S`.
type After<N extends string, A extends Api, E, Key, Ref, S> = NoInfer<
  TypedBuilder<N, A, E, FieldEntry<Key, Ref, EntriesOf<S, NameIn<Ref>, A>>>
>;

/** `$field`, which takes after the name whatever the field's own step takes. */
interface FieldWord<N extends string, A extends Api, E, Alias> {
  /** Selects a field by its name. */
  $field<Name extends LeafName<N, A>>(
    name: Name,
    ...args: ArgumentList<ArgsOf<FieldsOf<N, A>[Name]>>
  ): WithField<N, A, E, Alias, Name, never>;
  $field<Name extends OptionsName<N, A>, const S extends SelectionOf<NameIn<RefAt<N, A, Name>>, A>>(
    name: Name,
    selection: S,
  ): WithField<N, A, E, Alias, Name, S>;
  $field<Name extends ObjectName<N, A>, const S extends SelectionOf<NameIn<RefAt<N, A, Name>>, A>>(
    name: Name,
    args: ArgsOf<FieldsOf<N, A>[Name]>,
    selection: S,
  ): WithField<N, A, E, Alias, Name, S>;
}

type WithField<N extends string, A extends Api, E, Alias, Name extends string, S> = TypedBuilder<
  N,
  A,
  E,
  FieldEntry<
    [Alias] extends [never] ? Name : Alias,
    RefAt<N, A, Name>,
    EntriesOf<S, NameIn<RefAt<N, A, Name>>, A>
  >
>;

type RefAt<N extends string, A extends Api, Name extends string> = RefOf<FieldsOf<N, A>[Name]>;
type ArgsOf<F> = F extends { args: unknown } ? F['args'] : Record<string, never>;
type ArgumentList<Args> = NoKeys extends Args ? [args?: Args] : [args: Args];

type FieldName<N extends string, A extends Api> = keyof FieldsOf<N, A> & string;
type ObjectName<N extends string, A extends Api> = {
  [Name in FieldName<N, A>]: NameIn<RefAt<N, A, Name>> extends TypeName<A> ? Name : never;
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
  FieldWord<N, A, E, Alias> & {
    readonly [Name in keyof FieldsOf<N, A>]: Name extends 'then'
      ? NotThenable
      : Steps<N, A, E, never, Name, Alias, FieldsOf<N, A>[Name]>[KindOf<FieldsOf<N, A>[Name], A>];
  };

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
  /** Gives the next field another key in the result. */
  $as<Alias extends string>(alias: Alias): Aliased<N, A, E | Last, Alias>;
  /** Selects a class's fields on the objects of its type. */
  $on<C extends ClassOf<N, A>>(
    cls: C,
  ): TypedBuilder<N, A, E | Last, GroupEntry<string, EntriesOf<C, N, A>>>;
  /** Selects the fields of the type's class in `types`. */
  $on<Name extends Overlapping<N, A>>(
    type: Name,
  ): TypedBuilder<N, A, E | Last, GroupEntry<Possible<Name, A>, DefaultEntries<Name, A>>>;
  /** Selects fields on the objects of one type. */
  $on<On extends Overlapping<N, A> | ClassOf<N, A>, const S extends FragmentSelection<On, A>>(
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
