// What an edited property would hold if it had not been edited. A tracker keeps only a fingerprint
// of that, and an edit in place has changed the old object, so the value is loaded from the record.
import type { Instance } from '../../graphql/results/guard-class';
import { assignFrom } from '../records/assign-record';
import { ownValue } from '../records/leaves';
import {
  confirmedValues,
  isList,
  Leaf,
  ObjectRecord,
  resolve,
  type Value,
} from '../records/record';
import type { FieldShape, ObjectShape } from '../records/shapes';
import type { Managed } from './managed';

/** The server's latest known value, as a copy that no manager holds, or `undefined` if none is known. */
export function oldValue({ instance, record, fields, filledAs }: Managed, key: string): unknown {
  // A setter may keep the new value under another name, where a copy of the instance would have it
  // too. Returning the present value says that nothing can be compared.
  if (!Object.getOwnPropertyDescriptor(instance, key)?.writable) return instance[key];
  const field = fields.get(key);
  if (!field || record.values[field.fieldKey] === undefined) return undefined;
  if (field.isPlain) return load(record.values[field.fieldKey]!, field);
  return filledAs ? copyOf(record, filledAs, [field], [...fields.values()])[key] : instance[key];
}

function load(value: Value, field: FieldShape): unknown {
  if (value instanceof Leaf) return ownValue(value, field.definition.type, field.codec!);
  if (isList(value)) return value.map(item => load(item, field));
  if (!(value instanceof ObjectRecord)) return value;
  return copyOf(resolve(value), field.position!.shapeFor(value.type));
}

/** @param all The fields that a `@Transform` can see. */
function copyOf(
  record: ObjectRecord,
  shape: ObjectShape,
  fields = shape.fields,
  all = fields,
): Instance {
  const copy = shape.make();
  for (const field of fields) {
    const value = record.values[field.fieldKey];
    if (value !== undefined)
      assignFrom(record, confirmedValues, copy, all, field, load(value, field));
  }
  return copy;
}
