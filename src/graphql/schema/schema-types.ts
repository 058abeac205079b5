// The types in a Schema's signatures: exact with a generated API, and loose without one.
import type { Class } from '../decorators/metadata';
import type { OperationKind } from '../registry/introspection';
import type { Selection } from '../selection/selection';
import type { Api, IsUntyped, TypeName } from '../selection/types/api-types';
import type {
  Builder,
  Built,
  FirstBuilder,
  LooseResult,
  Selectable,
} from '../selection/types/builder-types';
import type {
  Complete,
  FragmentEntries,
  FragmentSelection,
  ResultOfBuild,
  SelectionOf,
} from '../selection/types/selection-types';
import type { TypedBuilder } from '../selection/types/typed-builder';
import type { Schema } from './schema';

/**
 * The builder of one type of a schema, for a build function that stands alone.
 *
 * @example
 * ```ts
 * const card = (_: BuilderOf<typeof schema, 'Repository'>) => _.name.stargazerCount;
 * ```
 */
export type BuilderOf<Of extends Schema, N extends NameOf<ApiOf<Of>>> =
  IsUntyped<ApiOf<Of>> extends true ? Builder : TypedBuilder<N, ApiOf<Of>>;

/**
 * What a value of one type loads as under a build function, a fragment or a class.
 *
 * @example
 * ```ts
 * type Card = Selected<typeof schema, 'Repository', typeof card>;
 * ```
 */
export type Selected<Of extends Schema, N extends NameOf<ApiOf<Of>>, S> =
  IsUntyped<ApiOf<Of>> extends true ? LooseResult<S> : ResultOfBuild<N, ApiOf<Of>, S>;

type ApiOf<Of> = Of extends Schema<infer A> ? A : never;

type NameOf<A extends Api> = IsUntyped<A> extends true ? string : TypeName<A>;

/** What an operation of one kind may select. */
export type RootSelection<A extends Api, Kind extends OperationKind> =
  IsUntyped<A> extends true
    ? Selectable
    : [A[Kind]] extends [never]
      ? `The schema has no ${Kind} type`
      : SelectionOf<A[Kind], A>;

/**
 * The data of an operation with the selection `S`. If the compiler does not know every key, it
 * trusts the type that the caller has `Declared` for the operation.
 */
export type RootResult<A extends Api, Kind extends OperationKind, S, Declared = unknown> =
  IsUntyped<A> extends true
    ? LooseResult<S> & (S extends Class ? unknown : Trusted<Declared>)
    : ResultOfBuild<A[Kind], A, S>;

// A generic caller declares nothing, and the compiler then infers stray primitives.
type Trusted<Declared> = [Extract<Declared, object>] extends [never] ? unknown : Declared;

/** The builder that an operation of one kind starts from. */
export type RootBuilder<A extends Api, Kind extends OperationKind> =
  IsUntyped<A> extends true ? FirstBuilder : TypedBuilder<A[Kind], A>;

/** What a build function must return. */
export type Finished<A extends Api> = IsUntyped<A> extends true ? Built | undefined : Complete;

/** What a fragment can be on. */
export type FragmentType<A extends Api> =
  IsUntyped<A> extends true
    ? string | Class
    : TypeName<A> | (Class & { readonly typeName?: TypeName<A> });

/** What a fragment on `On` may select. */
export type FragmentBuild<A extends Api, On> =
  IsUntyped<A> extends true ? Selectable : FragmentSelection<On, A>;

/** A fragment on `On` with the selection `S`. */
export type Fragment<A extends Api, On, S> =
  IsUntyped<A> extends true
    ? Selection
    : On extends string
      ? Selection<FragmentEntries<On, S, On, A>, On>
      : On extends { typeName: infer N extends string }
        ? Selection<FragmentEntries<On, S, N, A>, N>
        : Selection;

/** Each type's class by name. */
export type TypeTable<A extends Api> =
  IsUntyped<A> extends true
    ? Readonly<Record<string, Class>>
    : Readonly<Record<TypeName<A>, Class> & Record<string, Class>>;
