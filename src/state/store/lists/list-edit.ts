// One row added to a list or a connection, or taken out of it.
import { nameOf } from '../../../graphql/registry/type-ref';
import { mayBeNull } from '../../records/coverage';
import { fieldNameOf } from '../../records/field-keys';
import type { Keys } from '../../records/keys';
import { instantWrite, newStamp } from '../../records/order';
import { isEdge, nodeOf, ObjectRecord, resolve } from '../../records/record';
import type { Value, ValueReader } from '../../records/record';
import type { Position } from '../../records/shapes';
import type { Source } from '../requests/source';
import { holderAt } from './list-path';

/**
 * A list, named by a record and the result keys that lead from it to the list. The records along
 * that path may not be loaded yet.
 */
export interface ListTarget {
  /** Equal for the same list of the same query. */
  readonly id: string;
  readonly record: ObjectRecord;
  readonly position: Position;
  /** The query that holds the list, if `record` is the root. */
  readonly source: Source | undefined;
  readonly keys: readonly string[];
}

export interface ListEdit {
  readonly kind: 'append' | 'prepend' | 'remove';
  readonly target: ListTarget;
  readonly node: ObjectRecord;
  readonly madeAt: number;
  /** The edge that was made for the node, for a connection that shows edges. */
  edge?: ObjectRecord;
  /** For an optimistic row, whether the real one has taken its place. */
  isReplaced?: boolean;
  /** For an optimistic row, whether it has every field that the list selects. */
  canShow(valuesOf: ValueReader): boolean;
  /** For an optimistic row, the user's test of whether this is the real one. */
  readonly isSameAs: ((real: ObjectRecord) => boolean) | undefined;
}

/** Returns a value that is equal for two rows if they are the same object. */
export function rowId(keys: Keys, row: Value): unknown {
  const node = nodeOf(row);
  const id = node && node.identity !== 'key' ? keys.idOf(node) : undefined;
  return id === undefined ? node : `${node!.type.name} ${id}`;
}

/** Turns the field key of a connection's `nodes` into that of its `edges`, and vice versa. */
export function nodesOrEdges(fieldKey: string): string {
  return fieldKey.replace(/^(nodes|edges)\b/, name => (name === 'nodes' ? 'edges' : 'nodes'));
}

/**
 * Where the target's list is stored now. For a connection, this gives both `nodes` and `edges`,
 * since an edit applies to both even if different queries selected them.
 */
export function listsAt(
  { record, position, keys }: ListTarget,
  valuesOf?: ValueReader,
): [holder: ObjectRecord, fieldKey: string][] {
  const [holder, shape] = holderAt(resolve(record), position, keys, valuesOf) ?? [];
  const fieldKey = shape?.byKey.get(keys.at(-1)!)?.fieldKey;
  if (!holder || !fieldKey) return [];
  return [...new Set([fieldKey, nodesOrEdges(fieldKey)])].map(key => [holder, key]);
}

/**
 * Applies `edits` to `rows`, the value of `fieldKey` in `holder`. Returns the same array if nothing
 * changes.
 */
export function applyListEdits(
  keys: Keys,
  holder: ObjectRecord,
  fieldKey: string,
  rows: readonly Value[],
  edits: readonly ListEdit[],
): readonly Value[] {
  // The outcome for each edited row: true if it stays, false if it is absent, or the edit that adds
  // it.
  const outcomes = new Map<unknown, boolean | ListEdit>();
  const ids = edits.map(edit => rowId(keys, edit.node));
  for (const id of ids) outcomes.set(id, false);
  const present = rows.filter(row => outcomes.has(rowId(keys, row)));
  for (const row of present) outcomes.set(rowId(keys, row), true);
  edits.forEach((edit, i) => {
    if (edit.kind === 'remove') outcomes.set(ids[i], false);
    else if (!outcomes.get(ids[i])) outcomes.set(ids[i], edit);
  });
  const removed = new Set(present.filter(row => outcomes.get(rowId(keys, row)) !== true));
  const added = edits.filter((edit, i) => outcomes.get(ids[i]) === edit);
  if (!removed.size && !added.length) return rows;

  const type = keys.registry.type(nameOf(holder.type.fields.get(fieldNameOf(fieldKey))!.type));
  const hasEdges = isEdge(type);
  const rowsOf = (kind: ListEdit['kind']): Value[] =>
    added
      .filter(edit => edit.kind === kind)
      .map(edit => (hasEdges ? (edit.edge ??= edgeFor(edit.node)) : resolve(edit.node)));
  function edgeFor(node: ObjectRecord): ObjectRecord {
    const edge = new ObjectRecord(type, newStamp(instantWrite('draft')), node.scope);
    edge.values.node = node;
    // Only the server can issue a cursor. A blank one is harmless, since `loadMore` uses the cursor
    // that came with the last page.
    const cursor = type.fields.get('cursor');
    if (cursor) edge.values.cursor = mayBeNull(cursor.type) ? null : '';
    return edge;
  }
  const others = removed.size ? rows.filter(row => !removed.has(row)) : rows;
  return rowsOf('prepend').reverse().concat(others, rowsOf('append'));
}
