// The batch sizes that a manager uses with a server that runs only trusted documents.
//
// A finder that takes one key is repeated under aliases, so each number of keys gives a different
// text. To keep the manifest small, a batch is padded to the next of a few sizes by repeating its
// last key. The texts are the same as any other server gets for batches of these sizes.
import type { QueryGenerator } from '../../core/query/query';
import type { Shapes } from '../records/shapes';
import { type Answer, ask, blamed, rootAt, type RootField } from './fetch-entities';

export const FIXED_SIZES: readonly number[] = [1, 2, 5, 10, 20, 50, 100];

/** Splits `items` so that no batch exceeds `batchSize`, even after padding. */
export function fixedBatches<T>(items: readonly T[], batchSize: number): T[][] {
  const most = FIXED_SIZES.findLast(size => size <= batchSize)!;
  return Array.from({ length: Math.ceil(items.length / most) }, (_, i) =>
    items.slice(i * most, (i + 1) * most),
  );
}

/** Pads the request with copies of its last field, and drops the copies' errors from the answer. */
export function* askFixed(shapes: Shapes, roots: readonly RootField[]): QueryGenerator<Answer> {
  const size = FIXED_SIZES.find(one => one >= roots.length)!;
  const all = Array.from({ length: size }, (_, i) => roots[i] ?? roots.at(-1)!);
  const answer = yield* ask(shapes, all);
  const last = `e${roots.length - 1}`;
  const aliases = answer.errors.map(error => blamed(error, answer)[0]);
  const isCopy = (alias: unknown): boolean => !!rootAt(alias, all) && !rootAt(alias, roots);
  // A server that stops at its first error may report it on a copy. Move it to the original.
  const copyWithError = answer.data || aliases.includes(last) ? undefined : aliases.find(isCopy);
  const errors = answer.errors.flatMap((error, e) => {
    if (!isCopy(aliases[e])) return [error];
    const below = Array.isArray(error.path) ? (error.path as string[]).slice(1) : [];
    return aliases[e] === copyWithError ? [{ ...error, path: [last, ...below] }] : [];
  });
  return { ...answer, errors };
}
