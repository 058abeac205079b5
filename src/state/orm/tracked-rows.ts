// Makes sure that a row is tracked at the moment when a loop is given it.
//
// A page's instances are all made when its reply lands. If the loop calls `clear` or `evict` before
// it reaches one, no flush would see an edit to that instance. So the row's values are copied to the
// manager's present records, and the loop gets an instance of those. The copies are stale, so that
// the next `find` still asks the server.
import { tick } from '../../graphql/operation/tag';
import type { Instance } from '../../graphql/results/guard-class';
import { covers } from '../records/coverage';
import { keyOf } from '../records/keys';
import { isList, jsonOfLeaf, ObjectRecord, resolve, type Value } from '../records/record';
import type { FieldShape } from '../records/shapes';
import { definitionsOf } from '../repository/class-repositories';
import type { Manager } from './execute-managed';
import type { Instances } from './instances';
import { adopt } from './locate';
import { managedOf } from './managed';
import { dropEdits } from './removed';

/** Has a connection's iterator yield tracked rows. It is changed in place, so it keeps its `cursor`. */
export function trackRows(manager: Manager, walk: AsyncIterator<unknown>): unknown {
  const next = walk.next.bind(walk);
  walk.next = async () => {
    const step = await next();
    if (!isForgotten(manager, step.value)) return step;
    return { done: false, value: await restore(manager, step.value as Instance) };
  };
  return walk;
}

/** Whether a row, or an entity selected in it, has a repository and is no longer tracked. */
export function isForgotten(manager: Manager, row: unknown): boolean {
  const { trackers } = manager.instances();
  function visit(value: unknown, via?: FieldShape): boolean {
    if (Array.isArray(value)) return value.some(item => visit(item, via));
    const managed = typeof value === 'object' && value && managedOf.get(value);
    if (!managed) return false;
    if (definitionsOf(managed.cls) && !trackers.has(managed)) return true;
    // Follow the selection and not the instances, which may link to each other in a cycle.
    const fields = via?.position!.shapeFor(managed.record.type).fields ?? managed.fields.values();
    for (const field of fields)
      if (field.position && visit(Object.getOwnPropertyDescriptor(value, field.key)?.value, field))
        return true;
    return false;
  }
  return visit(row);
}

/** Returns a tracked instance for a row that `isForgotten`, without the edits that were dropped. */
export async function restore(manager: Manager, row: Instance): Promise<Instance> {
  const instances = manager.instances();
  const old = managedOf.get(row)!;
  const fields = [...old.fields.values()];
  const record = copyRecord(instances, resolve(old.record), fields);
  const shape = old.filledAs;
  if (shape && covers(record, fields)) {
    const instance = instances.read(record, shape, { rerun: old.rerun });
    const managed = managedOf.get(instance);
    if (managed) instances.fill(managed, shape, {}, fields);
    return instance;
  }
  // An eviction has let go of the values, so the old instance is taken back and fetched again.
  const began = tick();
  dropEdits(old);
  adopt(manager.shapes, row, record, { instances, write: { sent: began } });
  await manager.refetch(began);
  return row;
}

/** The present record of the same object, with those of `fields` that it lacked. */
function copyRecord(
  instances: Instances,
  from: ObjectRecord,
  fields: readonly FieldShape[],
  parent?: ObjectRecord,
): ObjectRecord {
  const { records } = instances;
  const { type, scope, values } = from;
  const key =
    from.identity === 'key' && records.keys.of(type).find(one => keyOf(from, one) !== undefined);
  const into = key
    ? records.recordFor(
        type,
        key,
        key.map(name => jsonOfLeaf(values[name])),
        scope,
      )
    : new ObjectRecord(type, from.stamp, scope);
  if (!key && parent) into.addParent(parent);
  for (const { fieldKey, position } of fields) {
    const copy = (value: Value): Value => {
      if (isList(value)) return value.map(copy);
      if (!(value instanceof ObjectRecord)) return value;
      return copyRecord(instances, resolve(value), position!.shapeFor(value.type).fields, into);
    };
    const value = values[fieldKey] === undefined ? undefined : copy(values[fieldKey]);
    if (value === undefined || into.values[fieldKey] !== undefined) continue;
    into.values[fieldKey] = value;
    into.setStamp(fieldKey, from.stampOf(fieldKey));
    instances.lazily(() => records.stale.markField(into, fieldKey));
  }
  return into;
}
