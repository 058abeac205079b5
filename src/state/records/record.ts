import type { NamedType } from '../../graphql/registry/named-type';
import { hiddenSlot } from '../../graphql/values/hidden-slot';
import { sameJson } from '../../graphql/values/json-value';
import { type Stamp, UNKNOWN } from './order';

/** A leaf whose loaded value is not its JSON, such as a `Date`. It is compared as JSON. */
export class Leaf {
  constructor(
    readonly json: unknown,
    /**
     * The loaded value. It is cleared once a mutable instance has taken it, since that may change
     * it.
     */
    public value: unknown,
  ) {}
}

export type Value = string | number | boolean | null | Leaf | ObjectRecord | readonly Value[];

/** By field key. A key that starts with `@` is a note of our own, and belongs to no field. */
export type Values = Record<string, Value | undefined>;

/** Stands for the objects of one field until they need records. See orm/packed-objects.ts. */
export abstract class Packed {
  /** Whether its holder has been committed, and so is the parent of its objects. */
  isLinked = false;

  abstract unpack(holder: ObjectRecord): Value;
}

/** Reads a record's values. The store has a reader that adds its optimistic updates. */
export type ValueReader = (record: ObjectRecord) => Readonly<Values>;

export const confirmedValues: ValueReader = record => record.values;

/**
 * The note that marks a deleted object. Its stamp says when the object was last found or not found.
 */
export const DELETED = '@deleted';

const tables = hiddenSlot<new () => Values>();

/**
 * Makes the object for a record's values. It inherits only `__typename`, so any name can be a key.
 * Unlike `Object.create(null)`, it avoids V8's slow dictionary mode. Each type has its own class,
 * so that V8 sizes its objects to fit.
 */
function newValues(type: NamedType): Values {
  let Table = tables.get(type);
  if (!Table) {
    tables.set(type, (Table = class {} as new () => Values));
    const prototype = Object.setPrototypeOf(Table.prototype, null) as object;
    Reflect.deleteProperty(prototype, 'constructor');
    if (!type.isAbstract)
      Object.defineProperty(prototype, '__typename', { value: type.name, writable: true });
  }
  return new Table();
}

/** What is known of one of the server's objects. */
export class ObjectRecord {
  /** The same object as `values`, but reading it does not unpack `Packed` values. */
  readonly rawValues: Record<string, Value | Packed | undefined>;
  /** Whether some of those may be packed. */
  hasPacked = false;
  /** The stamps that differ from `stamp`, by field key. */
  stamps: Record<string, Stamp | undefined> | undefined = undefined;
  /** Whether it is known by a trusted key, by an id that is only a hint, or only by its parent. */
  identity: 'key' | 'hint' | 'none' = 'none';
  /**
   * For a record with no trusted key, the record that holds it. It is a list if it is or was
   * shared.
   */
  parents: ObjectRecord | ObjectRecord[] | undefined = undefined;
  /**
   * The record that this one was merged into. Links may still lead here, so follow them with
   * `resolve`.
   */
  mergedInto: ObjectRecord | undefined = undefined;
  /**
   * The store's memos of this record, or the manager's instances. The records layer never reads it.
   */
  views: unknown = undefined;

  constructor(
    readonly type: NamedType,
    /**
     * The stamp of the reply that first brought it. It applies to each field that is not in
     * `stamps`.
     */
    readonly stamp: Stamp,
    /** The values of the scopes above it, as JSON text; empty for none. */
    readonly scope = '',
  ) {
    this.rawValues = newValues(type);
  }

  get values(): Values {
    if (this.hasPacked) {
      this.hasPacked = false;
      for (const fieldKey in this.rawValues) this.valueAt(fieldKey);
    }
    return this.rawValues as Values;
  }

  get isDeleted(): boolean {
    return this.rawValues[DELETED] === true;
  }

  get isShared(): boolean {
    return Array.isArray(this.parents);
  }

  /** False while only a draft or a watcher has named its key. */
  get isConfirmed(): boolean {
    return this.stamp !== UNKNOWN || !!this.stamps;
  }

  /** One of its `values`. The others stay packed. */
  valueAt(fieldKey: string): Value | undefined {
    const value = this.rawValues[fieldKey];
    return value instanceof Packed ? (this.rawValues[fieldKey] = value.unpack(this)) : value;
  }

  stampOf(fieldKey: string): Stamp {
    return this.stamps?.[fieldKey] ?? this.stamp;
  }

  setStamp(fieldKey: string, stamp: Stamp): void {
    if (stamp !== this.stampOf(fieldKey))
      (this.stamps ??= Object.create(null) as Record<string, Stamp>)[fieldKey] = stamp;
  }

  addParent(parent: ObjectRecord): void {
    const { parents } = this;
    if (Array.isArray(parents)) parents.push(parent);
    else this.parents = parents ? [parents, parent] : parent;
  }

  /** A record with the same values, and no parent yet. */
  copy(): ObjectRecord {
    const copy = new ObjectRecord(this.type, this.stamp, this.scope);
    Object.assign(copy.values, this.values);
    for (const fieldKey in this.stamps) copy.setStamp(fieldKey, this.stampOf(fieldKey));
    copy.identity = this.identity;
    return copy;
  }
}

export function resolve(record: ObjectRecord): ObjectRecord {
  while (record.mergedInto) record = record.mergedInto;
  return record;
}

export function parentsOf({ parents }: ObjectRecord): ObjectRecord[] {
  return [parents ?? []].flat().map(resolve);
}

export function isList(value: unknown): value is readonly Value[] {
  return Array.isArray(value);
}

export function jsonOfLeaf(value: Value | undefined): unknown {
  return value instanceof Leaf ? value.json : value;
}

export function sameValue(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (a instanceof Leaf) return b instanceof Leaf && sameJson(a.json, b.json);
  if (a instanceof ObjectRecord) return b instanceof ObjectRecord && resolve(a) === resolve(b);
  return (
    isList(a) && isList(b) && a.length === b.length && a.every((item, i) => sameValue(item, b[i]))
  );
}

/** Calls `visit` with each record in a value, through its lists, until that gives true. */
export function someRecord(
  value: Value | undefined,
  visit: (record: ObjectRecord) => unknown,
): boolean {
  if (value instanceof ObjectRecord) return visit(resolve(value)) === true;
  return isList(value) && value.some(item => someRecord(item, visit));
}

/** Adds to `records` all that they hold, at any depth, but stops where `follows` is false. */
export function addDescendants(
  records: Set<ObjectRecord>,
  follows: (child: ObjectRecord) => boolean = () => true,
): Set<ObjectRecord> {
  // The loop also reaches what is added while it runs, so a long chain of links needs no stack.
  for (const { values } of records) {
    for (const fieldKey in values)
      someRecord(values[fieldKey], child => follows(child) && records.add(child));
  }
  return records;
}

export function isEdge({ name, fields }: NamedType): boolean {
  return fields.has('node') && /edge$/i.test(name);
}

/** The object that a row of a list stands for: itself, or an edge's node. */
export function nodeOf(row: Value): ObjectRecord | undefined {
  if (!(row instanceof ObjectRecord)) return undefined;
  const node = resolve(row).valueAt('node');
  return resolve(node instanceof ObjectRecord && isEdge(row.type) ? node : row);
}

/** Whether a value is a deleted object, or a connection's edge to one. */
export function isGone(value: Value, valuesOf = confirmedValues): boolean {
  if (!(value instanceof ObjectRecord)) return false;
  return valuesOf(resolve(value))[DELETED] === true || valuesOf(nodeOf(value)!)[DELETED] === true;
}
