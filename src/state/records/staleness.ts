// Rule 2, staleness: a value that may be out of date is still shown, but `fetch` and `find` do not
// return it from the cache.
//
// Everything that makes data stale ends in `markField`, which puts a time in the field's stamp. The
// field is stale until it has a write that was sent after that time. Marking an object or a
// `Type.field` marks each field that it covers. Such a mark is also remembered, because an older
// reply may still be in flight, with objects and fields that are not known yet. `catchUp` applies
// the remembered marks to that reply.
import { tick } from '../../graphql/operation/tag';
import type { NamedType } from '../../graphql/registry/named-type';
import { now } from '../../platform';
import { fieldNameOf } from './field-keys';
import type { RecordsObserver } from './observer';
import { UNKNOWN, type Write } from './order';
import { addDescendants, DELETED, type ObjectRecord, someRecord } from './record';
import type { RecordIndex } from './record-index';
import { areApart } from './scopes';

/** How many marked keys are remembered. */
const MAX_KEYS = 1000;

/** The name for `markTypes` that covers every type. */
export const EVERYTHING = '*';

/**
 * A remembered mark. If it has a scope, a change in that scope caused it, and it applies only to
 * the object's records in other scopes.
 */
type KeyMark = readonly [time: number, scope?: string];

export class Staleness {
  /** The time of the latest mark, by `tick` and in milliseconds. */
  latest = { time: -1, at: -Infinity };
  /** By `Type.field`, `Type` or `EVERYTHING`. */
  readonly #types = new Map<string, number>();
  /** The marks by `Type key`, where an empty type means any type. The oldest is first. */
  readonly #keys = new Map<string, readonly KeyMark[]>();
  #forgottenUpTo = -1;

  constructor(
    readonly index: RecordIndex,
    readonly root: ObjectRecord,
    readonly observer: RecordsObserver,
  ) {}

  /** Also marks the objects with no key that the field holds, since they are part of its value. */
  markField(record: ObjectRecord, fieldKey: string, time = tick()): void {
    if (!this.#mark(record, fieldKey, time)) return;
    const isPart = (child: ObjectRecord): boolean => child.identity !== 'key' && !child.isShared;
    const parts = new Set<ObjectRecord>();
    someRecord(record.values[fieldKey], child => isPart(child) && parts.add(child));
    for (const part of addDescendants(parts, isPart))
      for (const key in part.values) this.#mark(part, key, time);
  }

  /** Marks all of an object's fields, and whether it exists. */
  markObject(record: ObjectRecord, time = tick()): void {
    for (const fieldKey of [...Object.keys(record.values), DELETED])
      this.markField(record, fieldKey, time);
  }

  /** Marks one of an object's fields whatever its arguments, or with no name the whole object. */
  markNamed(record: ObjectRecord, name: string | undefined, time = tick()): void {
    if (name === undefined) this.markObject(record, time);
    for (const fieldKey in record.values)
      if (fieldNameOf(fieldKey) === name) this.markField(record, fieldKey, time);
    this.markInFlight(record, time);
  }

  /** Marks each object with this key, of `type` or of any type. */
  markKey(text: string, type?: NamedType, time = tick()): void {
    for (const record of this.index.withText(text))
      if (type?.includes(record.type) ?? true) this.markObject(record, time);
    for (const name of type?.possible ?? ['']) this.#remember(`${name} ${text}`, [time]);
  }

  /**
   * Marks an object stale only in the replies that are still in flight. Known values are
   * unaffected.
   */
  markInFlight(record: ObjectRecord, ...mark: KeyMark): void {
    for (const text of this.index.textsOf(record))
      this.#remember(`${record.type.name} ${text}`, mark);
  }

  /** Marks each `Type.field`, whatever its arguments, and all fields of each `Type`. */
  markTypes(names: readonly string[]): void {
    const time = tick();
    for (const name of names) this.#types.set(name, time);
    this.#note(time);
    const records = new Set([this.root]);
    if (names.some(name => name.split('.')[0] !== this.root.type.name))
      addDescendants(new Set([this.root, ...this.index.all()])).forEach(one => records.add(one));
    for (const record of records) {
      for (const fieldKey of [...Object.keys(record.values), DELETED])
        if (this.timeOfType(record.type, fieldKey) === time) this.markField(record, fieldKey, time);
    }
  }

  /** When a field of all objects of `type` was last marked, or -1. */
  timeOfType({ name }: NamedType, fieldKey: string): number {
    if (!this.#types.size) return -1;
    const names = [`${name}.${fieldNameOf(fieldKey)}`, name, EVERYTHING];
    return Math.max(...names.map(one => this.#types.get(one) ?? -1));
  }

  /** Marks or changes up to `time` have been dropped, so no reply from before it can be trusted. */
  forgetUpTo(time: number): void {
    this.#forgottenUpTo = Math.max(this.#forgottenUpTo, time);
    this.#note(time);
  }

  /** Whether `catchUp` may have something to mark in what this write brings. */
  concerns({ kind, sent }: Write): boolean {
    return sent <= this.latest.time || (kind === 'event' && this.#keys.size > 0);
  }

  /** Applies the remembered marks to what a slow reply has written into `record` from `staged`. */
  catchUp(record: ObjectRecord, staged: ObjectRecord): void {
    const texts = this.#keys.size ? this.index.textsOf(record) : [];
    const times = texts
      .flatMap(text => [`${record.type.name} ${text}`, ` ${text}`])
      .flatMap(key => this.#keys.get(key) ?? [])
      .filter(
        ([, scope]) =>
          scope === undefined || (scope !== record.scope && !areApart(scope, record.scope)),
      );
    const ofObject = Math.max(this.#forgottenUpTo, ...times.map(([time]) => time));
    const { kind, sent } = staged.stamp.write;
    // An event has no send time, so however late it arrives, it may describe a time before the
    // mark.
    if (kind === 'event' && record === staged && times.length)
      this.markField(record, DELETED, sent);
    for (const fieldKey of [...Object.keys(staged.values), DELETED]) {
      const { write, staleAt } = record.stampOf(fieldKey);
      const isOwn = write.sent === staged.stampOf(fieldKey).write.sent;
      const time = isOwn ? Math.max(ofObject, this.timeOfType(record.type, fieldKey)) : -1;
      this.markField(record, fieldKey, Math.max(time, staleAt));
    }
  }

  #mark(record: ObjectRecord, fieldKey: string, time: number): boolean {
    const stamp = record.stampOf(fieldKey);
    const canBeStale =
      fieldKey === DELETED
        ? record.identity !== 'none' && record !== this.root
        : fieldKey[0] !== '@' && !this.index.keys.isKeyField(record.type, fieldKey);
    if (stamp.write.sent > time || stamp === UNKNOWN || !canBeStale) return false;
    if (stamp.staleAt < time) record.setStamp(fieldKey, { ...stamp, staleAt: time });
    this.#note(time);
    this.observer.trustChanged(record, fieldKey);
    return true;
  }

  #remember(key: string, mark: KeyMark): void {
    const keys = this.#keys;
    const others = keys.get(key)?.filter(([time, scope]) => scope !== mark[1] || time > mark[0]);
    keys.delete(key);
    keys.set(key, [...(others ?? []), mark]);
    this.#note(mark[0]);
    if (keys.size <= MAX_KEYS) return;
    const [oldest, marks] = keys.entries().next().value!;
    keys.delete(oldest);
    for (const [time] of marks) this.forgetUpTo(time);
  }

  #note(time: number): void {
    if (time > this.latest.time) this.latest = { time, at: now() };
  }
}
