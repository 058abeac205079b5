import { type ObjectRecord, resolve, type Value } from '../../records/record';
import type { ValueReader, Values } from '../../records/record';

export interface FieldEdit {
  readonly record: ObjectRecord;
  readonly fieldKey: string;
  readonly value: Value;
  /** A tick. Of two optimistic edits to one field, the later is shown. */
  readonly madeAt: number;
}

/** Reads the values of `beneath` with `edits` on top of them. */
export function withEdits(beneath: ValueReader, edits: readonly FieldEdit[]): ValueReader {
  return record => {
    const values = Object.create(beneath(record)) as Values;
    for (const edit of edits)
      if (resolve(edit.record) === record) values[edit.fieldKey] = edit.value;
    return values;
  };
}
