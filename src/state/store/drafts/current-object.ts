// Builds the object that a draft's callback receives. It includes earlier optimistic updates, and
// unlike a snapshot it is not cached in a memo.
import { SnugqlError } from '../../../core/http/errors';
import type { Instance } from '../../../graphql/results/guard-class';
import { assignFrom } from '../../records/assign-record';
import { isGone, isList, Leaf, ObjectRecord, resolve } from '../../records/record';
import type { Value, ValueReader } from '../../records/record';
import type { ObjectShape, Position } from '../../records/shapes';
import { recordOf } from '../snapshots/memo';

/**
 * Thrown when a callback reads a field that is not loaded. Returning `undefined` would let the
 * callback compute a wrong value, such as `NaN`.
 */
export class NotLoaded extends SnugqlError {}

/**
 * Returns an object with the properties of `shape`, and a getter for each other field of its type.
 *
 * @param onRead Called with each field that is read.
 */
export function currentObject(
  record: ObjectRecord,
  shape: ObjectShape | undefined,
  valuesOf: ValueReader,
  onRead?: (record: ObjectRecord, fieldKey: string) => void,
): Instance {
  const values = valuesOf(record);
  const made = shape?.make() ?? {};
  function load(value: Value, position?: Position): unknown {
    if (isList(value))
      return value.filter(item => !isGone(item, valuesOf)).map(item => load(item, position));
    if (!(value instanceof ObjectRecord)) return value instanceof Leaf ? value.value : value;
    if (isGone(value, valuesOf)) return null;
    return currentObject(resolve(value), position?.shapeFor(value.type), valuesOf, onRead);
  }
  function addGetter(key: string, fieldKey: string): void {
    const get = (): unknown => {
      onRead?.(record, fieldKey);
      const value = values[fieldKey];
      if (value === undefined) throw new NotLoaded(`${record.type.name}.${key} is not loaded.`);
      return load(value);
    };
    Object.defineProperty(made, key, { get, configurable: true });
  }

  for (const field of shape?.fields ?? []) {
    const value = values[field.fieldKey];
    onRead?.(record, field.fieldKey);
    if (value === undefined) addGetter(field.key, field.fieldKey);
    else assignFrom(record, valuesOf, made, shape!.fields, field, load(value, field.position));
  }
  for (const name of ['__typename', ...record.type.fields.keys()])
    if (!shape?.byKey.has(name) && !(shape && name in shape.cls.prototype)) addGetter(name, name);
  recordOf.set(made, record);
  return made;
}
