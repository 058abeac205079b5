// `draft.edit` with a function that computes new values from the current ones, such as
// `issue => ({ votes: issue.votes + 1 })`.
import { tick } from '../../../graphql/operation/tag';
import type { Instance } from '../../../graphql/results/guard-class';
import { DELETED, type ObjectRecord, resolve } from '../../records/record';
import type { Value, ValueReader } from '../../records/record';
import type { ObjectShape } from '../../records/shapes';
import { currentObject, NotLoaded } from './current-object';
import type { FieldEdit } from './field-edits';

/**
 * A field that the function read, with the value that it saw and the confirmed value at the time.
 */
type Input = readonly [ObjectRecord, string, seen: Value | undefined, confirmed: Value | undefined];

export class ComputedEdit {
  readonly madeAt = tick();
  /** The edits from the function's last run. */
  edits: readonly FieldEdit[] = [];
  /** Whether the last run stopped at a field that is not loaded. */
  isBlocked = false;
  #inputs: Input[] = [];

  constructor(
    readonly record: ObjectRecord,
    readonly shape: ObjectShape,
    readonly compute: (object: Instance) => readonly FieldEdit[],
    /** Receives an error that the function throws when it is run again. */
    readonly report: (error: unknown) => void,
  ) {}

  isOutdated(valuesOf: ValueReader): boolean {
    return this.#inputs.some(([record, key, value]) => valuesOf(resolve(record))[key] !== value);
  }

  /** Whether the confirmed value of any field that the function read has changed since. */
  get hasNewData(): boolean {
    return this.#inputs.some(([record, key, , value]) => resolve(record).values[key] !== value);
  }

  run(valuesOf: ValueReader): void {
    const record = resolve(this.record);
    const onRead = (read: ObjectRecord, key: string): void =>
      void this.#inputs.push([read, key, valuesOf(read)[key], read.values[key]]);
    [this.#inputs, this.edits, this.isBlocked] = [[], [], false];
    onRead(record, DELETED);
    if (valuesOf(record)[DELETED]) return;
    try {
      const edits = this.compute(currentObject(record, this.shape, valuesOf, onRead));
      this.edits = edits.map(edit => ({ ...edit, madeAt: this.madeAt }));
    } catch (error) {
      if (!(this.isBlocked = error instanceof NotLoaded)) throw error;
    }
  }
}
