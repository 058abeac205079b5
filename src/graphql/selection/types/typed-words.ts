// The words of the typed builder, which start with `$`. The parameters are as in `TypedBuilder`.
import type {
  Api,
  ArgsOf,
  FieldsOf,
  KeysOf,
  NameIn,
  NoKeys,
  Overlapping,
  Possible,
  RefOf,
} from './api-types';
import type { FieldEntry, GroupEntry, MadeOptional } from './result-types';
import type {
  ClassOf,
  DefaultEntries,
  EntriesOf,
  FragmentEntries,
  FragmentSelection,
  SelectionOf,
} from './selection-types';
import type { Aliased, TypedBuilder } from './typed-builder';

/** `$field`, which takes a field's name and then the same arguments as that field. */
export interface FieldWord<N extends string, A extends Api, E, Alias> {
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
type ArgumentList<Args> = NoKeys extends Args ? [args?: Args] : [args: Args];

type FieldName<N extends string, A extends Api> = keyof FieldsOf<N, A> & string;
type ObjectName<N extends string, A extends Api> = {
  [Name in FieldName<N, A>]: NameIn<RefAt<N, A, Name>> extends KeysOf<A['types']> ? Name : never;
}[FieldName<N, A>];
type OptionsName<N extends string, A extends Api> = {
  [Name in ObjectName<N, A>]: NoKeys extends ArgsOf<FieldsOf<N, A>[Name]> ? Name : never;
}[ObjectName<N, A>];
// The condition makes an error list the names, in place of this alias.
type LeafName<N extends string, A extends Api> = A extends unknown
  ? Exclude<FieldName<N, A>, ObjectName<N, A>>
  : never;

type Optionally<N extends string, A extends Api, E, S> = TypedBuilder<
  N,
  A,
  E,
  GroupEntry<string, EntriesOf<S, N, A>, true>
>;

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

/** Every word. */
export interface Words<N extends string, A extends Api, E, Last> extends FieldWord<
  N,
  A,
  E | Last,
  never
> {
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
  ): NoInfer<TypedBuilder<N, A, E | Last, FragmentEntries<On, S, N, A>>>;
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
