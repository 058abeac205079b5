// A subscription or a query may bring a row before the reply that would have ended its guess.
import { current, type Entry, type Value } from '../records/entry';
import { UNHEARD } from '../records/records';
import type { Cache } from './cache';
import { nodeOf } from './pages';

/** For a real row, the guess that it stands in for; or itself, once a reply has accounted for it. */
const owners = new WeakMap<Entry, Entry>();

export function accountFor(row: Entry): void {
  owners.set(current(row), current(row));
}

/**
 * Makes the test of whether a list has gained the row that `guess` stands for: one that has come
 * since the guess was made, with all the same text. A wrong match only hides a guess until its reply.
 */
export function arrivalTest(
  { records }: Cache,
  guess: Entry,
): (slot: string, list: readonly Value[]) => boolean {
  const before = new Map<string, readonly Value[]>();
  return (listSlot, list) => {
    const first = before.get(listSlot) ?? list;
    before.set(listSlot, first);
    if (first === list || guess.stamp !== UNHEARD || guess.stamps) return false;
    const texts = Object.entries(guess.values).filter(
      ([slot, value]) => typeof value === 'string' && !records.keys.isKeyField(guess.type, slot),
    );
    const old = new Set(first.map(nodeOf));
    const real = list
      .map(nodeOf)
      .find(
        row =>
          row?.type === guess.type &&
          !old.has(row) &&
          (row.stamp !== UNHEARD || row.stamps) &&
          (owners.get(row) ?? guess) === guess &&
          texts.length > 0 &&
          texts.every(([slot, text]) => row.values[slot] === text),
      );
    if (real) owners.set(real, guess);
    return !!real;
  };
}
