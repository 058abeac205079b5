// Matches optimistic rows with real ones. A subscription or a query may bring a new row before the
// mutation's reply does, and that row then replaces the optimistic one. A wrong match only hides
// the optimistic row until the reply arrives.
import type { Keys } from '../../records/keys';
import { nodeOf, type ObjectRecord, type Value, type ValueReader } from '../../records/record';
import type { ListEdit } from '../lists/list-edit';

/** For each real row, the one optimistic row that it has replaced. */
const replaced = new WeakMap<ObjectRecord, ObjectRecord>();

/** @param edits The optimistic edits of the list that holds `rows`, oldest first. */
export function matchRealRows(
  keys: Keys,
  rows: readonly Value[],
  edits: readonly ListEdit[],
  valuesOf: ValueReader,
): void {
  function hasSameText(node: ObjectRecord, real: ObjectRecord): boolean {
    const texts = Object.entries(valuesOf(node)).filter(
      ([key, value]) => typeof value === 'string' && !keys.isKeyField(node.type, key),
    );
    return texts.length > 0 && texts.every(([key, text]) => real.values[key] === text);
  }
  for (const row of rows) {
    const real = nodeOf(row);
    const write = real?.stamp.write;
    if (!write || write.landed < edits[0]!.madeAt || write.kind === 'mutation') continue;
    for (const edit of edits) {
      const { kind, node, madeAt, isReplaced, isSameAs } = edit;
      const isOpen = kind !== 'remove' && !isReplaced && !node.isConfirmed;
      if (!isOpen || node.type !== real.type || madeAt > write.landed) continue;
      const matched = replaced.get(real);
      if (matched ? matched !== node : !(isSameAs?.(real) ?? hasSameText(node, real))) continue;
      replaced.set(real, node);
      edit.isReplaced = true;
    }
  }
}
