// Answers a query such as `issue(id:)` from the cache, with an object that another query loaded.
//
// That is safe only for Relay's `node`, and for a root field that a class declares as its `finder`.
// The field is linked to the object as if it had been fetched when the object was last seen.
import { isNode, type Key, nodeField } from '../../graphql/registry/implied-keys';
import { isRequired } from '../../graphql/registry/type-ref';
import { covers } from '../records/coverage';
import { keyOf, keyText } from '../records/keys';
import { newStamp } from '../records/order';
import { DELETED, type ObjectRecord } from '../records/record';
import type { Records } from '../records/records';
import { innerScope } from '../records/scopes';
import type { FieldShape } from '../records/shapes';
import { holdsList } from './lists/list-path';
import type { Memo } from './snapshots/memo';

/** Links a query's missing root fields to cached objects. Returns whether it linked any. */
export function linkFoundObjects(records: Records, { record: root, shape }: Memo): boolean {
  let hasLinked = false;
  for (const field of shape.fields) {
    const { fieldKey, position } = field;
    const found = root.values[fieldKey] === undefined && position && find(records, field);
    if (!found || !covers(found, position.shapeFor(found.type).fields)) continue;
    const stamp = newStamp({ ...found.stampOf(DELETED).write, kind: 'query' });
    records.write(root, fieldKey, found, stamp);
    records.stale.markField(root, fieldKey, records.stale.timeOfType(root.type, fieldKey));
    hasLinked = true;
  }
  return hasLinked;
}

function find(records: Records, field: FieldShape): ObjectRecord | undefined {
  const { registry, keys, index } = records;
  const { name, values, scope = {}, context, directives } = field.node;
  const given = Object.keys(values).filter(arg => !(arg in scope));
  if (!given.length || holdsList(field) || context || directives.length) return undefined;
  const candidates =
    name === 'node' && given.length === 1
      ? byNodeId(records, keyText([values[given[0]!]]))
      : [...field.type.possible].flatMap(typeName => {
          const type = registry.find(typeName);
          const key = type && keys.keyOfFinder(type, name);
          const args = key?.length === given.length ? argumentsFor(field, key) : [];
          if (!args.length || !args.every(arg => given.includes(arg))) return [];
          return index.filter(type!, key!, keyText(args.map(arg => values[arg])));
        });
  const own = innerScope('', field.node.scope);
  const [only, other] = candidates.filter(one => one.scope === own && one.isConfirmed);
  return only && !other && !only.isDeleted ? only : undefined;
}

function byNodeId({ registry, index }: Records, text: string): ObjectRecord[] {
  const hasIt = (record: ObjectRecord): boolean =>
    isNode(registry, record.type) && keyOf(record, [nodeField(registry, record.type)!]) === text;
  return [...new Set(index.withText(text))].filter(hasIt);
}

/** The finder's argument for each key field. A sole argument need not have the field's name. */
function argumentsFor({ definition }: FieldShape, key: Key): readonly string[] {
  const required = definition.args!.filter(isRequired);
  const all = required.length ? required : definition.args!;
  return key.length === 1 && all.length === 1 ? [all[0]!.name] : key;
}
