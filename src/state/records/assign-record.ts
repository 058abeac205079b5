import { LoadError } from '../../core/http/load-errors';
import { redactError } from '../../core/http/redact';
import { assignField } from '../../graphql/results/assign-field';
import type { Instance } from '../../graphql/results/guard-class';
import { roundFractions } from '../../graphql/values/exact-json';
import { isGone, isList, jsonOfLeaf, ObjectRecord, resolve } from './record';
import type { Value, ValueReader } from './record';
import type { FieldShape } from './shapes';

/** The fields as a reply would have held them, which is what a `@Transform` gets as `obj`. */
function jsonOf(record: ObjectRecord, fields: Iterable<FieldShape>, valuesOf: ValueReader): object {
  const pairs = [...fields].map(({ key, fieldKey, position }) => {
    const convert = (value: Value | undefined): unknown => {
      if (isList(value)) return value.filter(item => !isGone(item, valuesOf)).map(convert);
      if (!(value instanceof ObjectRecord)) return roundFractions(jsonOfLeaf(value));
      if (isGone(value, valuesOf)) return null;
      return jsonOf(resolve(value), position!.shapeFor(value.type).fields, valuesOf);
    };
    return [key, convert(valuesOf(record)[fieldKey])];
  });
  return Object.fromEntries(pairs.filter(([, json]) => json !== undefined));
}

/**
 * Assigns the loaded value of one field to an instance of `record` that has the fields `fields`.
 *
 * @throws LoadError if a transform or a setter throws.
 */
export function assignFrom(
  record: ObjectRecord,
  valuesOf: ValueReader,
  instance: Instance,
  fields: Iterable<FieldShape>,
  field: FieldShape,
  loaded: unknown,
): void {
  const object = field.transform && jsonOf(record, fields, valuesOf);
  try {
    assignField(instance, field, loaded, jsonOfLeaf(valuesOf(record)[field.fieldKey]), object);
  } catch (thrown) {
    const cause = redactError(thrown, object ?? jsonOf(record, fields, valuesOf));
    throw new LoadError(String(cause), [record.type.name, field.key], { cause });
  }
}
