// gqlgen sends null for a deferred field until its value comes, even if the field is non-null.
import type { Plan } from '../operation/plan';
import type { ErrorPaths } from '../results/error-paths';
import { isRecord } from '../values/json-value';
import { type Outline, outlineOf } from './outline';

type Json = Record<string, unknown>;

/** Turns each null that may be a placeholder into `undefined`, until the reply shows what it is. */
export class Placeholders {
  readonly #plan: Plan;
  readonly #errors: ErrorPaths;
  /** By object and key, the labels of the fragments that may bring the value. */
  readonly #hidden = new Map<unknown, Map<string, unknown[]>>();
  #outline: Outline | undefined;

  constructor(plan: Plan, errors: ErrorPaths) {
    this.#plan = plan;
    this.#errors = errors;
  }

  /** Hides the possible placeholders in `data`, which has just arrived for `path`. */
  hide(data: unknown, path: readonly unknown[]): void {
    let start: Outline | undefined = (this.#outline ??= outlineOf(this.#plan));
    for (const step of path) if (typeof step === 'string') start = start?.at(step);
    const work = [[data, start, this.#errors.along(path)] as const];
    for (const [value, outline, errors] of work) {
      if (!outline) continue;
      if (Array.isArray(value)) {
        value.forEach((item, index) => work.push([item, outline, errors?.at(index)]));
      }
      if (!isRecord(value)) continue;
      const has = (key: string): boolean => Object.hasOwn(value, key);
      for (const [key, item] of Object.entries(value)) {
        const field = outline.fields.get(key);
        if (item !== null) work.push([item, outline.at(key), errors?.at(key)]);
        else if (field?.labels.length && !errors?.at(key)) {
          // gqlgen defers a field even if it is also selected outside the fragment. Other servers
          // do not, so their null is real. They can be recognized by leaving out the fragment's
          // other keys.
          if (field.isEager && !field.fragments.some(keys => keys.every(has))) continue;
          value[key] = undefined;
          const keys = this.#hidden.get(value) ?? new Map<string, unknown[]>();
          this.#hidden.set(value, keys.set(key, field.labels));
        }
      }
    }
  }

  /**
   * Leaves the fields of a failed fragment `undefined` in `object`, so that `restore` skips them.
   */
  abandon(object: unknown, label: unknown): void {
    const keys = this.#hidden.get(object);
    const own = [...(keys ?? [])].filter(([, labels]) => labels.includes(label ?? ''));
    if (!own.length) keys?.clear();
    for (const [key] of own) keys!.delete(key);
  }

  /**
   * Puts back the nulls that nothing replaced: a server may send part of a fragment at once.
   *
   * @returns Whether there were any.
   */
  restore(): boolean {
    let hasChanged = false;
    for (const [object, keys] of this.#hidden as Map<Json, Map<string, unknown>>) {
      for (const key of keys.keys()) {
        hasChanged ||= object[key] === undefined;
        object[key] ??= null;
      }
    }
    return hasChanged;
  }
}
