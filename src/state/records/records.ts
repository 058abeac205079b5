// The normalized data: objects by type and key, and their values by field and arguments.
//
// A reply comes in through reply.ts. stage.ts turns it into records of its own, and commit.ts finds
// the known record for each. Every value then passes through `write` below, which decides whether
// it is newer (order.ts), and marks the field stale if that is unclear (staleness.ts).
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf } from '../../graphql/registry/type-ref';
import { sameJson } from '../../graphql/values/json-value';
import { codecOf } from '../../graphql/values/leaf-codec';
import { fieldNameOf } from './field-keys';
import type { Key } from '../../graphql/registry/implied-keys';
import { type Keys, keyText } from './keys';
import { toLeaf } from './leaves';
import type { RecordsObserver } from './observer';
import {
  hasRaced,
  isChange,
  isLater,
  isStale,
  isTrusted,
  justBefore,
  newStamp,
  nextStamp,
  UNKNOWN,
} from './order';
import type { Stamp, Write } from './order';
import type { Reach } from './reach';
import {
  DELETED,
  isList,
  jsonOfLeaf,
  ObjectRecord,
  parentsOf,
  sameValue,
  type Value,
} from './record';
import { RecordIndex } from './record-index';
import { warnOfScope } from './scopes';
import { lastSetBy, showsRaced } from './shown-value';
import { Staleness } from './staleness';

export class Records {
  readonly registry: Registry;
  readonly index: RecordIndex;
  /** The record of the query type. */
  readonly root: ObjectRecord;
  readonly stale: Staleness;
  /** The requests that are on the wire, the oldest first. */
  readonly requests = new Set<{ readonly sent: number }>();
  /** The mutations that have been sent, and whose replies have not landed. */
  readonly mutations = new Set<Reach>();
  readonly #warnedScopes = new Set<string>();

  constructor(
    readonly keys: Keys,
    readonly observer: RecordsObserver,
  ) {
    this.registry = keys.registry;
    this.index = new RecordIndex(keys);
    this.root = new ObjectRecord(this.registry.root('query'), UNKNOWN);
    this.root.identity = 'key';
    this.stale = new Staleness(this.index, this.root, observer);
  }

  /** Sets or drops a value unconditionally, without applying the rule of order. */
  set(record: ObjectRecord, fieldKey: string, value: Value | undefined): void {
    this.observer.changing(record, fieldKey);
    if (value === undefined) delete record.values[fieldKey];
    else record.values[fieldKey] = value;
  }

