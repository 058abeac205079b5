// Finds the objects that a mutation may have deleted, so that the next `find` fetches them again. A
// reply does not say that something was deleted, and mutation names are not reliable. An object may
// have been deleted in two cases:
//
// - The mutation was given its key, and did not return it: `removeUser(id) { success }`.
// - The mutation returned it with no sign of having set anything. `delete_user(id) { id name }`
//   returns the row as it was, whereas `rename(id, name) { id name }` returns a new value that is
//   among its arguments.
import type { Reach } from '../records/reach';
import {
  addDescendants,
  DELETED,
  jsonOfLeaf,
  type ObjectRecord,
  resolve,
  sameValue,
} from '../records/record';
import { someRecord } from '../records/record';
import { recordsIn } from '../records/reply';
import type { Staged } from '../records/stage';
import type { Instances } from './instances';

/**
 * Looks at a mutation's reply before it is committed, and gives the function to call afterwards.
 *
 * @param mayDeleteReturned False for a repository's mutation, which is declared to do one thing.
 */
export function findSideEffects(
  instances: Instances,
  reach: Reach,
  reply: readonly Staged[],
  mayDeleteReturned: boolean,
): () => void {
  const { index, keys, stale, root } = instances.records;
  const isPayload = (record: ObjectRecord): boolean =>
    record.identity === 'none' && record.type !== root.type;
  const subjects = new Set<ObjectRecord>();
  for (const { values } of addDescendants(
    new Set(reply.flatMap(staged => staged.roots)),
    isPayload,
  ))
    for (const key in values)
      someRecord(values[key], child => child.identity === 'key' && subjects.add(child));

  const wasSet = (record: ObjectRecord): boolean => {
    const [known] = index.matches(record);
    return Object.entries(record.values).some(
      ([key, value]) =>
        !keys.isKeyField(record.type, key) &&
        reach.given.has(String(jsonOfLeaf(value))) &&
        !sameValue(known?.values[key], value),
    );
  };
  const unproven = mayDeleteReturned ? [...subjects].filter(record => !wasSet(record)) : [];
  const returned = recordsIn(reply);
  return () =>
    instances.lazily(() => {
      reach.markUnreturned(stale, returned, true);
      for (const record of unproven) stale.markField(resolve(record), DELETED);
    });
}
