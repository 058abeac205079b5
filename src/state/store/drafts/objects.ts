// Finds the records of an object that a user names: by its key, or by a snapshot of it.
import { UsageError } from '../../../core/http/errors';
import type { Class } from '../../../graphql/decorators/metadata';
import type { NamedType } from '../../../graphql/registry/named-type';
import { isRecord } from '../../../graphql/values/json-value';
import { shapeOf } from '../../../graphql/values/shape';
import { dumpKey, keyFor, propertyOfKey, typeOfClass } from '../../records/given-key';
import { keyOf, keyText } from '../../records/keys';
import { isStale } from '../../records/order';
import { jsonOfLeaf, type ObjectRecord, parentsOf, resolve } from '../../records/record';
import type { Records } from '../../records/records';
import { recordOf } from '../snapshots/memo';

export function recordOfSnapshot(given: unknown): ObjectRecord | undefined {
  const record = isRecord(given) ? recordOf.get(given) : undefined;
  return record && resolve(record);
}

/** Whether `given` is a snapshot from before a hot reload, as a component may keep in its state. */
export function isOfOldSchema(records: Records, given: unknown): boolean {
  const shown = recordOfSnapshot(given);
  return !!shown && ownType(records, shown) !== shown.type;
}

function ownType({ registry }: Records, { type }: ObjectRecord): NamedType {
  return registry.find(type.name) ?? type;
}

/**
 * Returns the record with the same key as `like`, creating it if need be, or `undefined` if `like`
 * has no key. A hint does not count.
 */
export function recordWithKeyOf(
  records: Records,
  like: ObjectRecord,
  scope = like.scope,
): ObjectRecord | undefined {
  const { values } = like;
  const type = ownType(records, like);
  const key = records.keys.of(type).find(one => keyOf(like, one) !== undefined);
  return (
    key &&
    records.recordFor(
      type,
      key,
      key.map(name => jsonOfLeaf(values[name])),
      scope,
    )
  );
}

/** The records with the same hint as `like`, oldest first. */
export function recordsWithHintOf(records: Records, like: ObjectRecord): readonly ObjectRecord[] {
  const type = ownType(records, like);
  const { id: key } = records.keys.identityOf(type);
  const id = key && keyOf(like, key);
  return id === undefined ? [] : records.index.filter(type, key!, id);
}

/** Finds this store's record for a snapshot, which may be old or come from another store. */
export function knownRecord(records: Records, shown: ObjectRecord): ObjectRecord | undefined {
  if (shown.identity === 'key')
    return shown === records.root ? shown : recordWithKeyOf(records, shown);
  if (shown.identity === 'hint' && recordsWithHintOf(records, shown).includes(shown)) return shown;
  const [parent] = shown.identity === 'none' ? parentsOf(shown) : [];
  return parent && knownRecord(records, parent) === parent ? shown : undefined;
}

/** The records that a key or a snapshot refers to. */
export interface NamedRecords {
  /** The record to show. For a key, that is the record with no scope. */
  readonly record: ObjectRecord | undefined;
  /** The records to change: the object's record in each scope, or all records with the hint. */
  readonly all: readonly ObjectRecord[];
  /** Set if the key is known to belong to several objects. */
  readonly isAmbiguous?: boolean;
}

/** Returns a key's parts as JSON. The user may give the key itself, or any object that has it. */
function keyIn(...args: Parameters<typeof dumpKey>): unknown[] {
  const [registry, cls, type, key, given] = args;
  const other = shapeOf(given)?.type;
  if (other && !type.includes(other)) throw otherType(cls, type, other);
  try {
    return dumpKey(...args);
  } catch (error) {
    // The key's own value may be an object, such as a `Date`, so `given` was first tried as that.
    const property =
      key.length === 1 && isRecord(given) && propertyOfKey(registry, cls, key[0]!, given);
    if (!property) throw error;
    return dumpKey(registry, cls, type, key, given[property]);
  }
}

function otherType(cls: Class, type: NamedType, given: NamedType): UsageError {
  return new UsageError(
    `${cls.name} stands for ${type.name}, but the snapshot is of a ${given.name}.`,
  );
}

export function findNamed(records: Records, cls: Class, given: unknown): NamedRecords {
  const { registry, keys, index } = records;
  const type = typeOfClass(registry, cls);
  keys.learn(cls);
  const shown = recordOfSnapshot(given);
  if (shown && !type.includes(shown.type)) throw otherType(cls, type, shown.type);
  if (shown) {
    const record = knownRecord(records, shown) ?? recordsWithHintOf(records, shown).at(-1);
    const copies: ObjectRecord[] = [];
    if (record?.identity === 'key')
      index.matches(record, other => other.scope !== record.scope && copies.push(other));
    return { record, all: record ? [...new Set([record, ...copies])] : [] };
  }

  // The schema may imply a key of several fields, which is then given as an object.
  const implied =
    isRecord(given) && keys.identityOf(type).hasHint && keys.of(type).find(one => one.length > 1);
  const key = implied || keyFor(registry, cls, type);
  const parts = keyIn(registry, cls, type, key, given);
  const text = keyText(parts);
  const isTrusted = keys.of(type).some(one => one.join() === key.join());
  const types = [...type.possible].flatMap((name): NamedType | [] => registry.find(name) ?? []);
  if (types.some(one => keys.isRepeated(one, text)))
    return { record: undefined, all: [], isAmbiguous: true };
  if (isTrusted) records.recordFor(type, key, parts);
  const all = types.flatMap(one => index.filter(one, key, text));
  const unscoped = all.filter(record => !record.scope);
  if (!isTrusted && unscoped.filter(record => record.identity === 'key').length > 1)
    return { record: undefined, all: [], isAmbiguous: true };
  const isCurrent = ({ stamps = {} }: ObjectRecord): boolean =>
    !Object.values(stamps).some(one => isStale(one!));
  return { record: unscoped.findLast(isCurrent) ?? unscoped.at(-1), all };
}
