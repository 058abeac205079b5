// The sizes in which a manager asks a server that runs only trusted documents.
//
// A finder that takes one key is repeated under aliases, so each number of keys is a text of its own.
// For such a server a batch is filled up to the next of a few sizes, by asking for its last key again.
// Those texts are the very ones that any other server gets for batches of these sizes.
import type { QueryGenerator } from '../../core/query/query';
import type { Shapes } from '../records/shapes';
import { type Answer, ask, blamed, rootAt, type RootField } from './fetch-entities';

export const FIXED_SIZES: readonly number[] = [1, 2, 5, 10, 20, 50, 100];

/** Splits `items` so that no batch passes `batchSize`, even when it has been filled up. */
export function fixedBatches<T>(items: readonly T[], batchSize: number): T[][] {
  const most = FIXED_SIZES.findLast(size => size <= batchSize)!;
  return Array.from({ length: Math.ceil(items.length / most) }, (_, i) =>
    items.slice(i * most, (i + 1) * most),
  );
}

/** Fills the request up with copies of its last field, and gives the answer as if it had none. */
export function* askFixed(shapes: Shapes, roots: readonly RootField[]): QueryGenerator<Answer> {
  const size = FIXED_SIZES.find(one => one >= roots.length)!;
  const all = Array.from({ length: size }, (_, i) => roots[i] ?? roots.at(-1)!);
  const answer = yield* ask(shapes, all);
  const last = `e${roots.length - 1}`;
  const aliases = answer.errors.map(error => blamed(error, answer)[0]);
  const isCopy = (alias: unknown): boolean => !!rootAt(alias, all) && !rootAt(alias, roots);
  // A server that stops at its first error may have met it in a copy.
  const heir = answer.data || aliases.includes(last) ? undefined : aliases.find(isCopy);
  const errors = answer.errors.flatMap((error, e) => {
    if (!isCopy(aliases[e])) return [error];
    const below = Array.isArray(error.path) ? (error.path as string[]).slice(1) : [];
    return aliases[e] === heir ? [{ ...error, path: [last, ...below] }] : [];
  });
  return { ...answer, errors };
}
