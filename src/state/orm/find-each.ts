import { UsageError } from '../../core/http/errors';
import { describeValue } from '../../graphql/values/json-value';
import { rawOf } from '../../graphql/values/raw-of';
import { isDeleted } from './managed';

export function unlessDeleted<T extends object>(entity: T | null): T | null {
  return entity && isDeleted(rawOf(entity)) ? null : entity;
}

/** What `findMany` does: it calls `find` with all the keys in one tick, so that they are batched. */
export async function findEach<T extends object>(
  keys: Iterable<unknown>,
  find: (key: unknown) => Promise<T | null>,
): Promise<(T | null)[]> {
  if (typeof keys === 'string' || !(Symbol.iterator in Object(keys)))
    throw new UsageError(`findMany takes a list of keys, not ${describeValue(keys)}.`);
  const found = await Promise.all(Array.from(keys, key => find(key)));
  // An object that was found early may have been deleted while the others were awaited.
  return found.map(unlessDeleted);
}
