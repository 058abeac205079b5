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

/** Values for some of a class's properties. A nested object is a snapshot or an object literal. */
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
   * Tells whether a row that a subscription or a query has brought is the real version of this
   * optimistic row, and should replace it. By default, a row matches if it has the same value for
   * each string field of the optimistic row, apart from the key.
   */
  readonly sameAs?: ((other: Row) => boolean) | undefined;
}

/** One of the cached lists that `draft.lists` passes to its callback. */
export interface CachedList<Row = Untyped> {
  /** The key of the object that holds the list, such as `{ id: '1' }`. */
  readonly owner: Readonly<Record<string, Untyped>>;
  /** Adds an object to the end, unless it is there already. */
  append(object: object, options?: AddOptions<Row>): void;
  /** Adds an object to the start, unless it is there already. */
  prepend(object: object, options?: AddOptions<Row>): void;
  /** Takes an object out, if it is there. */
  remove(object: object): void;
  /**
   * Marks the list as stale, for when only the server knows what belongs in it. In an optimistic
   * update this does nothing.
   */
  invalidate(): void;
}

/**
 * Collects changes to a store. They are applied together when the function that received the draft
 * returns, and not at all if it throws.
 *
 * With a generated module, `A` describes its API, and the compiler checks paths, rows and names. A
 * plain `Draft` checks none of those, and is assignable to any `Draft<A>`.
 *
 * @example
 * ```ts
 * store.update(draft => draft.edit(Issue, id, { state: 'CLOSED' }));
 * ```
 */
export interface Draft<in out A extends Api = Untyped> {
  /**
   * Sets properties of the object with this key. For `key` you can also pass any object that has
   * the key.
   *
   * `values` may be a function of the current object, as in `row => ({ votes: row.votes + 1 })`. In
   * an optimistic update, that function runs again whenever the values that it read change.
   */
  edit<T extends object, const Made extends Edits<T> | undefined = Edits<T> | undefined>(
    cls: Class<T>,
    key: unknown,
    values: NoInfer<Edits<T>> | ((object: NoInfer<T>) => Computed<Made, T>),
  ): void;
  /**
   * Adds an object to the end of the list or connection at the dotted `path`, unless it is there
   * already. `object` is one of these:
   * - a snapshot;
   * - the key of an object that the store has, as in `{ id }`;
   * - an object literal with a key and every field that the list selects.
   */
  append<Holder extends ListHolder, Path extends string, const Given extends object>(
    query: Holder,
    path: ListPath<Holder, Path, A>,
    object: ListRow<Holder, Path, Given, 'whole', A>,
    options?: NoInfer<AddOptions<RowAt<Holder, Path, A>>>,
  ): void;
  /** Like `append`, but adds the object to the start of the list. */
  prepend<Holder extends ListHolder, Path extends string, const Given extends object>(
    query: Holder,
    path: ListPath<Holder, Path, A>,
    object: ListRow<Holder, Path, Given, 'whole', A>,
    options?: NoInfer<AddOptions<RowAt<Holder, Path, A>>>,
  ): void;
  /** Takes an object out of this one list. Pass a snapshot, or an object with the key. */
  remove<Holder extends ListHolder, Path extends string, const Given extends object>(
    query: Holder,
    path: ListPath<Holder, Path, A>,
    object: ListRow<Holder, Path, Given, 'key', A>,
  ): void;
  /**
   * Calls `change` with every cached list of `'Type.field'`, whatever its selection, and with that
   * list's arguments as JSON.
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
  /** Removes an object from every list and connection. A field that refers to it becomes null. */
  delete(cls: Class, key: unknown): void;
  // The signatures differ in length, so a mistake is reported against one, and not as "no overload".
  /** Marks one field of a loaded object as stale, whatever the field's arguments. */
  invalidate<T extends object, Name extends string>(
    object: T,
    field: MemberName<T, Name, A> | undefined,
  ): void;
  /**
   * Marks data as stale: a field with any arguments (`'Query.issues'`), every object of a type
   * (`'Issue'`), a loaded object, or one query or connection. Watched queries that show the data
   * are sent again at once, and others when they are next used.
   */
  invalidate<Name extends string>(what: TypeOrFieldName<Name, A> | object): void;
}
