import type { Class } from '../../../graphql/decorators/metadata';
import type { Operation } from '../../../graphql/operation/operation';
import type { Connection } from '../../../graphql/paging/connection';
import type { Api, KeysOf } from '../../../graphql/selection/types/api-types';
import type { Untyped } from '../../../graphql/values/untyped';
import type { JsonArguments } from './argument-types';
import type { Checked } from './check-types';
import type { FieldName, MemberName, TypeOrFieldName } from './name-types';
import type { ListPath, RowAt } from './path-types';
import type { ListRow } from './row-types';

/** Values for some of a class's properties. An object among them is a snapshot, or is written out. */
export type Edits<T> = {
  readonly [Key in keyof T as T[Key] extends (...args: never) => unknown ? never : Key]?: Edit<
    T[Key]
  >;
};

type Edit<Value> = Value extends readonly (infer Item)[]
  ? readonly Edit<Item>[]
  : Value extends Date | URL
    ? Value
    : Value extends object
      ? Value | Edits<Value>
      : Value;

// The compiler looks for excess properties in an argument, but not in what a function returns.
type Computed<Made, T, Excess = Exclude<KeysOf<NonNullable<Made>>, keyof T>> = Checked<
  Made,
  [Excess] extends [never]
    ? Edits<T> | undefined
    : string extends Excess
      ? Edits<T> | undefined
      : `The class has no property ${Excess & string}`,
  Edits<T> | undefined
>;

/** A query or a connection that holds a list. */
export type ListHolder = Operation<unknown> | Connection<unknown>;

/** Options of adding a row to a list. */
export interface AddOptions<Row = Untyped> {
  /**
   * For an optimistic row: whether a row that a subscription or a query has brought is the real one,
   * which then takes its place. By default that is a row with all the same text.
   */
  readonly sameAs?: ((other: Row) => boolean) | undefined;
}

/** One of the lists that `draft.lists` reaches. */
export interface CachedList<Row = Untyped> {
  /** The key of the object that holds the list, such as `{ id: '1' }`. */
  readonly owner: Readonly<Record<string, Untyped>>;
  /** Adds an object to the end, unless it is there already. */
  append(object: object, options?: AddOptions<Row>): void;
  /** The same at the start. */
  prepend(object: object, options?: AddOptions<Row>): void;
  /** Takes an object out, if it is there. */
  remove(object: object): void;
  /** Makes the list stale, for when only the server can tell. An optimistic update passes over this. */
  invalidate(): void;
}

/**
 * Gathers changes to a store, which are made together when its function returns, or not at all if
 * that throws. With a generated module `A` is its API, and the compiler checks paths, rows and names.
 * A plain `Draft` checks none of those, and passes for any other.
 *
 * @example
 * ```ts
 * store.update(draft => draft.edit(Issue, id, { state: 'CLOSED' }));
 * ```
 */
export interface Draft<in out A extends Api = Untyped> {
  /**
   * Sets properties of the object with this key. Any object that has the key serves as one. A function
   * makes the values from the present ones. In an optimistic update it runs again when those change.
   */
  edit<T extends object, const Made extends Edits<T> | undefined = Edits<T> | undefined>(
    cls: Class<T>,
    key: unknown,
    values: NoInfer<Edits<T>> | ((object: NoInfer<T>) => Computed<Made, T>),
  ): void;
  /**
   * Adds an object to the end of the list or connection at the dotted `path`, unless it is there
   * already. It is a snapshot, the key of an object that the store has, as in `{ id }`, or an object
   * with its key and the fields that the list shows.
   */
  append<Holder extends ListHolder, Path extends string, const Given extends object>(
    query: Holder,
    path: ListPath<Holder, Path, A>,
    object: ListRow<Holder, Path, Given, 'whole', A>,
    options?: NoInfer<AddOptions<RowAt<Holder, Path, A>>>,
  ): void;
  /** The same at the start of the list. */
  prepend<Holder extends ListHolder, Path extends string, const Given extends object>(
    query: Holder,
    path: ListPath<Holder, Path, A>,
    object: ListRow<Holder, Path, Given, 'whole', A>,
    options?: NoInfer<AddOptions<RowAt<Holder, Path, A>>>,
  ): void;
  /** Takes an object out of this one list. It is a snapshot, or an object with its key. */
  remove<Holder extends ListHolder, Path extends string, const Given extends object>(
    query: Holder,
    path: ListPath<Holder, Path, A>,
    object: ListRow<Holder, Path, Given, 'key', A>,
  ): void;
  /**
   * Calls `change` with each list that the store has of `'Type.field'`, whatever its selection, and with
   * that list's arguments as JSON.
   *
   * @example
   * ```ts
   * draft.lists('Query.issues', (list, args) => (args.state === issue.state ? list.prepend(issue) : list.remove(issue)));
   * ```
   */
  lists<Name extends string>(
    field: FieldName<Name, A>,
    change: (list: CachedList, args: NoInfer<JsonArguments<Name, A>>) => unknown,
  ): void;
  /** Takes an object out of every list and connection. A single link to it becomes null. */
  delete(cls: Class, key: unknown): void;
  // The signatures differ in length, so a mistake is reported against one, and not as "no overload".
  /** Makes one field of a loaded object stale, whatever its arguments. */
  invalidate<T extends object, Name extends string>(
    object: T,
    field: MemberName<T, Name, A> | undefined,
  ): void;
  /**
   * Makes `'Type.field'`, whatever its arguments, all of `'Type'`, a loaded object, or one query or
   * connection stale. What is watched is sent again at once, and the rest when it is next asked for.
   */
  invalidate<Name extends string>(what: TypeOrFieldName<Name, A> | object): void;
}
