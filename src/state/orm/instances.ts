// The mutable view of records: an instance for each object and class, kept up to date in place.
//
// The records report each change as it is made, and `sync` applies those to the instances once a
// whole reply is committed. Sometimes an instance cannot be updated, because a value is stale or a
// link now leads to an object with fewer known fields. Its record is then added to `outdated`, and
// refetch.ts fetches it again.
import type { Instance } from '../../graphql/results/guard-class';
import { assignFrom } from '../records/assign-record';
import type { Commit } from '../records/commit';
import { coversValue, mayBeNull } from '../records/coverage';
import type { Keys } from '../records/keys';
import { ownValue } from '../records/leaves';
import type { RecordsObserver } from '../records/observer';
import { isStale } from '../records/order';
import { confirmedValues, DELETED, isGone, isList, Leaf } from '../records/record';
import { nodeOf, ObjectRecord, resolve, someRecord, type Value } from '../records/record';
import { Records } from '../records/records';
import type { FieldShape, ObjectShape, Position } from '../records/shapes';
import { definitionsOf } from '../repository/class-repositories';
import { Backlinks } from './backlinks';
import { addInstance, instanceFor, instancesOf, removeInstance, Unvisited } from './instance-table';
import { clash, manage, type Managed, managedOf } from './managed';
import { PackedObjects } from './packed-objects';
import { Trackers } from './trackers';
import { UnidentifiedWrites } from './unidentified';
import { widen } from './widen';

/** One round of filling instances. */
export interface Pass {
  /**
   * Set after a reply. Every selected property is then assigned again, unless it has a tracked
   * edit.
   */
  readonly commit?: Pick<Commit, 'declined'>;
  /** Whether the result is of a mutation or an event. Those include even deleted objects. */
  readonly isChange?: boolean;
  readonly rerun?: Managed['rerun'];
}

export class Instances implements RecordsObserver {
  readonly records: Records;
  readonly unidentified: UnidentifiedWrites;
  readonly backlinks: Backlinks;
  readonly trackers = new Trackers();
  readonly outdated = new Set<ObjectRecord>();
  /** A new request must not join one that was sent before this time. */
  earliest: number;
  /** By record, the fields that have changed since the last `sync`. */
  readonly #changed = new Map<ObjectRecord, Set<string>>();
  /** Those records in which a changed field had a value already. */
  readonly #overwritten = new Set<ObjectRecord>();
  /**
   * Links that are still to be set. They are queued, because recursion could overflow on a long
   * chain.
   */
  readonly #queued = new Map<Managed, Set<FieldShape>>();
  #isLazy = false;
  /** Lets links skip the check for deleted objects until there is one. */
  #hasDeletions = false;

  /** @param clearedAt The time of the `clear` that made these instances replace earlier ones. */
  constructor(
    keys: Keys,
    readonly clearedAt = 0,
  ) {
    this.records = new Records(keys, this);
    this.unidentified = new UnidentifiedWrites(keys);
    this.backlinks = new Backlinks(this.records);
    this.earliest = clearedAt;
  }

  /** A request that is made now may join one that was sent after this time. */
  get earliestToJoin(): number {
    return Math.max(this.earliest, this.records.stale.latest.time);
  }

  changing(record: ObjectRecord, fieldKey: string): void {
    if (fieldKey === DELETED) {
      this.#hasDeletions = true;
      for (const holder of this.backlinks.to(record))
        for (const key in holder.values)
          if (someRecord(holder.values[key], row => row === record || nodeOf(row) === record))
            this.changing(holder, key);
    } else if (record.views) {
      this.#changed.set(record, (this.#changed.get(record) ?? new Set<string>()).add(fieldKey));
      if (record.values[fieldKey] !== undefined) this.#overwritten.add(record);
    }
  }

