import { defineData } from '../results/guard-class';
import { isRecord } from '../values/json-value';

type Json = Record<string, unknown>;

function areAlike(one: unknown, other: unknown): boolean {
  return Array.isArray(one) ? Array.isArray(other) : isRecord(one) && isRecord(other);
}

/** Overlapping fragments send a field more than once, so what is there stays and is filled in. */
function fillIn(target: object, additions: Iterable<[string | number, unknown]>): void {
  const work = [[target as Json, additions] as const];
  for (const [into, entries] of work) {
    for (const [key, value] of entries) {
      if (!Object.hasOwn(into, key)) {
        // Assigning would take the key `__proto__` for a prototype.
        defineData(into, key, value);
      } else if (areAlike(into[key], value)) {
        work.push([into[key] as Json, Object.entries(value as Json)]);
      }
    }
  }
}

/**
 * Puts deferred `data` or streamed `items` into `root`.
 *
 * @returns Whether `path` leads to a place for them.
 */
export function applyPatch(root: unknown, path: unknown[], data: unknown, items: unknown): boolean {
  // In the older format the path of items ends in the index of the first.
  const index = items && typeof path.at(-1) === 'number' ? (path.pop() as number) : undefined;
  // A patch that failed has errors and nothing to put anywhere.
  if (!data && !items) return true;
  let target = root;
  for (const step of path) {
    // An error took the place of the parent.
    if (target === null) break;
    const isStep = typeof step === (Array.isArray(target) ? 'number' : 'string');
    if (!isStep || typeof target !== 'object' || !Object.hasOwn(target, step as string)) {
      return false;
    }
    target = (target as Json)[step as string];
  }
  if (target === null) return true;
  if (!areAlike(target, items ?? data) || Array.isArray(target) !== !!items) return false;
  if (!Array.isArray(target)) {
    fillIn(target as Json, Object.entries(data as Json));
    return true;
  }
  const start = index ?? target.length;
  // A gap would make a list of any length out of one small part.
  if (!Number.isInteger(start) || start < 0 || start > target.length) return false;
  fillIn(
    target,
    (items as unknown[]).map((item, offset) => [start + offset, item]),
  );
  return true;
}
