// Finds every list that a store has of one field, whatever its arguments and whoever has selected it.
import { idOf } from '../../../graphql/operation/loader-cache';
import type { NamedType } from '../../../graphql/registry/named-type';
import { fieldNameOf } from '../../records/field-keys';
import { addDescendants, ObjectRecord, resolve, someRecord } from '../../records/record';
import type { Records } from '../../records/records';
import type { FieldShape, ObjectShape, Position } from '../../records/shapes';
import type { Source } from '../requests/source';
import { holdsList, rowsField, selectsName } from './list-path';
import type { ListTarget } from './list-edit';

/** A query or an object that the store watches or keeps cached. */
export interface Reader {
  readonly record: ObjectRecord;
  readonly position: Position;
  readonly source?: Source;
  /** Set for a query whose request is in flight. */
  readonly busy?: { invalidate(): void } | undefined;
}

/** One path to a list: the fields that lead from a record to its rows. */
export interface ListPlace {
  readonly target: ListTarget;
  readonly way: readonly FieldShape[];
}

/** The field with one set of arguments, on one object. */
export interface Variant {
  readonly owner: ObjectRecord;
  readonly field: FieldShape;
  /** Empty if no rows are selected, as with `issues { totalCount }`. */
  readonly places: ListPlace[];
}

export interface Variants {
  readonly found: Variant[];
  /** Lists that no known query selects, such as restored ones, by record and field key. */
  readonly unselected: [ObjectRecord, string][];
  /** The queries in flight whose replies may bring more such lists. */
  readonly inFlight: { invalidate(): void }[];
}

export function findVariants(
  records: Records,
  readers: readonly Reader[],
  types: readonly NamedType[],
  name: string,
): Variants {
  const found = new Map<string, Variant>();
  const inFlight: Variants['inFlight'] = [];
  const idIn = (owner: ObjectRecord, fieldKey: string): string => `${idOf(owner)} ${fieldKey}`;

  /** @param from Where `way` starts: the reader itself, or the nearest list row above `record`. */
  function visit(
    reader: Reader,
    from: Reader,
    record: ObjectRecord,
    shape: ObjectShape,
    way: FieldShape[],
  ): void {
    for (const field of shape.fields) {
      const { position, fieldKey } = field;
      const value = record.values[fieldKey];
      if (!position) continue;
      const isVariant = field.definition.name === name && types.includes(record.type);
      if (isVariant && (value !== undefined || reader.busy)) {
        const id = idIn(record, fieldKey);
        if (!found.has(id)) found.set(id, { owner: record, field, places: [] });
        const rows = holdsList(field) ? field : rowsField(position);
        if (rows) found.get(id)!.places.push(placeOf(from, [...new Set([...way, field, rows])]));
      }
      if (!selectsName(position, name)) continue;
      if (reader.busy && (value === undefined || holdsList(field))) inFlight.push(reader.busy);
      someRecord(value, child => {
        const inner = position.shapeFor(child.type);
        if (value instanceof ObjectRecord) visit(reader, from, child, inner, [...way, field]);
        else visit(reader, { record: child, position }, child, inner, []);
      });
    }
  }
  for (const reader of readers) {
    const record = resolve(reader.record);
    if (selectsName(reader.position, name))
      visit(reader, reader, record, reader.position.shapeFor(record.type), []);
  }

  const unselected = ownersOf(records, types).flatMap(owner =>
    Object.keys(owner.values)
      .filter(key => fieldNameOf(key) === name && !found.has(idIn(owner, key)))
      .map((key): [ObjectRecord, string] => [owner, key]),
  );
  return { found: [...found.values()], unselected, inFlight };
}

export function placeOf(
  { record, position, source }: Reader,
  way: readonly FieldShape[],
): ListPlace {
  const keys = way.map(field => field.key);
  const id = `${keys.join('.')} ${source?.key ?? `${idOf(record)} ${position.signature}`}`;
  return { target: { id, record, position, source, keys }, way };
}

function ownersOf({ root, keys, index }: Records, types: readonly NamedType[]): ObjectRecord[] {
  return types.flatMap(type => {
    if (type === root.type) return [root];
    if (keys.of(type).length) return [...index.all(type)];
    return [...addDescendants(new Set([root, ...index.all()]))].filter(one => one.type === type);
  });
}