  /**
   * Writes a value if the rule of order allows it. Returns whether the field now has that value.
   */
  write(record: ObjectRecord, fieldKey: string, value: Value, incoming: Stamp): boolean {
    const known = record.values[fieldKey];
    const before = record.stampOf(fieldKey);
    if (known === undefined || before.gap || incoming.gap)
      return this.#writeAroundGap(record, fieldKey, value, incoming);
    const { write } = incoming;
    const differs = !sameValue(known, value);
    const isInDoubt = differs && hasRaced(before, write);
    const isShown = isInDoubt
      ? showsRaced(known, before, value, write, this.mutations)
      : !differs || isLater(before, write);
    let stamp = nextStamp(before, incoming);
    if (this.mutations.size || write.kind === 'mutation') {
      const lastSet = isShown ? lastSetBy(known, before, value, write) : before.lastSet;
      if (lastSet !== stamp.lastSet) stamp = { ...stamp, lastSet };
    }
    // Restored data that agrees with the store shows that the value was still true then.
    if (write.foreign && !differs && write.fetchedAt > stamp.write.fetchedAt)
      stamp = { ...stamp, write: { ...stamp.write, fetchedAt: write.fetchedAt } };
    if (differs && write.likelyScopes) {
      const field = `${record.type.name}.${fieldNameOf(fieldKey)}`;
      warnOfScope(field, write, before.write, this.#warnedScopes);
    }
    if (differs && isShown) this.set(record, fieldKey, value);
    this.#restamp(record, fieldKey, stamp);
    if (isInDoubt) this.stale.markField(record, fieldKey);
    return isShown;
  }

  /** Writes a value that did not come from the server. A field that is old or stale stays so. */
  edit(record: ObjectRecord, fieldKey: string, value: Value, write: Write): void {
    const before = record.stampOf(fieldKey);
    const isKnown = record.values[fieldKey] !== undefined && before !== UNKNOWN;
    const { fetchedAt } = isKnown ? before.write : write;
    this.write(record, fieldKey, value, newStamp({ ...write, fetchedAt }));
    if (isKnown && isStale(before)) this.stale.markField(record, fieldKey);
  }

  /**
   * Changes a list's rows, but keeps its stamp's `write`, so that it is ordered as it was before.
   */
  amend(record: ObjectRecord, fieldKey: string, value: Value, gap?: Stamp['gap']): void {
    const before = record.stampOf(fieldKey);
    this.set(record, fieldKey, value);
    // A nonzero `changeLanded` protects the change from restored data. 1 is too early to race with
    // anything.
    record.setStamp(fieldKey, {
      ...before,
      changeLanded: before.changeLanded || 1,
      gap: gap ?? before.gap,
    });
  }

  /** Writes whether an object exists, by the same rule of order as for a field. */
  writeExistence(record: ObjectRecord, exists: boolean, incoming: Stamp): void {
    const before = record.stampOf(DELETED);
    const { write } = incoming;
    let stamp = nextStamp(before, incoming);
    // An event may describe the past, so it does not prove that an object still exists.
    if (exists && write.kind === 'event' && isStale(before))
      stamp = { ...stamp, staleAt: stamp.write.sent };
    // The reply that mentioned this object came with a draft that deletes it, so it needs no
    // refetch.
    if (!exists && before.staleAt === write.landed) stamp = { ...stamp, staleAt: -1 };
    this.#restamp(record, DELETED, stamp);
    if (record.isDeleted !== exists) return;

    const isRace = hasRaced(before, write);
    // A mutation or an event may return an object only to say that it has been deleted.
    const isMention =
      exists && (write.kind === 'event' || (isChange(write) && !!before.changeLanded));
    const isShown = isRace
      ? isChange(write) && !isMention
      : isLater(before, write) && !(exists && write.kind === 'event');
    if (isShown && exists) {
      // A new object with the key of a deleted one must not inherit the old one's fields.
      this.forget(record, before.write.sent);
      this.stale.markInFlight(record, Math.min(before.write.sent, justBefore(write)));
    }
    if (isShown) this.set(record, DELETED, exists ? undefined : true);
    if (isRace) this.stale.markField(record, DELETED);
    else if (isMention) this.stale.markField(record, DELETED, write.landed);
  }

  /** Drops the fields that were written before `time`, except the key fields. */
  forget(record: ObjectRecord, time = Infinity): void {
    for (const fieldKey of Object.keys(record.values)) {
      const isOld = fieldKey !== DELETED && record.stampOf(fieldKey).write.sent < time;
      if (isOld && !this.keys.isKeyField(record.type, fieldKey))
        this.set(record, fieldKey, undefined);
    }
  }

  /** Merges two records that have turned out to be the same object. */
  merge(from: ObjectRecord, into: ObjectRecord): void {
    from.mergedInto = into;
    for (const fieldKey of new Set([DELETED, ...Object.keys(from.values)])) {
      const stamp = from.stampOf(fieldKey);
      if (fieldKey === DELETED) this.writeExistence(into, !from.isDeleted, stamp);
      else this.write(into, fieldKey, from.values[fieldKey]!, stamp);
      this.stale.markField(into, fieldKey, stamp.staleAt);
    }
    this.observer.merged(from, into);
  }

  /** The record for a trusted key, which holds just that key if nothing was known of it. */
  recordFor(type: NamedType, key: Key, parts: readonly unknown[], scope = ''): ObjectRecord {
    const known = this.index.get(type, key, keyText(parts), scope);
    if (known) return known;
    const record = new ObjectRecord(type, UNKNOWN, scope);
    key.forEach((name, i) => {
      const ref = type.fields.get(name)!.type;
      const codec = codecOf(this.registry, this.registry.type(nameOf(ref)));
      record.values[name] = toLeaf(parts[i], ref, codec, true);
    });
    record.identity = 'key';
    this.index.add(record);
    return record;
  }

  /**
   * Whether a mutation in flight may change `record`, so that it is too early to refetch it. If so,
   * `later` is called when that mutation has ended.
   */
  isAboutToChange(record: ObjectRecord, later: () => void): boolean {
    while (record.identity === 'none' && parentsOf(record)[0]) record = parentsOf(record)[0]!;
    const texts = this.index.textsOf(record);
    for (const mutation of this.mutations)
      if (mutation.includes(record.type, texts)) return !!mutation.waiting.add(later);
    return false;
  }

  #restamp(record: ObjectRecord, fieldKey: string, stamp: Stamp): void {
    const wasTrusted = isTrusted(record.stampOf(fieldKey));
    record.setStamp(fieldKey, stamp);
    if (wasTrusted !== isTrusted(stamp)) this.observer.trustChanged(record, fieldKey);
  }

  /**
   * `write` for when the old value is missing, or either value is incomplete. A complete value
   * always replaces an incomplete one. A failed value replaces a complete one only if it is newer
   * and contradicts it.
   */
  #writeAroundGap(record: ObjectRecord, fieldKey: string, value: Value, incoming: Stamp): boolean {
    const known = record.values[fieldKey];
    const before = known === undefined ? UNKNOWN : record.stampOf(fieldKey);
    const { write, gap } = incoming;
    const isNews =
      !!gap && known !== undefined && isLater(before, write) && !fits(value, known, gap);
    const isShown =
      known === undefined ||
      !gap ||
      (before.gap ? isLater(before, write) : isNews && gap === 'failed');
    const staleAt = Math.max(incoming.staleAt, isNews ? justBefore(write) : -1);
    if (isShown) {
      if (!sameValue(known, value)) this.set(record, fieldKey, value);
      const carried = Math.max(before.staleAt, staleAt);
      this.#restamp(record, fieldKey, carried < 0 ? incoming : { ...incoming, staleAt: carried });
    }
    this.stale.markField(record, fieldKey, staleAt);
    return isShown;
  }
}

/** Whether an incomplete value agrees with a complete one, as far as it goes. */
function fits(partial: Value, whole: Value, gap: Stamp['gap']): boolean {
  const agree = (a: unknown, b: unknown): boolean => {
    if (!isList(a) || !isList(b))
      return a === null || (a instanceof ObjectRecord ? sameValue(a, b as Value) : sameJson(a, b));
    return (
      (gap === 'streaming' || a.length === b.length) && a.every((item, i) => agree(item, b[i]))
    );
  };
  return agree(jsonOfLeaf(partial), jsonOfLeaf(whole));
}
