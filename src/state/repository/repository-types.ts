// What the compiler knows of a repository: the parts that it is given, and the methods that they make.
import type { GraphQLErrorEntry } from '../../graphql/operation/errors';
import type { Operation, PartialResult } from '../../graphql/operation/operation';
import type { Connection } from '../../graphql/paging/connection';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';

/** The names of the properties that are not methods. */
export type PropertyOf<T> = {
  [Name in keyof T & string]-?: 0 extends 1 & T[Name]
    ? Name
    : T[Name] extends (...args: never) => unknown
      ? never
      : Name;
}[keyof T & string];

/** New values for some of an entity's editable properties. */
export type Changes<T, Editable extends keyof T = keyof T> = {
  -readonly [Name in Editable]?: T[Name];
};

/**
 * The type of an object's key: that of the property `Key`, an object if `Key` lists several, or by
 * default that of `id` or `_id`.
 */
export type KeyValue<T, Key> = [Key] extends [never]
  ? T extends { id: infer Id }
    ? NonNullable<Id>
    : T extends { _id: infer Id }
      ? NonNullable<Id>
      : string | number | bigint | object
  : Key extends readonly (infer Part extends keyof T)[]
    ? { readonly [Name in Part]: NonNullable<T[Name]> }
    : NonNullable<T[Key & keyof T]>;

/** Why a server has refused a write: a text, an object with a `message`, or a list of those. */
export type Reasons = string | object | readonly unknown[] | false | null | undefined | void;

type Reply<Result> = 0 extends 1 & Result
  ? Result
  : [Result] extends [PartialResult<infer Data>]
    ? Data
    : Result;

/** What `defineRepository` takes. Every part is optional. */
export interface RepositoryParts<
  T,
  Editable extends keyof T,
  Key,
  ListArgs extends unknown[],
  CreateArgs extends unknown[],
  Created,
  Updated,
  Removed,
  A extends Api = Untyped,
> {
  /** The properties that `update` can change. The default is all but the key. */
  readonly editable?: readonly Editable[];
  /** Tells the compiler the class's key, if that is not `id`. It must be the key that was declared. */
  readonly key?: Key;
  /** A connection, or a query that gives all its rows at once. */
  readonly list?: (...args: ListArgs) => Connection<unknown> | Operation<unknown>;
  /**
   * Finds objects with a filter such as `id: { in: keys }`, in place of a finder. The rows may come
   * in any order.
   */
  readonly findMany?: (
    keys: NoInfer<KeyValue<T, Key>>[],
  ) => Connection<unknown> | Operation<unknown>;
  /** Whether an error from the finder means only that there is no such object. */
  readonly isNotFound?: (error: GraphQLErrorEntry) => boolean;
  /** A mutation that selects the new object. */
  readonly create?: (...args: CreateArgs) => Operation<Created, A>;
  /**
   * A mutation that sends `changes`, and selects the object. `entity` has the new values already.
   * `scope` has the scope arguments that it was loaded under, such as `{ locale: 'de' }`.
   */
  readonly update?: (
    entity: T,
    changes: NoInfer<Changes<T, Editable>>,
    scope: Readonly<Record<string, Untyped>>,
  ) => Operation<Updated, A>;
  /** A mutation that removes the object. `scope` is the same as for `update`. */
  readonly remove?: (entity: T, scope: Readonly<Record<string, Untyped>>) => Operation<Removed, A>;
  /**
   * Functions that read a refusal from a reply's data, in place of the default checks of fields
   * such as `success` and `userErrors`. Each returns the server's reasons, or nothing if the write
   * was accepted.
   */
  readonly refusal?: {
    readonly create?: (data: NoInfer<Reply<Created>>) => Reasons;
    readonly update?: (data: NoInfer<Reply<Updated>>) => Reasons;
    readonly remove?: (data: NoInfer<Reply<Removed>>) => Reasons;
  };
}

/** The parts of a definition, as the library reads them. */
export type Parts = RepositoryParts<
  Untyped,
  string,
  string | readonly string[],
  unknown[],
  unknown[],
  Untyped,
  Untyped,
  Untyped
>;

/** The argument types of a definition's parts, with `never` for a part that was not given. */
export interface Signatures {
  key: unknown;
  list: unknown[];
  create: unknown[];
  /** The editable properties. */
  update: PropertyKey;
  remove: unknown;
}

/** `Then`, unless the part that it needs was not given. */
export type IfGiven<Part, Then> = [Part] extends [never] ? never : Then;

type WithPart<Part, Methods> = [Part] extends [never] ? unknown : Methods;

/** What `store.repository` gives. */
export type Writer<T, S extends Signatures> = WithPart<S['create'], Creating<T, S['create']>> &
  WithPart<S['update'], Updating<T, S['update'] & keyof T>> &
  WithPart<S['remove'], Removing<T>>;

/** What `em.repository` gives. */
export type Repository<T, S extends Signatures> = Finding<T, S['key']> &
  WithPart<S['list'], Listing<T, S['list']>> &
  Writer<T, S>;

/** The methods that read. They exist only on a manager's repository. */
export interface Finding<T, Key> {
  /** The object with this key, or null. */
  find(key: Key): Promise<T | null>;
  /** The objects with these keys, in their order, with null for each that does not exist. */
  findMany(keys: Iterable<Key>): Promise<(T | null)[]>;
}

/** The method that a repository has if its definition gives `list`. */
export interface Listing<T, Args extends unknown[]> {
  /** Yields the objects, and fetches pages as they are needed. */
  list(...args: Args): AsyncGenerator<T, void, undefined>;
}

/** The method that a repository has if its definition gives `create`. */
export interface Creating<T, Args extends unknown[]> {
  /** Sends the mutation at once, and resolves with the new object. @throws WriteRefused */
  create(...args: Args): Promise<T>;
}

/** The method that a repository has if its definition gives `update`. */
export interface Updating<T, Editable extends keyof T> {
  /** Sends these changes at once, and resolves with the updated object. @throws WriteRefused */
  update(entity: T, changes: Changes<T, Editable>): Promise<T>;
}

/** The method that a repository has if its definition gives `remove`. */
export interface Removing<T> {
  /** Sends the mutation at once. @throws WriteRefused */
  remove(entity: T): Promise<void>;
}
