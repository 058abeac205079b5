// Detects that a mutation has taken effect before its reply arrives. An event or a query may bring
// a count that already includes the mutation, and an optimistic `count - 1` on top of that would
// count it twice.
//
// The sign is that the confirmed data now agrees with one of the optimistic update's other changes,
// such as a removed row. A wrong guess only shows the confirmed count until the reply arrives.
import { isList, nodeOf, resolve, sameValue, type ValueReader } from '../../records/record';
import { confirmedValues } from '../../records/record';
import { type ListEdit, listsAt } from '../lists/list-edit';
import type { FieldEdit } from './field-edits';

/**
 * Returns a function that tells whether the mutation has been seen to take effect.
 *
 * @param shown Reads what is on the screen before the update.
 */
export function watchForEffect(
  edits: readonly FieldEdit[],
  listEdits: readonly ListEdit[],
  shown: ValueReader,
): () => boolean {
  const fields = edits.filter(
    ({ record, fieldKey, value }) =>
      resolve(record).isConfirmed && !sameValue(shown(resolve(record))[fieldKey], value),
  );
  const rows = listEdits.filter(
    edit => !isApplied(edit, shown) && !isApplied(edit, confirmedValues),
  );
  return () =>
    fields.some(isConfirmed) ||
    rows.some(edit => edit.isReplaced || isApplied(edit, confirmedValues));
}

function isConfirmed({ record: given, fieldKey, value, madeAt }: FieldEdit): boolean {
  const record = resolve(given);
  return (
    sameValue(record.values[fieldKey], value) && record.stampOf(fieldKey).write.landed > madeAt
  );
}

function isApplied({ kind, target, node }: ListEdit, valuesOf: ValueReader): boolean {
  const isListed = listsAt(target, valuesOf).some(([holder, fieldKey]) => {
    const rows = valuesOf(holder)[fieldKey];
    return isList(rows) && rows.some(row => nodeOf(row) === resolve(node));
  });
  return isListed === (kind !== 'remove');
}
