import type { Plan } from '../operation/plan';
import { ErrorPaths } from '../results/error-paths';
import { defineData } from '../results/guard-class';
import { isRecord } from '../values/json-value';
import { Placeholders } from './placeholders';

type Json = Record<string, unknown>;

/** Deferred `data` or streamed `items`, and the path at which they belong. */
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
  /** The errors of the data applied so far. A null that an error points at is not a placeholder. */
  readonly errors = new ErrorPaths();
  /** Absent if the server is known to send no placeholders. */
  readonly placeholders: Placeholders | undefined;
  /** How many patches have been applied. */
  applied = 0;
  readonly #root: unknown;
  /**
   * Patches that wait for their parent, because gqlgen may send a child first. They are keyed by
   * the object in which their path meets a null.
   */
  readonly #waiting = new Map<unknown, Patch[]>();
  #ready: Patch[] = [];

  constructor(root: unknown, plan: Plan, mayHavePlaceholders: boolean) {
    this.#root = root;
    this.placeholders = mayHavePlaceholders ? new Placeholders(plan, this.errors) : undefined;
  }

  /** @returns Whether this patch, and each one that was waiting for it, has a valid path. */
  add(patch: Patch): boolean {
    this.#ready = [patch];
    // A failed patch has only errors, so its path need not be valid.
    for (const next of this.#ready)
      if (!this.#apply(next) && (next.data || next.items)) return false;
    return true;
  }

  #apply(patch: Patch): boolean {
    const { label, data, items } = patch;
    const path = [...patch.path];
    // In the 2022 format, the path of `items` ends in the index of the first item.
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
      // Wait for the parent. If an error made it null, the patch is never applied.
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
      // Refuse gaps, or one small part with a huge index could make a list of any length.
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

  /**
   * Overlapping fragments send a field more than once, so existing values are kept and merged into.
   */
  #fillIn(target: Json, additions: [string | number, unknown][]): void {
    const work = [[target, additions] as const];
    for (const [into, entries] of work) {
      for (const [key, value] of entries) {
        if (!Object.hasOwn(into, key) || into[key] === undefined) {
          // A plain assignment to the key `__proto__` would set the prototype.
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