  trustChanged(record: ObjectRecord, fieldKey: string): void {
    if (!this.#isLazy && isStale(record.stampOf(fieldKey))) this.outdated.add(record);
  }

  /** An instance must not turn into another object, so its parent gets a new one. */
  replaced(record: ObjectRecord): void {
    record.views = undefined;
  }

  merged(from: ObjectRecord, into: ObjectRecord): void {
    for (const managed of instancesOf(from)) addInstance(Object.assign(managed, { record: into }));
    for (const fieldKey in into.values) this.changing(into, fieldKey);
  }

  /** Runs `mark`. What it makes stale is not refetched at once, but only by the next `find`. */
  lazily(mark: () => void): void {
    this.#isLazy = true;
    try {
      mark();
    } finally {
      this.#isLazy = false;
    }
  }

  /** Passes what has changed on to the instances that show it. */
  sync(): void {
    const changes = [...this.#changed];
    const pass = {};
    this.#changed.clear();
    for (const [record, fieldKeys] of changes) {
      for (const managed of instancesOf(record, this.#overwritten.delete(record))) {
        for (const field of managed.fields.values()) {
          const value = record.values[field.fieldKey];
          if (!fieldKeys.has(field.fieldKey) && !(field.transform && value !== undefined)) continue;
          if (value !== undefined && coversValue(value, field))
            attempt(() => this.#set(managed, field, value, pass));
          else if (!this.#lacksKey(value)) this.outdated.add(record);
        }
      }
    }
    attempt(() => this.#drain(pass));
  }

  /** Sets a record's links again, now that more may be known of what they lead to. */
  relink(record: ObjectRecord): void {
    for (const fieldKey in record.values) {
      const isLink =
        someRecord(record.values[fieldKey], () => true) || record.values[fieldKey] === null;
      if (isLink) this.changing(record, fieldKey);
    }
  }

  /**
   * The instance of `record` for `shape`. A reply's root gets a new one, which is not kept up to
   * date.
   */
  read(record: ObjectRecord, shape: ObjectShape, pass: Pass): Instance {
    const instance = this.#instanceOf(record, shape, pass, false);
    this.#drain(pass);
    return instance;
  }

  /** Adds `fields` to an instance. A field that clashes with an existing property replaces it. */
  fill(managed: Managed, shape: ObjectShape, pass: Pass, fields = shape.fields): void {
    this.#fill(managed, shape, pass, fields);
    this.#drain(pass);
  }

  /**
   * Sets a property to its record's value, unless an edit protects it. Returns whether there is
   * one.
   */
  setAgain(managed: Managed, key: string): boolean {
    const field = managed.fields.get(key);
    const value = field && managed.record.values[field.fieldKey];
    if (value === undefined || !coversValue(value, field!)) return false;
    const pass = {};
    attempt(() => this.#set(managed, field!, value, pass));
    attempt(() => this.#drain(pass));
    return true;
  }

  #drain(pass: Pass): void {
    try {
      // The loop also reaches the links that are queued while it runs.
      for (const [managed, fields] of this.#queued)
        for (const field of fields) this.#take(managed, field, pass);
    } finally {
      this.#queued.clear();
    }
  }

  /**
   * @param isPart Whether its parent is kept up to date. An object with no key is kept up to date
   * only then, or if its class has a repository.
   */
  #instanceOf(record: ObjectRecord, shape: ObjectShape, pass: Pass, isPart: boolean): Instance {
    const isTracked = !!definitionsOf(shape.cls);
    const isKept = record.identity === 'none' ? isPart || isTracked : record !== this.records.root;
    const known = isKept && record.views ? instanceFor(record, shape) : undefined;
    if (known) {
      if (known.pass !== pass || known.filledAs !== shape)
        this.#fill(known, shape, pass, shape.fields);
      return known.instance;
    }
    const instance = shape.make();
    const { fields } = shape;
    const { rawValues } = record;
    let i = 0;
    for (; i < fields.length; i++) {
      const { key, fieldKey, isPlain } = fields[i]!;
      const value = rawValues[fieldKey];
      if (!isPlain || value === undefined || (typeof value === 'object' && value)) break;
      instance[key] = value;
    }
    if (i === fields.length && record.identity === 'none' && !record.views && !isTracked) {
      if (isKept) record.views = new Unvisited(instance, shape);
      return instance;
    }
    const managed = manage(instance, record, shape, isKept ? pass : undefined);
    managed.rerun = pass.rerun;
    if (isKept) managedOf.set(instance, managed);
    if (isKept) addInstance(managed);
    try {
      for (; i < fields.length; i++) {
        const field = fields[i]!;
        const value = rawValues[field.fieldKey];
        if (typeof value === 'string' && field.isPlain) instance[field.key] = value;
        else if (isKept && value instanceof PackedObjects && value.canShow(field))
          instance[field.key] = value.show();
        else this.#take(managed, field, pass, true);
      }
    } catch (error) {
      removeInstance(managed);
      throw error;
    }
    if (isTracked && isKept) this.trackers.add(managed);
    return instance;
  }

  #fill(managed: Managed, shape: ObjectShape, pass: Pass, fields: readonly FieldShape[]): void {
    Object.assign(managed, { pass, filledAs: shape, rerun: pass.rerun ?? managed.rerun });
    const { record, instance, fields: before } = managed;
    const wanted = fields.map(field => {
      const held = before.get(field.key);
      if (!held || held === field || clash(record, held, field)) return field;
      if (!field.position) return held.isOptional ? field : held;
      const position = held.position!.union(field.position);
      const both = position === held.position ? held : { ...held, position };
      const value = record.values[field.fieldKey];
      // A link that came without its key may lead to another object, so its old selection is
      // dropped.
      return this.#lacksKey(value) && !coversValue(value!, both) ? field : both;
    });
    if (wanted.some(field => field !== before.get(field.key)))
      managed.fields = new Map([...before, ...wanted.map(field => [field.key, field] as const)]);
    wanted.forEach((field, i) => {
      const [own, isNew] = [fields[i]!, field !== before.get(field.key)];
      if (field === own || !field.position) {
        const isWithheld = managed.tracker?.unsettled.includes(field.key);
        if (pass.commit || field.position || field.transform || isNew || isWithheld)
          this.#take(managed, field, pass);
        return;
      }
      // The instance holds more fields of this link than were selected now. New objects need those
      // too.
      const value = record.values[field.fieldKey];
      const isWhole = value !== undefined && coversValue(value, field);
      if (isWhole && field.transform) return this.#take(managed, field, pass);
      const had = instance[field.key];
      this.#take(managed, own, pass);
      if (!isWhole) this.outdated.add(record);
      else if (isNew || instance[field.key] !== had)
        this.#queued.set(managed, (this.#queued.get(managed) ?? new Set<FieldShape>()).add(field));
    });
    if (before !== shape.byKey) widen(instance, shape);
  }

  /** Whether a link leads to an object whose type has a key, which the query did not select. */
  #lacksKey(value: Value | undefined): boolean {
    return someRecord(
      value,
      child => child.identity === 'none' && this.records.keys.of(child.type).length > 0,
    );
  }

  #take(managed: Managed, field: FieldShape, pass: Pass, isNew = false): void {
    const { record } = managed;
    let value = record.valueAt(field.fieldKey);
    const declined = pass.commit?.declined.size
      ? pass.commit.declined.get(record)?.get(field.fieldKey)
      : undefined;
    // A newer link leads to an object that lacks what this selection needs. Show the reply's for now.
    if (declined !== undefined && (value === undefined || !coversValue(value, field))) {
      value = declined;
      this.outdated.add(record);
    }
    if (value !== undefined) this.#set(managed, field, value, pass, isNew);
  }

  #set(managed: Managed, field: FieldShape, value: Value, pass: Pass, isNew = false): void {
    const { instance, record, fields, tracker } = managed;
    const { key, codec, definition } = field;
    let loaded: unknown = value;
    if (!codec) {
      const holder = managed.pass || managedOf.get(instance) === managed ? record : undefined;
      loaded = this.#linked(holder, value, field.position!, pass, mayBeNull(definition.type));
    } else if (value instanceof Leaf) loaded = ownValue(value, definition.type, codec);
    if (isNew && field.isPlain) return void (instance[key] = loaded);
    if (
      tracker?.isProtected(key) &&
      !tracker.withhold(key, previewConverted(managed, field, loaded))
    )
      return;
    // A list stays the same list until its items change, and is never changed in place.
    const had: unknown = !codec && Object.getOwnPropertyDescriptor(instance, key)?.value;
    if (Array.isArray(had) && Array.isArray(loaded) && sameItems(had, loaded)) loaded = had;
    assignFrom(record, confirmedValues, instance, fields.values(), field, loaded);
    tracker?.rebase(key);
    if (tracker && !codec) this.trackers.addParts(managed, [field]);
  }

  /** @param holder The record whose instance has the link, if that is kept up to date. */
  #linked(
    holder: ObjectRecord | undefined,
    value: Value,
    position: Position,
    pass: Pass,
    isNullable: boolean,
  ): unknown {
    const hidesDeleted = this.#hasDeletions && (!!holder || !pass.isChange);
    if (isList(value)) {
      const items: unknown[] = hidesDeleted ? value.filter(row => !isGone(row)) : value.slice();
      for (let i = 0; i < items.length; i++)
        items[i] = this.#linked(holder, items[i] as Value, position, pass, false);
      return items;
    }
    if (!(value instanceof ObjectRecord)) return value;
    const record = resolve(value);
    const shape = position.shapeFor(record.type);
    const node = shape.isFlat ? record : nodeOf(record)!;
    if (holder && node.identity === 'key') this.backlinks.add(node, holder);
    if (isNullable && hidesDeleted && isGone(record)) return null;
    return this.#instanceOf(record, shape, pass, !!holder);
  }
}

/** What a property would hold after its transform or setter, computed on a throwaway instance. */
function previewConverted(managed: Managed, field: FieldShape, loaded: unknown): unknown {
  const { record, fields, filledAs, tracker } = managed;
  if (field.isPlain || !filledAs) return loaded;
  const scratch = filledAs.make();
  assignFrom(record, confirmedValues, scratch, fields.values(), field, loaded);
  return tracker!.read(field.key, scratch);
}

/**
 * Ignores an error from a transform. It is reported to whoever asks for that class, and not to the
 * caller whose reply happened to change the field.
 */
function attempt(set: () => void): void {
  try {
    set();
  } catch {
    // As above.
  }
}

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}
