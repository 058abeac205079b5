// The instances whose object a repository has removed. They stay tracked, so that a flush refuses a
// later edit, where it would otherwise pass it over.
import type { Managed } from './managed';

const removed = new WeakSet<Managed>();

/** Drops the edits that the instance has so far, which go with its object. */
export function markRemoved(managed: Managed): void {
  const { tracker } = managed;
  removed.add(managed);
  for (const key of tracker?.keys ?? [])
    for (const [one, name] of tracker!.withParts(key)) one.rebase(name);
}

/** It stays so if a new object is given the same key. */
export function isRemoved(managed: Managed): boolean {
  return removed.has(managed);
}
