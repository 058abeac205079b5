// The types of `populate`. They are exact if the entities' type names a GraphQL type, and loose if
// not.
import type { Generated } from '../../graphql/results/generated';
import type { Api, IsUntyped, Possible, TypeName } from '../../graphql/selection/types/api-types';
import type { Selectable } from '../../graphql/selection/types/builder-types';
import type { OfType, TypeNameOf } from '../../graphql/selection/types/class-types';
import type { LoadedFields } from '../../graphql/selection/types/result-types';
import type { EntriesOf, SelectionOf } from '../../graphql/selection/types/selection-types';
import type { Untyped } from '../../graphql/values/untyped';

/** What may be selected on `Entities`. If they have several types, it is the fields of all. */
export type PopulateSelection<A extends Api, Entities> =
  IsUntyped<A> extends true
    ? Selectable
    : [TypesOf<A, Entities>] extends [never]
      ? Selectable
      : SelectionOf<TypesOf<A, Entities>, A>;

/** `Entities` once the selection `S` has been loaded into them. */
export type Populated<A extends Api, Entities, S> =
  IsUntyped<A> extends true
    ? WithAnyKey<Entities>
    : [TypesOf<A, Entities>] extends [never]
      ? WithAnyKey<Entities>
      : WithEntries<Entities, A, EntriesOf<S, TypesOf<A, Entities>, A>>;

/** The GraphQL object types of the entities, or `never` if any entity does not name its type. */
type TypesOf<A extends Api, Entities, Entity = EntityIn<Entities>> = 0 extends 1 & Entity
  ? never
  : [ObjectTypesOf<A, Entity>] extends [infer Name extends TypeName<A>]
    ? Name
    : never;

/** `unknown` for an entity that does not name its GraphQL type. */
type ObjectTypesOf<A extends Api, Entity> = Entity extends { __typename: infer Name }
  ? Name
  : [TypeNameOf<Entity>] extends [infer Name extends TypeName<A>]
    ? [Name] extends [never]
      ? unknown
      : Possible<Name, A>
    : unknown;

type EntityIn<Entities> = NonNullable<Entities extends readonly (infer Item)[] ? Item : Entities>;

type WithAnyKey<T> = T extends readonly (infer Item)[]
  ? WithAnyKey<Item>[]
  : T extends object
    ? T & Record<string, Untyped>
    : T;

type WithEntries<T, A extends Api, E> = T extends readonly (infer Item)[]
  ? WithEntries<Item, A, E>[]
  : T extends { __typename: infer Name }
    ? Updated<T, WithoutMethods<LoadedFields<Name, A, E>>>
    : T extends OfType<infer Name>
      ? unknown extends Name
        ? T
        : Updated<T, WithoutMethods<LoadedFields<ObjectTypesOf<A, T>, A, E>>> & OfType<Name>
      : T;

// An entity keeps its own class, so its type gains only the fields of a class in the selection.
type WithoutMethods<T> = {
  [Key in keyof T as T[Key] extends (...args: never) => unknown ? never : Key]: T[Key];
};

// A property that is loaded again gets the new type in place of the old. A generated class is only
// intersected: it declares every field whatever was loaded, and after `Omit` it would no longer be
// assignable to the class.
type Updated<Entity, More, Keys extends keyof Entity & keyof More = ChangedKeys<Entity, More>> = [
  Keys,
] extends [never]
  ? Entity & More
  : Entity extends Generated
    ? Entity & More
    : Omit<Entity, Keys> &
        Omit<More, Keys> & {
          [Key in Keys]: More extends Record<Key, unknown>
            ? More[Key]
            : Entity[Key] | Required<More>[Key];
        };

type ChangedKeys<Entity, More> = {
  [Key in keyof Entity & keyof More]: [Entity[Key], Required<More>[Key]] extends [
    Required<More>[Key],
    Entity[Key],
  ]
    ? never
    : Key;
}[keyof Entity & keyof More];
