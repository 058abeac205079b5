// Garbage collection: drops the records, fields and memos that nothing in use can reach.
//
// 1. Mark the memos in use, and the records that they show.
// 2. Keep the changes that a reply in flight must be compared with, and restored data that no query
//    has had a chance to read yet.
// 3. Of each record that is left, drop the fields that no memo shows, and the deleted rows of its
//    lists.
//
// Nothing is kept for a mutation in flight. If a change that is newer than the mutation is dropped,
// the mutation's reply is treated as stale.
import { isStale, type Stamp } from '../records/order';
import { addDescendants, DELETED, isGone, isList, nodeOf, parentsOf } from '../records/record';
import { type ObjectRecord, someRecord, type Value } from '../records/record';
import { TOGETHER } from '../records/together';
import type { Cache } from './cache';
import { nextNote, noteLostRows, previousNote } from './lists/page-note';
import type { Source } from './requests/source';
import { Memo, memoOf, memosOf, setMemos } from './snapshots/memo';

/** Whether a row is certainly deleted: no race has made the deletion stale. */
function isSurelyDeleted(row: Value): boolean {
  return isGone(row) && !isStale(nodeOf(row)!.stampOf(DELETED));
}

/**
 * @param inUse The memos that are watched, or are kept in case they are asked for again.
 * @param sources The queries that those memos belong to.
 * @returns How many records are left.
 */
export function collect(
  cache: Cache,
  inUse: Iterable<Memo>,
  sources: readonly Source[],
  sparesRestored: boolean,
): number {
  const { records, optimistic } = cache;
  const { root, index, keys, stale } = records;
  for (const source of sources)
    noteLostRows(records, source, rows => rows.filter(isSurelyDeleted).length);
  const memos = new Set(inUse);
  const kept = new Set([root]);
  for (const { record, shape } of memos) {
    kept.add(record);
    for (const { fieldKey, position } of record.isDeleted ? [] : shape.fields) {
      if (!position) continue;
      const value = record.values[fieldKey];
      if (isList(value) && value.some(isSurelyDeleted))
        record.values[fieldKey] = value.filter(row => !isSurelyDeleted(row));
      for (const values of new Set([record.values, optimistic.valuesOf(record)]))
        someRecord(values[fieldKey], child =>
          memos.add(memoOf(child, position.shapeFor(child.type))),
        );
    }
  }

  const oldestQuery = cache.oldest(cache.queries);
  const lastChange = (stamp: Stamp): number => Math.max(stamp.changeLanded, stamp.staleAt);
  const isSpared = (stamp: Stamp): boolean =>
    lastChange(stamp) > oldestQuery || (sparesRestored && !!stamp.write.foreign);
  const fieldsOf = (record: ObjectRecord): string[] => [...Object.keys(record.values), DELETED];
  const all = new Set([...kept, ...index.all()]);
  const whole = new Set([...optimistic.records(), ...cache.listEdits.rows(oldestQuery)]);
  for (const record of all) {
    for (const fieldKey of fieldsOf(record).filter(key => isSpared(record.stampOf(key)))) {
      kept.add(record);
      someRecord(record.values[fieldKey], child => whole.add(child));
    }
  }
  // For a link to a keyed record, only the key is kept. A query that shows more of that record has
  // a memo for it, or will fetch it again.
  for (const { values } of addDescendants(
    whole,
    child => sparesRestored || child.identity !== 'key',
  ))
    for (const value of Object.values(values)) someRecord(value, child => kept.add(child));
  for (const record of whole) kept.add(record);

  const notes = new Set([
    TOGETHER,
    DELETED,
    ...sources.map(nextNote),
    ...sources.map(previousNote),
  ]);
  let forgotten = -1;
  for (const record of new Set([...all, ...kept])) {
    const own = pruneMemos(record, memos);
    if (record.isShared)
      record.parents = [...new Set(parentsOf(record))].filter(one => kept.has(one));
    if (whole.has(record)) continue;
    const shown =
      own.length === 1
        ? own[0]!.shape.fieldKeys
        : new Set(own.flatMap(memo => [...memo.shape.fieldKeys]));
    for (const fieldKey of fieldsOf(record)) {
      const stamp = record.stampOf(fieldKey);
      const isKey = keys.isKeyField(record.type, fieldKey);
      const isUsed = notes.has(fieldKey) || (shown.has(fieldKey) && !record.isDeleted);
      if (kept.has(record) && (isKey || isUsed || isSpared(stamp))) continue;
      forgotten = Math.max(forgotten, lastChange(stamp));
      // Key fields always stay, because a user may still hold a snapshot and pass it as a key.
      if (isKey) continue;
      delete record.values[fieldKey];
      delete record.stamps?.[fieldKey];
    }
  }
  index.prune(kept);
  if (forgotten > 0) stale.forgetUpTo(forgotten);
  return kept.size;
}

function pruneMemos(record: ObjectRecord, inUse: ReadonlySet<Memo>): Memo[] {
  const own = memosOf(record).filter(memo => inUse.has(memo));
  setMemos(record, own);
  for (const memo of own) {
    const { parents } = memo;
    if (parents instanceof Memo) memo.parents = inUse.has(parents) ? parents : undefined;
    else for (const parent of parents ?? []) if (!inUse.has(parent)) parents!.delete(parent);
  }
  return own;
}
