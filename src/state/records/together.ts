// Rows with no key may change places between two replies. If one reply brings `homes { city }` and
// another `homes { street }`, the first city and the first street may belong to different homes. So
// such a row notes which sets of fields came in one reply. A selection can be read from the row
// only if its fields are all in one of those sets.
import { jsonOfLeaf, Leaf, type ObjectRecord } from './record';

/** The note that lists those sets. A row whose fields all came together has none. */
export const TOGETHER = '@together';

type Sets = readonly (readonly string[])[];

function setsOf({ values }: ObjectRecord): Sets {
  const note = jsonOfLeaf(values[TOGETHER]) as { sets: Sets } | undefined;
  return note?.sets ?? [Object.keys(values).filter(fieldKey => !/^(@|__typename$)/.test(fieldKey))];
}

function isWithin(part: readonly string[], whole: readonly string[]): boolean {
  return part.every(fieldKey => whole.includes(fieldKey));
}

/** The note for a row that combines the fields of both records, or `undefined` if it needs none. */
export function noteFor(known: ObjectRecord, staged: ObjectRecord): Leaf | undefined {
  let sets = setsOf(known);
  for (const set of setsOf(staged)) {
    if (!sets.some(other => isWithin(set, other)))
      sets = [...sets.filter(other => !isWithin(other, set)), set];
  }
  return sets.length > 1 ? new Leaf({ sets }, undefined) : undefined;
}

export function cameTogether(row: ObjectRecord, fields: readonly { fieldKey: string }[]): boolean {
  if (row.values[TOGETHER] === undefined) return true;
  const sets = setsOf(row);
  const wanted = fields.map(({ fieldKey }) => fieldKey).filter(key => sets.flat().includes(key));
  return sets.some(set => isWithin(wanted, set));
}
