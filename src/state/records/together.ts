// Rows with no key may have changed places between two replies. Only the slots that one reply has
// brought together are known to be of one object.
import { type Entry, jsonOfLeaf, Leaf } from './entry';

/** The slot of a note that lists those sets. A row whose slots all came together has none. */
export const TOGETHER = '@together';

type Sets = readonly (readonly string[])[];

export function slotsOf({ values }: Entry): string[] {
  return Object.keys(values).filter(slot => slot !== '__typename' && slot !== TOGETHER);
}

function setsOf(entry: Entry): Sets {
  return (
    (jsonOfLeaf(entry.values[TOGETHER]) as { sets: Sets } | undefined)?.sets ?? [slotsOf(entry)]
  );
}

function isWithin(part: readonly string[], whole: readonly string[]): boolean {
  return part.every(slot => whole.includes(slot));
}

/** The note for a row that is made of both; nothing if it needs none. */
export function noteFor(known: Entry, staged: Entry): Leaf | undefined {
  let sets = setsOf(known);
  for (const set of setsOf(staged)) {
    if (!sets.some(other => isWithin(set, other)))
      sets = [...sets.filter(other => !isWithin(other, set)), set];
  }
  return sets.length > 1 ? new Leaf({ sets }, undefined) : undefined;
}

export function cameTogether(entry: Entry, fields: Iterable<{ readonly slot: string }>): boolean {
  if (entry.values[TOGETHER] === undefined) return true;
  const sets = setsOf(entry);
  const wanted = [...fields].map(({ slot }) => slot).filter(slot => sets.flat().includes(slot));
  return sets.some(set => isWithin(wanted, set));
}
