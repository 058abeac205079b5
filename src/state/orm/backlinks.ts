// Tracks which records' instances link to each object. A deleted object is removed from those
// links, and an evicted object's record is dropped once nothing links to it.
import { addDescendants, nodeOf, type ObjectRecord, someRecord } from '../records/record';
import type { Records } from '../records/records';

export class Backlinks {
  readonly #holders = new WeakMap<ObjectRecord, Set<ObjectRecord>>();
  /** The records that may be dropped, each with the time of its eviction or of a later write. */
  readonly #evicted = new Map<ObjectRecord, number>();

  constructor(readonly records: Records) {}

  add(record: ObjectRecord, holder: ObjectRecord): void {
    const holders = this.#holders.get(record);
    if (holders) holders.add(holder);
    else this.#holders.set(record, new Set([holder]));
  }

  to(record: ObjectRecord): Iterable<ObjectRecord> {
    return this.#holders.get(record) ?? [];
  }

  /** Drops the links from a record that no instance shows any more, and then the record itself. */
  release(record: ObjectRecord, time: number): void {
    for (const part of addDescendants(new Set([record]), child => child.identity !== 'key')) {
      for (const value of Object.values(part.values)) {
        someRecord(value, child => {
          const node = nodeOf(child)!;
          if (this.#holders.get(node)?.delete(part) && !node.views) this.#evicted.set(node, time);
        });
      }
    }
    this.#evicted.set(record, time);
    this.sweep();
  }

  /**
   * Drops the evicted records. One stays while an older request is in flight, so that the reply
   * cannot bring back older values.
   */
  sweep(): void {
    const { records } = this;
    const [oldest] = records.requests;
    for (const [record, time] of this.#evicted) {
      if (oldest && oldest.sent < time) return;
      this.#evicted.delete(record);
      if (record.views || this.#holders.get(record)?.size) continue;
      const stamps = [record.stamp, ...Object.values(record.stamps ?? {})];
      const latest = Math.max(...stamps.map(stamp => stamp!.write.sent));
      if (oldest && oldest.sent < latest) this.#evicted.set(record, latest);
      else {
        records.index.remove(record);
        records.forget(record);
      }
    }
  }
}
