import type { ObjectRecord } from './record';

/** How the store and the manager hear of what happens to records. */
export interface RecordsObserver {
  /** A field is about to be given another value, or to lose it. */
  changing(record: ObjectRecord, fieldKey: string): void;
  /** A field has become stale, or is no longer stale, while its value stayed the same. */
  trustChanged(record: ObjectRecord, fieldKey: string): void;
  /** A record with no key may stand for another object from now on. */
  replaced(record: ObjectRecord): void;
  /** Two records have turned out to be one. */
  merged(from: ObjectRecord, into: ObjectRecord): void;
}
