// Whether records have all that a selection needs.
import type { TypeRef } from '../../graphql/registry/introspection';
import { nullable } from '../../graphql/registry/type-ref';
import { confirmedValues, isGone, isList, ObjectRecord, resolve, type Value } from './record';
import type { FieldShape } from './shapes';
import { cameTogether } from './together';

/** Decides whether a field's value is acceptable, such as by whether it is stale. */
export type Test = (record: ObjectRecord, field: FieldShape) => boolean;

export function mayBeNull(ref: TypeRef): boolean {
  return nullable(ref) === ref;
}

/**
 * Whether `record` and the records below it have a value for each selected field. Optional fields
 * may be missing only if there is no `test`.
 */
export function covers(
  record: ObjectRecord,
  fields: readonly FieldShape[],
  test?: Test,
  valuesOf = confirmedValues,
): boolean {
  const values = valuesOf(record);
  return (
    cameTogether(record, fields) &&
    fields.every(field => {
      const value = values[field.fieldKey];
      if (value === undefined) return !test && field.isOptional;
      return (!test || test(record, field)) && coversValue(value, field, test, valuesOf);
    })
  );
}

export function coversValue(
  value: Value,
  { position, definition }: FieldShape,
  test?: Test,
  valuesOf = confirmedValues,
): boolean {
  const visit = (item: Value, isInList: boolean): boolean => {
    if (isList(item)) return item.every(inner => visit(inner, true));
    if (!(item instanceof ObjectRecord)) return true;
    if (isGone(item, valuesOf)) return isInList || mayBeNull(definition.type);
    return covers(resolve(item), position!.shapeFor(item.type).fields, test, valuesOf);
  };
  return !position || visit(value, false);
}
