// What may be passed as a selection with generated types, and the entries that each kind makes.
import type { Class } from '../../decorators/metadata';
import type { ClassesIn, InstanceOf } from '../../values/leaf-types';
import type { Untyped } from '../../values/untyped';
import type { Selection } from '../selection';
import type { Api, FieldsOf, Overlapping, Possible, TypeName } from './api-types';
import type { Built, LooseResult, Selectable } from './builder-types';
import type { ENTRIES, PARAMETERS, SCALARS, SchemaLeaves } from './class-types';
import type { GroupEntry, Loaded, MembersEntry, OwnMembers } from './result-types';
import type { TypedBuilder } from './typed-builder';

/** A build function, a class, a list of classes or a fragment, for a value of the type `N`. */
export type SelectionOf<N extends string, A extends Api> =
  | BuildFunction<N, A>
  | ClassOf<N, A>
  | FragmentOf<N, A>
  | ArrayLike<ClassOf<N, A> | FragmentOf<N, A>>;

/** What `$select` takes: any selection, whose function may have parameters. */
export type ClassSelectionOf<N extends string, A extends Api> =
  | ClassFunction<N, A>
  | ClassOf<N, A>
  | FragmentOf<N, A>
  | ArrayLike<ClassOf<N, A> | FragmentOf<N, A>>;

/** The parameters that the selection `S` declares, or `unknown` for none. */
export type ParametersOf<S> = S extends (_: never) => unknown
  ? unknown
  : S extends (_: never, $: infer Values) => unknown
    ? Values
    : unknown;

/**
 * What a build function must return. The string literal in the union makes the compiler quote a
 * mistake's message.
 */
export type Complete = Built<object | 'a complete selection'>;

// As interfaces these cost nothing until they are compared, and have short names in an error.
interface BuildFunction<in out N extends string, in out A extends Api> {
  (_: TypedBuilder<N, A>): Complete;
}

interface ClassFunction<in out N extends string, in out A extends Api> {
  (_: TypedBuilder<N, A>, $: never): Complete;
}

/** A class whose type a value of `N` may have, or one that names no type. */
export interface ClassOf<in out N extends string, in out A extends Api> extends Class {
  readonly typeName?: Overlapping<N, A>;
  readonly [SCALARS]?: (loaded: SchemaLeaves<A>) => void;
  readonly [PARAMETERS]?: 'none';
}

// eslint-disable-next-line @typescript-eslint/no-empty-object-type
interface FragmentOf<in out N extends string, in out A extends Api> extends Selection<
  unknown,
  Overlapping<N, A>
> {}

/** What a value of the type `N` loads as under the selection `S`. */
export type ResultOfBuild<N extends string, A extends Api, S> = Loaded<N, A, EntriesOf<S, N, A>>;

/** The entries that the selection `S` makes on the type `N`. */
export type EntriesOf<S, N extends string, A extends Api> = S extends (
  _: never,
  $: never,
) => Built<infer E>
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
export type FragmentSelection<On, A extends Api> = On[] extends string[]
  ? SelectionOf<On & string, A>
  : [On] extends [{ typeName: infer Name extends string }]
    ? SelectionOf<Name, A>
    : Selectable;

type Loose = MembersEntry<'loose', Record<string, Untyped>>;

type Methods<Members> = unknown extends Members ? never : MembersEntry<'class', Members>;

type ClassEntry<C, Members, N extends string, A extends Api> = C extends {
  typeName: infer Name extends string;
}
  ? GroupEntry<Possible<Name, A>, MembersEntry<'class', Members> | OwnEntries<C, Name, A>>
  : [N] extends [Possible<N, A>]
    ? GroupEntry<N, MembersEntry<'class', Members>>
    : MembersEntry<'guess', Members>;

// The instance type of a `$select` class cannot show fields that are selected on only some possible
// types, so those groups are added here. The group on `never` applies to no type, and only keeps
// all entries for the check of scalars.
type OwnEntries<C, Name extends string, A extends Api> = C extends { [ENTRIES]: infer E }
  ? | GroupEntry<never, E>
    | ([Name] extends [Possible<Name, A>] ? never : Extract<E, { kind: 'group' }>)
  : never;

/** The entries of a type's class in `types`, which only the generated classes reveal. */
export type DefaultEntries<Name extends string, A extends Api> = [
  Extract<ClassesIn<A['classes']>, { typeName: Name }>,
] extends [never]
  ? Loose
  : EntriesOf<Extract<ClassesIn<A['classes']>, { typeName: Name }>, Name, A>;
