// The instances whose object a repository has removed. They stay tracked, so that a flush refuses a
// later edit to one, and does not silently ignore it.
import type { Managed } from './managed';

const removed = new WeakSet<Managed>();

/** Marks an instance as removed, and drops its unsaved edits. */
export function markRemoved(managed: Managed): void {
  removed.add(managed);
  dropEdits(managed);
}

/** Takes an instance's present values as its base, so that no flush sends them. */
export function dropEdits({ tracker }: Managed): void {
  for (const key of tracker?.keys ?? [])
    for (const [one, name] of tracker!.withParts(key)) one.rebase(name);
}

/** This stays true even if a new object is later given the same key. */
export function isRemoved(managed: Managed): boolean {
  return removed.has(managed);
}
