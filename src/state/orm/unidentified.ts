// Tracks replies whose objects could not be identified. The manager sends queries as they are
// written, so a reply may hold an object without its key, or with another key than the manager
// knows it by. Such a reply could be about any object of that type for which the reply's keys are
// unknown. `find` therefore does not return those objects' older values from the cache.
import type { NamedType } from '../../graphql/registry/named-type';
import type { Key } from '../../graphql/registry/implied-keys';
import { keyOf, type Keys } from '../records/keys';
import { isChange, type Write } from '../records/order';
import type { ObjectRecord } from '../records/record';
import type { Position } from '../records/shapes';

export class UnidentifiedWrites {
  /** For each `Type.fieldKey`, by the keys that came with it: when the latest such reply was sent. */
  readonly #latest = new Map<string, Map<string, { keys: readonly Key[]; sent: number }>>();

  constructor(readonly keys: Keys) {}

  /**
   * @param isSubject Whether the objects at `position` have just been changed. They then count even
   * if no key was selected.
   */
  note(position: Position, write: Write, isSubject = isChange(write)): void {
    for (const { type, fields, fieldKeys } of position.shapes) {
      const all = this.keys.of(type);
      const keys = all.filter(key => key.every(name => fieldKeys.has(name)));
      const counts = keys.length || (isSubject && all.length);
      for (const { fieldKey, position: below } of fields) {
        if (counts && !this.keys.isKeyField(type, fieldKey))
          this.#add(type, fieldKey, keys, write.sent);
        if (below) this.note(below, write, isSubject && !all.length);
      }
    }
  }

  /** Whether a later reply may have been about this field of this object. */
  mayCover(record: ObjectRecord, fieldKey: string): boolean {
    const { write } = record.stampOf(fieldKey);
    for (const { keys, sent } of this.#latest.get(`${record.type.name}.${fieldKey}`)?.values() ??
      [])
      if (sent > write.sent && !keys.some(key => keyOf(record, key) !== undefined)) return true;
    return false;
  }

  #add(type: NamedType, fieldKey: string, keys: readonly Key[], sent: number): void {
    const name = `${type.name}.${fieldKey}`;
    const writes = this.#latest.get(name) ?? new Map();
    if ((writes.get(keys.join(' '))?.sent ?? 0) < sent)
      this.#latest.set(name, writes.set(keys.join(' '), { keys, sent }));
  }
}
