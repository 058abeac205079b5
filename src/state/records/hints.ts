// An `id` that is only a hint may identify one object everywhere, like the id of the author under
// every post. It may also identify a different object under each parent, like the option "A" under
// every question. The records find out which as replies arrive:
//
// 1. Parents share one record as long as their objects agree in every field.
// 2. A shared record is never written. The parent that a reply came through gets a copy. If no
//    other parent still links to the old record, the copy is merged back into it.
// 3. When two records with the same hint disagree, the older one becomes stale and is refetched.
// 4. If the refetch returns the same values, they are different objects, and that id is never
//    shared again. A refetch never makes the other record stale, so two watchers cannot keep making
//    each other refetch.
import { hasRaced, isChange, isLater, isStale, isTrusted, justBefore } from './order';
import { isList, ObjectRecord, parentsOf, resolve, sameValue, someRecord } from './record';
import type { Value, Values } from './record';
import type { Records } from './records';

/** The records that step 3 has made stale. */
const awaitingRefetch = new WeakSet<ObjectRecord>();

/** What a reply has done to a hinted record. */
interface Visit {
  /** The reply's version of the record. */
  readonly staged: ObjectRecord;
  /** Whether the record is new, so that nobody holds it yet. */
  readonly isNew: boolean;
  /** Set if the reply is the refetch of step 3: whether it changed the stale values. */
  readonly answer?: 'changed' | 'unchanged';
}

/** The hinted records of one reply. */
export class Hints {
  /** The records in this reply whose hint another record may have too. */
  readonly #visits = new Map<ObjectRecord, Visit>();
  /**
   * The copies that were made of each shared record in step 2, by the staged record that caused
   * each.
   */
  readonly #copies = new Map<ObjectRecord, Map<ObjectRecord, ObjectRecord>>();
  readonly #children = new Map<ObjectRecord, Set<ObjectRecord>>();
  /** The new records that were the first with their hint. */
  readonly #firsts: ObjectRecord[] = [];

  constructor(readonly records: Records) {}

  added(record: ObjectRecord, staged = record, answer?: Visit['answer']): void {
    if (this.records.index.add(record)) this.#visits.set(record, { staged, isNew: true, answer });
    else this.#firsts.push(record);
  }

  /**
   * Returns the record that `parent` should now link to: `known` itself, or a copy if `known` is
   * shared and has to change. It calls `write` on that record if it needs updating.
   */
  update(
    known: ObjectRecord,
    staged: ObjectRecord,
    parent: ObjectRecord,
    isLinkStale: boolean,
    write: (record: ObjectRecord) => void,
  ): ObjectRecord {
    const answer = this.#answerTo(known, staged);
    if (!known.isShared) {
      if (answer) awaitingRefetch.delete(known);
      if (known.identity === 'hint') this.#visits.set(known, { staged, isNew: false, answer });
      write(known);
      return known;
    }
    const isSame = Object.keys(staged.values).every(
      key => isTrusted(known.stampOf(key)) && sameValue(known.values[key], staged.values[key]),
    );
    if (isSame && !isLinkStale && !known.isDeleted) return known;
    const copies = this.#copies.get(known) ?? new Map<ObjectRecord, ObjectRecord>();
    let copy = copies.get(staged);
    const isNew = !copy;
    this.#copies.set(known, copies.set(staged, (copy ??= known.copy())));
    copy.addParent(parent);
    if (isLinkStale) this.records.stale.markObject(copy, justBefore(staged.stamp.write));
    if (!isNew) return copy;
    if (copy.identity === 'hint') this.added(copy, staged, answer);
    write(copy);
    return copy;
  }

