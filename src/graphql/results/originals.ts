// Some values cannot be turned back into JSON: their scalar has no `dump`, or a `@Transform`
// changed them. Objects with such fields remember what they came from, for `schema.serialize`.
import type { HiddenSlot } from '../values/hidden-slot';
import { originalsSlot } from '../values/shape';

export interface Original {
  /** What the property was given. If it holds anything else, the original is out of date. */
  readonly value: unknown;
  /** A leaf's JSON, or for an object field what was loaded before the transform. */
  readonly source: unknown;
  /** The time of a `Date`, which can change in place. */
  readonly time?: number;
}

// An object has few of these, and a Map for each would outweigh the object several times.
const entries = originalsSlot as HiddenSlot<
  readonly (readonly [key: string, original: Original])[]
>;

/** Whether `value` is still what `original` gave. */
export function isUnchanged({ value: loaded, time }: Original, value: unknown): boolean {
  return Object.is(loaded, value) && (time === undefined || Object.is(time, +(value as Date)));
}

export const Originals = {
  get(instance: object, key: string): Original | undefined {
    return entries.get(instance)?.find(([own]) => own === key)?.[1];
  },

  set(instance: object, key: string, original: Original): void {
    const others = entries.get(instance)?.filter(([own]) => own !== key) ?? [];
    const { value } = original;
    const kept = value instanceof Date ? { time: +value, ...original } : original;
    entries.set(instance, others.concat([[key, kept]]));
  },
};
