// Finds the edits that no repository can save, so that a flush can say so: those to an entity with no
// repository that a tracked one links to, as in `issue.assignee.name = 'Ann'`.
//
// Such an instance has no tracker, and a reply still overwrites what is assigned to it. Until then it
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

/** The properties that differ from the record. A transform or a setter hides whether one does. */
export function editedKeys(instances: Instances, managed: Managed): string[] {
  const { instance, record, fields } = managed;
  // One that is frozen or evicted is not kept up to date.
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
  // A scalar's instance that shows nothing of its state equals no other, and cannot be compared.
  return !isSame(fingerprintOf(held, codec!.store), known()) && isSame(known(), known());
}

/**
 * Whether a link holds an object that no reply has put there. A link may lag behind its record, until
 * more of the new object is loaded, so it proves nothing that it lacks an object.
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

/** The instances that a property holds. Only its record knows one that has no key. */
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
