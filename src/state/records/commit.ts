// Merges a staged reply into the known records.
//
// 1. Each staged record with a trusted key is matched with the known record for that key. If there
//    is none, the staged record becomes the known one.
// 2. Each is then written field by field. Links to other keyed records are not followed, since step
//    1 has matched those already. A chain of any length therefore needs no recursion.
// 3. An object with no trusted key is *paired* with the object that its field held before: by its
//    id, by its node if it is an edge, or else by its position. If there is nothing to pair it
//    with, the staged record is kept.
// 4. Records with the same hint are compared across parents (hints.ts). If data was marked stale
//    while the reply was in flight, those marks are applied to what the reply brought.
import { Hints } from './hints';
import { differIn } from './keys';
import { hasRaced, isChange, isLater, isStale, type Stamp } from './order';
import { DELETED, isList, Leaf, nodeOf, ObjectRecord, Packed, resolve, sameValue } from './record';
import type { Value } from './record';
import type { Records } from './records';
import { areApart } from './scopes';
import type { Staged } from './stage';
import { noteFor, TOGETHER } from './together';

/**
 * Deeper writes are queued. A reply is as shallow as its selection, but restored hinted records may
 * form a chain of any length.
 */
const MAX_DEPTH = 200;

/** The field that holds the value that is being written. */
interface Link {
  readonly parent: ObjectRecord;
  readonly fieldKey: string;
  /**
   * Set if the object in this field has a newer value that the reply contradicts: that value's
   * stamp.
   */
  overtakenBy?: Stamp;
}

export class Commit {
  /** The reply's values that lost to newer ones. Its links have all the fields that it selected. */
  readonly declined = new Map<ObjectRecord, Map<string, Value>>();
  /** How many objects it has written. */
  count = 0;
  /** Whether the records now hold exactly what the reply said. */
  isExact = true;
  readonly #hints: Hints;
  readonly #putOff: [record: ObjectRecord, staged: ObjectRecord, isRow: boolean][] = [];
  /**
   * The known and the staged record of each object that may have been marked stale while in flight.
   */
  readonly #late: [ObjectRecord, ObjectRecord][] = [];
  #depth = 0;

  constructor(readonly records: Records) {
    this.#hints = new Hints(records);
  }

  /**
   * @param root Receives the fields of the staged roots. Without it, each root is an ordinary
   * object.
   */
  run({ roots, keyed, contested }: Staged, root?: ObjectRecord): this {
    const { index, keys, stale } = this.records;
    for (const row of contested) {
      // Two different rows have this key, so the known values could belong to either. Drop them.
      for (const known of index.matches(row)) this.records.forget(known, row.stamp.write.sent);
      keys.markRepeated(row.type, keys.idOf(row));
    }
    for (const staged of keyed) this.#match(staged);
    for (const staged of keyed) this.#write(resolve(staged), staged, false);
    for (const staged of roots) {
      if (!root && staged.identity === 'hint') this.#hints.added(staged);
      if (root || staged.identity !== 'key') this.#write(root ?? staged, staged, false);
    }
    for (const write of this.#putOff) this.#write(...write);
    for (const [record, staged] of this.#late) stale.catchUp(record, staged);
    this.#hints.compare();
    this.#putOff.length = this.#late.length = 0;
    return this;
  }

  /**
   * Finds the known record for a staged one. If its keys match two known records, they are merged.
   */
  #match(staged: ObjectRecord): void {
    const { index, stale, registry } = this.records;
    const { write } = staged.stamp;
    // Another record with one of these keys becomes stale: the change may have set the key in which
    // they differ, or may apply to the other's scope too.
    const markOther = (other: ObjectRecord): unknown =>
      areApart(staged.scope, other.scope) || stale.markObject(other, write.landed);
    const found = index.matches(staged, isChange(write) ? markOther : undefined);
    if (isChange(write) && registry.scopes.size)
      stale.markInFlight(staged, write.landed, staged.scope);
    if (!found.length) return void index.add(staged);
    for (let i = 1; i < found.length; i++) this.records.merge(found[i]!, found[0]!);
    staged.mergedInto = found[0];
  }

  /**
   * @param isRow Whether `record` was paired only by its index in a list, or is nested in such a
   * row.
   */
  #write(record: ObjectRecord, staged: ObjectRecord, isRow: boolean): void {
    if (this.#depth > MAX_DEPTH) return void this.#putOff.push([record, staged, isRow]);
    this.count++;
    this.#depth++;
    if (this.records.stale.concerns(staged.stamp.write)) this.#late.push([record, staged]);
    if (record === staged) this.#linkChildren(record);
    else this.#writeFields(record, staged, isRow);
    this.#depth--;
  }

  /**
   * Links the children of a new record. Its own values have no older ones to be ordered against.
   */
  #linkChildren(parent: ObjectRecord): void {
    const { rawValues } = parent;
    for (const fieldKey in rawValues) {
      const value = rawValues[fieldKey];
      if (typeof value !== 'object' || !value || value instanceof Leaf) continue;
      // If staleness marks may apply to this reply, unpack its objects, so that they can be marked.
      if (value instanceof Packed && !this.records.stale.concerns(parent.stamp.write))
        value.isLinked = true;
      else rawValues[fieldKey] = this.#linkNew(parent.valueAt(fieldKey)!, parent);
    }
  }

