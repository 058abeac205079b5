// A memo caches the snapshot of one record for one shape, until a field in it changes.
//
// Memos form a graph like that of the snapshots. A change marks the memos that show the field as
// dirty, and then their parents, up to the watchers. Reading rebuilds only the dirty ones.
import type { Instance } from '../../../graphql/results/guard-class';
import { hiddenSlot } from '../../../graphql/values/hidden-slot';
import type { ObjectRecord } from '../../records/record';
import type { ObjectShape } from '../../records/shapes';

// The bits of a memo's `status`. The first three pass from a memo to those that hold it.
/** The record lacks a selected field, so there is no snapshot of it as it is now. */
export const MISSING = 1;
/** It shows a null that an error left. */
export const FAILED = 2;
/** It has a stale or partial value, or lacks a deferred one, so `fetch` must not return it. */
export const UNTRUSTED = 4;
export const GONE = 8;
export const DIRTY = 16;

/** The record that a snapshot was made from. The snapshot itself may not have the key. */
export const recordOf = hiddenSlot<ObjectRecord>();

/** A memo that has become dirty, and the snapshot that it had. */
type Patch = readonly [Memo, Instance];

/** Applying a patch searches a list, so with more than this many it is faster to rebuild. */
const MAX_PATCHES = 8;
/** With more memos than this, a record finds them by a table. */
const MAX_CHAIN = 8;

export class Memo {
  /**
   * The latest complete snapshot. It is kept while data is missing, to be reused if that comes
   * back.
   */
  snapshot: Instance | undefined = undefined;
  status = DIRTY;
  /** The values that the snapshot was made from, if a transform or a setter has changed them. */
  inputs: readonly unknown[] | undefined = undefined;
  /** The memos that hold it. Most have one, which then needs no set. */
  parents: Memo | Set<Memo> | undefined = undefined;
  /** Set if it is dirty only because a few of its child memos are. */
  patches: Patch[] | undefined = undefined;
  isWatched = false;
  /** The next memo in the record's linked list. */
  next: Memo | undefined = undefined;

  constructor(
    readonly record: ObjectRecord,
    readonly shape: ObjectShape,
  ) {}
}

/** The memos of a record that has many, as the root has one for each query. */
class MemoTable {
  readonly byShape = new Map<ObjectShape, Memo>();
  readonly byField = new Map<string, Memo[]>();

  add(memo: Memo): void {
    this.byShape.set(memo.shape, memo);
    memo.next = undefined;
    for (const key of memo.shape.fieldKeys)
      if (!this.byField.get(key)?.push(memo)) this.byField.set(key, [memo]);
  }
}

/** A record's memos, or those that show one of its fields. */
export function memosOf({ views }: ObjectRecord, fieldKey?: string): readonly Memo[] {
  if (views instanceof MemoTable)
    return fieldKey === undefined
      ? [...views.byShape.values()]
      : (views.byField.get(fieldKey) ?? []);
  const memos: Memo[] = [];
  for (let memo = views as Memo | undefined; memo; memo = memo.next)
    if (fieldKey === undefined || memo.shape.fieldKeys.has(fieldKey)) memos.push(memo);
  return memos;
}

export function setMemos(record: ObjectRecord, memos: readonly Memo[]): void {
  const table = memos.length > MAX_CHAIN ? new MemoTable() : undefined;
  memos.forEach((memo, i) => (table ? table.add(memo) : (memo.next = memos[i + 1])));
  record.views = table ?? memos[0];
}

export function memoOf(record: ObjectRecord, shape: ObjectShape): Memo {
  const { views } = record;
  if (!views) return (record.views = new Memo(record, shape));
  let memo = views instanceof MemoTable ? views.byShape.get(shape) : (views as Memo);
  while (memo && memo.shape !== shape) memo = memo.next;
  if (memo) return memo;
  memo = new Memo(record, shape);
  if (views instanceof MemoTable) views.add(memo);
  else setMemos(record, [...memosOf(record), memo]);
  return memo;
}

/**
 * Marks a memo and its ancestors dirty, and adds the watched ones to `watched`. It also unlinks
 * them from their parents, and the next read links them again.
 */
export function markDirty(memo: Memo, watched: Set<Memo>, patch?: Patch): void {
  const { parents, patches, status, snapshot } = memo;
  if (memo.isWatched) watched.add(memo);
  const earlier = status ? patches : [];
  memo.patches = patch && earlier && earlier.length < MAX_PATCHES ? [...earlier, patch] : undefined;
  memo.status = DIRTY;
  memo.parents = undefined;
  const own = status ? undefined : ([memo, snapshot!] as const);
  if (parents instanceof Memo) markDirty(parents, watched, own);
  else for (const parent of parents ?? []) markDirty(parent, watched, own);
}

export function link(memo: Memo, parent: Memo): void {
  const { parents } = memo;
  if (!parents) memo.parents = parent;
  else if (parents instanceof Set) parents.add(parent);
  else if (parents !== parent) memo.parents = new Set([parents, parent]);
}
