// Finds the edits that no repository can save, so that a flush can report them. Those are edits to
// an entity that has no repository and that a tracked entity links to, as in
// `issue.assignee.name = 'Ann'`.
//
// Such an instance has no tracker, so the next reply overwrites the edit. Until then the instance
// differs from its record, and that is how the edit is found.
import type { Instance } from '../../graphql/results/guard-class';
import { rawOf } from '../../graphql/values/raw-of';
import { shapeOf } from '../../graphql/values/shape';
import { ownValue } from '../records/leaves';
import { Leaf, type ObjectRecord, resolve, someRecord, type Value } from '../records/record';
import type { FieldShape } from '../records/shapes';
import { fingerprintOf, isSame } from './fingerprint';
import { instancesOf } from './instance-table';
import type { Instances } from './instances';
import { type Managed, managedOf } from './managed';

/** Each edited instance, with the present values of its edited properties. */
export function untrackedEdits(instances: Instances): [Managed, Instance][] {
  const edits: [Managed, Instance][] = [];
  const nested = new Set<Managed>();
  function addLinked(holder: Managed): void {
    for (const field of holder.fields.values()) {
      if (!field.position) continue;
      for (const one of linkedBy(holder, field))
        if (!one.tracker || one.tracker.isPart) nested.add(one);
    }
  }
  for (const { managed } of instances.trackers.entities) addLinked(managed);
  // The loop also reaches the instances that are added while it runs.
  for (const managed of nested) {
    const keys = managed.tracker ? [] : editedKeys(instances, managed);
    if (keys.length)
      edits.push([managed, Object.fromEntries(keys.map(key => [key, managed.instance[key]]))]);
    addLinked(managed);
  }
  return edits;
}

/** The properties that differ from the record. Those with a transform or a setter are skipped. */
export function editedKeys(instances: Instances, managed: Managed): string[] {
  const { instance, record, fields } = managed;
  // A frozen or evicted instance is not kept up to date, so a difference is no sign of an edit.
  if (!Object.isExtensible(instance) || !instancesOf(record).includes(managed)) return [];
  const isEdited = (field: FieldShape): boolean => {
    const value = record.values[field.fieldKey];
    if (!field.isPlain || value === undefined) return false;
    if (field.codec) return isOtherLeaf(instance[field.key], value, field);
    return hasForeignObject(instances, managed, field);
  };
  return [...fields.values()].filter(isEdited).map(({ key }) => key);
}

function isOtherLeaf(held: unknown, value: Value, { codec, definition }: FieldShape): boolean {
  if (!(value instanceof Leaf)) return !Object.is(held, value);
  const known = (): unknown =>
    fingerprintOf(ownValue(value, definition.type, codec!), codec!.store);
  // A custom scalar's value with no visible state does not even equal itself, so it is skipped.
  return !isSame(fingerprintOf(held, codec!.store), known()) && isSame(known(), known());
}

/**
 * Whether a link holds an object that no reply has put there. A missing object is no sign of an
 * edit, because a link keeps its old value until enough of the new object is loaded.
 */
function hasForeignObject({ backlinks }: Instances, holder: Managed, field: FieldShape): boolean {
  const known = new Set(recordsIn(holder.record.values[field.fieldKey]));
  return objectsIn(holder.instance, field).some(object => {
    const record = managedOf.get(object)?.record;
    if (!record) return !shapeOf(object);
    if (record.identity !== 'key' || known.has(resolve(record))) return false;
    return ![...backlinks.to(record)].includes(holder.record);
  });
}

/**
 * The instances that a property holds. One that has no key can be found only through the record.
 */
function linkedBy({ instance, record }: Managed, field: FieldShape): Managed[] {
  let known: Map<object, Managed> | undefined;
  const ofRecord = (): Map<object, Managed> =>
    new Map(
      recordsIn(record.values[field.fieldKey])
        .flatMap(child => instancesOf(child))
        .map(one => [one.instance, one]),
    );
  return objectsIn(instance, field).flatMap(
    object => managedOf.get(object) ?? (known ??= ofRecord()).get(object) ?? [],
  );
}

function objectsIn(instance: Instance, { key }: FieldShape): object[] {
  // A property that is not loaded throws when it is read.
  const value: unknown = Object.getOwnPropertyDescriptor(instance, key)?.value;
  return [value].flat(9).flatMap(item => (typeof item === 'object' && item ? [rawOf(item)] : []));
}

function recordsIn(value: Value | undefined): ObjectRecord[] {
  const records: ObjectRecord[] = [];
  someRecord(value, record => void records.push(record));
  return records;
}