  /**
   * Compares the records that have the same hint. It runs once the whole reply has been written.
   */
  compare(): void {
    for (const [known, copies] of this.#copies) {
      const [copy] = copies.values();
      if (!this.#isHeld(known) && this.#isHeld(copy!)) this.#restore(known, copy!);
    }
    this.#children.clear();
    const { index, keys } = this.records;
    const firsts = new Set(this.#visits.size ? this.#firsts : []);
    const done = new Set<ObjectRecord>();
    for (const record of [...this.#visits.keys()]) {
      if (done.has(record) || record.mergedInto) continue;
      const group = index
        .filter(record.type, keys.identityOf(record.type).id!, keys.idOf(record)!)
        .filter(other => other.identity === 'hint' && other.scope === record.scope);
      for (const member of group) {
        done.add(member);
        if (firsts.has(member)) this.#visits.set(member, { staged: member, isNew: true });
      }
      if (group.length < 2) continue;
      if (this.#mayBeOne(group)) this.#share(group);
      else this.#setApart(record, group);
    }
    for (const all of [this.#visits, this.#copies, this.#children]) all.clear();
    this.#firsts.length = 0;
  }

  #answerTo(known: ObjectRecord, staged: ObjectRecord): Visit['answer'] {
    const { write } = staged.stamp;
    if (!awaitingRefetch.has(known) || isChange(write)) return undefined;
    const asked = Object.keys(staged.values).filter(
      key => isStale(known.stampOf(key)) && write.sent > known.stampOf(key).staleAt,
    );
    if (!asked.length) return undefined;
    return asked.some(key => this.#disagree(known.values[key], staged.values[key]))
      ? 'changed'
      : 'unchanged';
  }

  /**
   * Steps 3 and 4. Returns false if the records in the group have proved to be different objects.
   */
  #mayBeOne(group: readonly ObjectRecord[]): boolean {
    const { stale, mutations } = this.records;
    const stagedFor = (record: ObjectRecord): Values | undefined =>
      this.#visits.get(record)?.staged.values;
    const written = new Map<string, ObjectRecord>();
    for (const record of group) for (const key in stagedFor(record)) written.set(key, record);
    for (const [key, record] of written) {
      const { staged, answer } = this.#visits.get(record)!;
      const { write, gap } = staged.stampOf(key);
      const differs = (value: Value | undefined): boolean =>
        this.#disagree(staged.values[key], value);
      // Skip a query's value if a later write has already replaced it.
      if (gap || (!isChange(write) && record.stampOf(key).write.sent > write.sent)) continue;
      for (const other of group) {
        const stamp = other.stampOf(key);
        if (stamp.gap) continue;
        if (differs(stagedFor(other)?.[key])) return false;
        if (
          stagedFor(other)?.[key] !== undefined ||
          !differs(other.values[key]) ||
          !this.#isHeld(other)
        )
          continue;
        const [isRace, isNewer] = [hasRaced(stamp, write), isLater(stamp, write)];
        if (answer && isNewer && !isRace) {
          // A mutation in flight could be the reason why they differ.
          if (answer === 'unchanged' && !isStale(stamp) && !mutations.size) return false;
          continue;
        }
        for (const older of isRace ? [record, other] : isNewer ? [other] : [record]) {
          stale.markField(older, key, isRace ? undefined : Math.max(write.sent, stamp.write.sent));
          awaitingRefetch.add(older);
        }
      }
    }
    return true;
  }

  /**
   * Step 1. A record with unkeyed children is never shared, so that a shallow copy is always
   * enough.
   */
  #share(group: readonly ObjectRecord[]): void {
    const distinct: ObjectRecord[] = [];
    for (const record of group) {
      const keys = Object.keys(record.values);
      const isPlain = (key: string): boolean =>
        isTrusted(record.stampOf(key)) &&
        !someRecord(record.values[key], child => child.identity !== 'key');
      if (!keys.every(isPlain)) continue;
      const isTwin = ({ values }: ObjectRecord): boolean =>
        Object.keys(values).length === keys.length &&
        keys.every(key => sameValue(values[key], record.values[key]));
      const twin = this.#visits.get(record)?.isNew ? distinct.find(isTwin) : undefined;
      if (!twin) distinct.push(record);
      else for (const parent of parentsOf(record)) twin.addParent(parent);
      record.mergedInto = twin;
    }
    this.records.index.remove(group[0]!, () => true);
  }

  #setApart(record: ObjectRecord, group: readonly ObjectRecord[]): void {
    const { index, keys } = this.records;
    keys.markRepeated(record.type, keys.idOf(record));
    for (const member of group) member.identity = 'none';
    index.remove(record, other => other.identity !== 'none');
  }

  /**
   * The end of step 2: merges a copy back. The old record survives, to keep its snapshots and
   * instances.
   */
  #restore(known: ObjectRecord, copy: ObjectRecord): void {
    const { records } = this;
    for (const key of Object.keys({ ...known.values, ...copy.values, ...copy.stamps })) {
      if (!sameValue(known.values[key], copy.values[key]))
        records.set(known, key, copy.values[key]);
      known.setStamp(key, copy.stampOf(key));
      records.observer.trustChanged(known, key);
    }
    known.parents = copy.parents;
    copy.mergedInto = known;
    const visit = this.#visits.get(copy);
    if (visit) this.#visits.set(known, { ...visit, isNew: false });
    if (visit?.answer) awaitingRefetch.delete(known);
  }

  /** Whether a parent still links to `record`. */
  #isHeld(record: ObjectRecord): boolean {
    return parentsOf(record).some(parent => {
      let children = this.#children.get(parent);
      if (!children) {
        this.#children.set(parent, (children = new Set()));
        for (const value of Object.values(parent.values))
          someRecord(value, child => children!.add(child));
      }
      return children.has(record);
    });
  }

  /** Whether two values of a field differ. A field that only one of them has is ignored. */
  #disagree(a: Value | undefined, b: Value | undefined): boolean {
    if (a === undefined || b === undefined || a === b) return false;
    if (isList(a) && isList(b))
      return a.length !== b.length || a.some((item, i) => this.#disagree(item, b[i]));
    if (!(a instanceof ObjectRecord && b instanceof ObjectRecord)) return !sameValue(a, b);
    if (a.identity === 'key' && b.identity === 'key') return resolve(a) !== resolve(b);
    const [one, other] = [a, b].map(record => this.records.keys.idOf(record));
    // Objects with a hint of their own are compared in their own group.
    if (a.type !== b.type || (one !== undefined && other !== undefined))
      return a.type !== b.type || one !== other;
    return Object.keys(a.values).some(key => this.#disagree(a.values[key], b.values[key]));
  }
}