  #linkNew(staged: Value, parent: ObjectRecord): Value {
    if (isList(staged)) {
      // Nothing else holds a staged list, so it needs no copy.
      for (let i = 0; i < staged.length; i++)
        (staged as Value[])[i] = this.#linkNew(staged[i]!, parent);
      return staged;
    }
    if (!(staged instanceof ObjectRecord)) return staged;
    if (staged.identity === 'key') return resolve(staged);
    const { root } = this.records;
    // A payload may hold the query type, as PostGraphile's `query` does.
    if (staged.type === root.type && !staged.scope) return (this.#write(root, staged, false), root);
    const isNew = !staged.parents;
    staged.addParent(parent);
    if (isNew && staged.identity === 'hint') this.#hints.added(staged);
    if (isNew) this.#write(staged, staged, false);
    return staged;
  }

  #writeFields(record: ObjectRecord, staged: ObjectRecord, isRow: boolean): void {
    const { records } = this;
    if (record.isDeleted || (record.identity !== 'none' && record !== records.root)) {
      records.writeExistence(record, !staged.isDeleted, staged.stampOf(DELETED));
      this.isExact &&= !record.isDeleted;
    }
    for (const fieldKey in staged.values) {
      if (fieldKey === DELETED || fieldKey === TOGETHER) continue;
      const stamp = staged.stampOf(fieldKey);
      const link: Link = { parent: record, fieldKey };
      const value = this.#pair(staged.values[fieldKey]!, record.values[fieldKey], link, isRow);
      if (!link.overtakenBy && records.write(record, fieldKey, value, stamp)) continue;
      if (link.overtakenBy && hasRaced(link.overtakenBy, stamp.write))
        records.stale.markField(record, fieldKey);
      this.declined.set(
        record,
        (this.declined.get(record) ?? new Map<string, Value>()).set(fieldKey, value),
      );
      this.isExact = false;
    }
    if (record.identity === 'key') records.index.add(record);
  }

  /**
   * Replaces the staged records in a value with the known records that they pair with. `known` is
   * the field's previous value.
   */
  #pair(staged: Value, known: Value | undefined, link: Link, isRow: boolean): Value {
    if (isList(staged) && isList(known)) {
      const byId = this.#byRowId(known, staged);
      // Rows are paired by index only if the list has kept its length.
      const byPlace = known.length === staged.length ? known : [];
      return staged.map((row, i) => {
        const id = byId && this.#rowId(row);
        return this.#pair(row, id ? byId.get(id) : byPlace[i], link, !id);
      });
    }
    const previous = known instanceof ObjectRecord ? resolve(known) : undefined;
    if (!(staged instanceof ObjectRecord) || staged.identity === 'key' || staged === previous)
      return this.#linkNew(staged, link.parent);
    const { keys } = this.records;
    const id = keys.idOf(staged);
    if (previous?.type !== staged.type || previous.identity === 'key' || id !== keys.idOf(previous))
      return this.#linkNew(staged, link.parent);
    if (id !== undefined) return this.#pairById(previous, staged, link);
    // A link that was selected without its key may lead to another object each time, like a list
    // row.
    return this.#pairByPlace(previous, staged, link, isRow || keys.of(staged.type).length > 0);
  }

  /** What identifies a row that has no key within its list: its edge's node, or its id. */
  #rowId(row: Value): ObjectRecord | string | undefined {
    if (!(row instanceof ObjectRecord) || row.identity === 'key') return undefined;
    const node = nodeOf(row)!;
    const id = node.identity === 'key' ? undefined : this.records.keys.idOf(node);
    return node.identity === 'key' ? node : id === undefined ? id : `${node.type.name} ${id}`;
  }

  /** The known rows by id, or `undefined` if an id occurs twice in either list. */
  #byRowId(known: readonly Value[], staged: readonly Value[]): Map<unknown, Value> | undefined {
    const [before, after] = [known, staged].map(rows => {
      const byId = new Map<unknown, Value>();
      for (const row of rows) {
        const id = this.#rowId(row);
        if (id && byId.size === byId.set(id, row).size) return undefined;
      }
      return byId;
    });
    return after && before;
  }

  /** Under one parent, the same id is the same object. */
  #pairById(
    previous: ObjectRecord,
    staged: ObjectRecord,
    { parent, fieldKey }: Link,
  ): ObjectRecord {
    const isLinkStale = isStale(parent.stampOf(fieldKey));
    return this.#hints.update(previous, staged, parent, isLinkStale, record =>
      this.#write(record, staged, false),
    );
  }

  /**
   * Pairs two objects that have no id. If a value differs, the staged one may be another object, so
   * the old fields that it does not bring are dropped.
   */
  #pairByPlace(previous: ObjectRecord, staged: ObjectRecord, link: Link, isRow: boolean): Value {
    const { records } = this;
    const { values } = previous;
    const isWhole = (record: ObjectRecord, fieldKey: string): boolean =>
      record.values[fieldKey] !== undefined && !record.stampOf(fieldKey).gap;
    const differing = Object.keys(staged.values).filter(
      key =>
        isWhole(previous, key) &&
        isWhole(staged, key) &&
        this.#isOther(values[key]!, staged.values[key]!),
    );
    const newer = [...differing, ...(previous.stamps?.[DELETED] ? [DELETED] : [])].find(
      key => !isLater(previous.stampOf(key), staged.stampOf(key).write),
    );
    if (newer) link.overtakenBy = previous.stampOf(newer);
    if (newer || previous.isShared) return this.#linkNew(staged, link.parent);
    if (differing.length) {
      // An object with no key is never deleted, so this stamp is reused for when it was last
      // replaced.
      previous.setStamp(DELETED, staged.stamp);
      for (const key of Object.keys(values))
        if (key !== '__typename' && !isWhole(staged, key)) records.set(previous, key, undefined);
    }
    const note = isRow ? noteFor(previous, staged) : undefined;
    if (note || values[TOGETHER]) records.set(previous, TOGETHER, note);
    if (note || differing.length) {
      records.observer.replaced(previous);
      records.observer.changing(link.parent, link.fieldKey);
    }
    this.#write(previous, staged, isRow);
    return previous;
  }

  /**
   * Whether two values of a field suggest that their owners are different objects. Lists never do.
   */
  #isOther(known: Value, staged: Value): boolean {
    if (isList(known) || isList(staged)) return false;
    if (!(known instanceof ObjectRecord && staged instanceof ObjectRecord))
      return !sameValue(known, staged);
    if (known.identity === 'key' && staged.identity === 'key') return !sameValue(known, staged);
    const { id } = this.records.keys.identityOf(known.type);
    return known.type !== staged.type || (!!id && differIn(known, staged, id));
  }
}
