// Finds a list in a query, by the dotted path of result keys that a user gives.
import { UsageError } from '../../../core/http/errors';
import { didYouMean } from '../../../core/http/suggest';
import { nullable } from '../../../graphql/registry/type-ref';
import type { BoundTree } from '../../records/bind';
import { confirmedValues, ObjectRecord, resolve } from '../../records/record';
import type { FieldShape, ObjectShape, Position } from '../../records/shapes';

const ROWS = /^(nodes|edges|items)$/;

export function holdsList({ definition }: FieldShape): boolean {
  return !!nullable(definition.type).ofType;
}

/** The fields of a position, whichever object type it turns out to be. */
export function fieldsAt(position: Position): FieldShape[] {
  const { type, owner } = position;
  return [...type.possible].flatMap(name => position.shapeFor(owner.registry.type(name)).fields);
}

/** The fields that lead to the list which `path` means. The path may end at a connection. */
export function fieldsTo(top: Position, path: string): FieldShape[] {
  const fail = (problem: string): never => {
    throw new UsageError(`The path "${path}" leads to no list of objects: ${problem}`);
  };
  const way: FieldShape[] = [];
  for (const key of String(path).split('.')) {
    const last = way.at(-1);
    if (last && (!last.position || holdsList(last))) fail(`"${last.key}" is not one object.`);
    const fields = fieldsAt(last?.position ?? top);
    const known = fields.map(one => one.key);
    way.push(
      fields[known.indexOf(key)] ?? fail(`"${key}" is not selected.${didYouMean(key, known)}`),
    );
  }
  const end = way.at(-1)!;
  if (!end.position) fail(`"${end.key}" has no fields.`);
  if (holdsList(end)) return way;
  const rows = rowsField(end.position!);
  return rows ? [...way, rows] : fail('end it at the one that you mean.');
}

/** The field that holds a connection's rows, unless that is ambiguous. */
export function rowsField(connection: Position): FieldShape | undefined {
  const lists = fieldsAt(connection).filter(one => one.position && holdsList(one));
  return lists.find(one => ROWS.test(one.definition.name)) ?? (lists[1] ? undefined : lists[0]);
}

/** The record that holds the value at `keys`, with its shape. */
export function holderAt(
  root: ObjectRecord,
  top: Position,
  keys: readonly string[],
  valuesOf = confirmedValues,
): [ObjectRecord, ObjectShape] | undefined {
  let [record, shape] = [root, top.shapeFor(root.type)];
  for (const key of keys.slice(0, -1)) {
    const field = shape.byKey.get(key);
    const value = field && valuesOf(record)[field.fieldKey];
    if (!(value instanceof ObjectRecord) || !field?.position) return undefined;
    record = resolve(value);
    shape = field.position.shapeFor(record.type);
  }
  return [record, shape];
}

/** Whether a field of this name is selected anywhere at or below `position`. */
export function selectsName({ branches }: Position, name: string): boolean {
  const has = (tree: BoundTree): boolean =>
    tree.some(node => (node.kind === 'field' && node.name === name) || has(node.selection ?? []));
  return branches.some(({ tree }) => has(tree));
}
