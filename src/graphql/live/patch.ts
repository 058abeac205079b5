import type { Plan } from '../operation/plan';
import { ErrorPaths } from '../results/error-paths';
import { defineData } from '../results/guard-class';
import { isRecord } from '../values/json-value';
import { Placeholders } from './placeholders';

type Json = Record<string, unknown>;

/** Deferred `data` or streamed `items`, and their place. */
export interface Patch {
  readonly path: readonly unknown[];
  readonly label?: unknown;
  readonly data?: unknown;
  readonly items?: unknown;
  readonly errors?: unknown;
}

function areAlike(one: unknown, other: unknown): boolean {
  return Array.isArray(one) ? Array.isArray(other) : isRecord(one) && isRecord(other);
}

/** Puts patches into a reply's data, in whatever order they come. */
export class Patcher {
  /** The errors of what has found its place. A null that one of them points at is a true one. */
  readonly errors = new ErrorPaths();
  /** Absent if the server is known to send none. */
  readonly placeholders: Placeholders | undefined;
  /** How many patches have found their place. */
  applied = 0;
  readonly #root: unknown;
  /** Patches whose path meets a null, by the object that holds it. gqlgen may send a child first. */
  readonly #waiting = new Map<unknown, Patch[]>();
  #ready: Patch[] = [];

  constructor(root: unknown, plan: Plan, mayHavePlaceholders: boolean) {
    this.#root = root;
    this.placeholders = mayHavePlaceholders ? new Placeholders(plan, this.errors) : undefined;
  }

  /** @returns Whether the patch, and each one that waited for it, has a path that leads somewhere. */
  add(patch: Patch): boolean {
    this.#ready = [patch];
    // A patch that failed has errors and nothing to put anywhere.
    for (const next of this.#ready)
      if (!this.#apply(next) && (next.data || next.items)) return false;
    return true;
  }

  #apply(patch: Patch): boolean {
    const { label, data, items } = patch;
    const path = [...patch.path];
    // In the older format the path of items ends in the index of the first.
    const index = items && typeof path.at(-1) === 'number' ? (path.pop() as number) : undefined;
    let target = this.#root;
    if (target === null) return true;
    for (const step of path) {
      const holder = target as Json;
      const isStep = typeof step === (Array.isArray(holder) ? 'number' : 'string');
      if (!isStep || typeof holder !== 'object' || !Object.hasOwn(holder, step as string)) {
        return false;
      }
      target = holder[step as string];
      // If an error took the place of the parent, the patch waits for ever.
      if (target == null) {
        if (!this.#waiting.get(holder)?.push(patch)) this.#waiting.set(holder, [patch]);
        return true;
      }
    }
    if (Array.isArray(patch.errors)) this.errors.add(patch.errors.filter(isRecord));
    if (data === null && !items) this.placeholders?.abandon(target, label);
    if (!areAlike(target, items ?? data) || Array.isArray(target) !== !!items) return false;
    let entries: [string | number, unknown][];
    if (Array.isArray(target)) {
      const start = index ?? target.length;
      // A gap would make a list of any length out of one small part.
      if (!Number.isInteger(start) || start < 0 || start > target.length) return false;
      entries = (items as unknown[]).map((item, offset) => [start + offset, item]);
    } else {
      entries = Object.entries(data as Json);
      const object = target as Json;
      const errors = this.errors.along(path);
      for (const [key] of entries) {
        if (this.placeholders && object[key] === null && !errors?.at(key)) object[key] = undefined;
      }
    }
    this.#fillIn(target as Json, entries);
    for (const [key, value] of entries) this.placeholders?.hide(value, [...path, key]);
    this.applied++;
    return true;
  }

  /** Overlapping fragments send a field more than once, so what is there stays and is filled in. */
  #fillIn(target: Json, additions: [string | number, unknown][]): void {
    const work = [[target, additions] as const];
    for (const [into, entries] of work) {
      for (const [key, value] of entries) {
        if (!Object.hasOwn(into, key) || into[key] === undefined) {
          // Assigning would take the key `__proto__` for a prototype.
          defineData(into, key, value);
        } else if (areAlike(into[key], value)) {
          work.push([into[key] as Json, Object.entries(value as Json)]);
        }
      }
      for (const patch of this.#waiting.get(into) ?? []) this.#ready.push(patch);
      this.#waiting.delete(into);
    }
  }
}
