// Looks up a key in a manager's records, and decides whether a `find` needs a request.
import { covers } from '../records/coverage';
import { keyOf, keyText } from '../records/keys';
import { isStale, isTrusted, newStamp, type Write } from '../records/order';
import { DELETED, isGone, type ObjectRecord } from '../records/record';
import type { Records } from '../records/records';
import type { FieldShape } from '../records/shapes';
import type { EntityType } from './entity-type';
import type { Instances } from './instances';

/** A type, and the key by which its objects are found. */
export type Keyed = Pick<EntityType, 'type' | 'key'>;

/** Maps a key that was asked for to the key of the object that came back: `nl` may find `NL`. */
const synonyms = new WeakMap<Records, Map<string, string>>();

export function noteSynonym(
  records: Records,
  record: ObjectRecord,
  { key }: Keyed,
  parts: readonly unknown[],
): void {
  const [text, actual] = [keyText(parts), keyOf(record, key)];
  if (actual === undefined || actual === text) return;
  synonyms.set(
    records,
    (synonyms.get(records) ?? new Map<string, string>()).set(
      `${record.type.name} ${key} ${text}`,
      actual,
    ),
  );
}

export function knownRecord(
  records: Records,
  { type, key }: Keyed,
  parts: readonly unknown[],
  scope: string,
): ObjectRecord | undefined {
  const text = keyText(parts);
  for (const name of type.possible) {
    const get = (own = text): ObjectRecord | undefined =>
      records.index.get(records.registry.type(name), key, own, scope);
    const record = get() ?? get(synonyms.get(records)?.get(`${name} ${key} ${text}`));
    if (record) return record;
  }
  return undefined;
}

/** Whether the records have all of `fields`, and none of that is stale. */
export function isCurrent(record: ObjectRecord, fields: readonly FieldShape[]): boolean {
  return covers(
    record,
    fields,
    (owner, { fieldKey }) => !isStale(owner.stampOf(fieldKey)) && !mayBeDeleted(owner),
  );
}

function mayBeDeleted(record: ObjectRecord): boolean {
  return record.identity !== 'none' && isStale(record.stampOf(DELETED));
}

/** Whether a `find` of `fields` needs no request. */
export function canAnswer(
  { unidentified }: Instances,
  record: ObjectRecord,
  fields: readonly FieldShape[],
): boolean {
  const isKnown = (owner: ObjectRecord, { fieldKey }: FieldShape): boolean => {
    const stamp = owner.stampOf(fieldKey);
    // If a later reply wrote other fields of this keyless object, it may be another object by now.
    const isOlder =
      owner.identity === 'none' &&
      fieldKey !== '__typename' &&
      Object.values(owner.stamps ?? {}).some(other => other!.write.sent > stamp.write.sent);
    // A link to a deleted object may lead to another by now.
    return (
      isTrusted(stamp) &&
      !mayBeDeleted(owner) &&
      !isOlder &&
      !unidentified.mayCover(owner, fieldKey) &&
      !isGone(owner.values[fieldKey]!)
    );
  };
  return !record.isDeleted && covers(record, fields, isKnown);
}

/**
 * Notes that a query found nothing under a key.
 *
 * @returns Whether a request that was sent later, or that raced with it, says that the object exists.
 */
export function noteAbsent(
  instances: Instances,
  entity: Keyed,
  parts: readonly unknown[],
  write: Write,
  scope: string,
): boolean {
  const { records } = instances;
  const { type, key } = entity;
  let record = knownRecord(records, entity, parts, scope);
  try {
    // Make sure that a record exists, so that an older reply in flight cannot revive the object.
    if (!type.isAbstract) record ??= records.recordFor(type, key, parts, scope);
  } catch {
    // The key is not a valid value of its field, so no object can have it.
  }
  // If the key is something like a slug, the object may have changed it and still exist under its
  // id.
  const mayLiveOn =
    record &&
    records.keys.idOf(record) !== undefined &&
    !key.some(name => /^(_?id|nodeId)$/.test(name));
  if (!record || mayLiveOn) {
    instances.lazily(() => records.stale.markKey(keyText(parts), type, write.sent));
    return !!record && !mayBeDeleted(record);
  }
  records.writeExistence(record, false, newStamp(write));
  if (record.isDeleted) record.views = undefined;
  instances.sync();
  return !record.isDeleted;
}
