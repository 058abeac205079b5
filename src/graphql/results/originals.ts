// Some values cannot be turned back into JSON: their scalar has no `dump`, or a `@Transform`
// changed them. Objects with such fields remember what they came from, for `schema.serialize`.
import { type Original, originalOf, originalsSlot } from '../values/shape';

/** Whether `value` is still what `original` gave. */
export function isUnchanged({ value: loaded, time }: Original, value: unknown): boolean {
  return Object.is(loaded, value) && (time === undefined || Object.is(time, +(value as Date)));
}

export const Originals = {
  get: originalOf,

  set(instance: object, key: string, { value, source }: Pick<Original, 'value' | 'source'>): void {
    const time = value instanceof Date ? value.getTime() : undefined;
    const known = originalOf(instance, key);
    if (known) Object.assign(known, { value, source, time });
    else
      originalsSlot.set(instance, { key, value, source, time, next: originalsSlot.get(instance) });
  },
};
