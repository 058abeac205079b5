import type { TransformOptions } from 'class-transformer';
import { lineOf, type Records, recordsOf } from '../../core/query/transformer-records';
import { transformDecorators } from '../../platform';
import type { Class } from './metadata';

/** Converts a property's value; `source` is the object it was read from. */
export type Transform = (value: unknown, source: object) => unknown;

interface Step {
  transformFn(...args: unknown[]): unknown;
  readonly options?: TransformOptions;
}

// Looking for the copies of class-transformer takes too long to do for each property.
const recordsFor = new WeakMap<Class, Records<Step[]>[]>();

/** A property's `@Transform` functions for one direction, as one function. */
export function transformOf(
  cls: Class,
  key: string,
  direction: 'load' | 'dump',
): Transform | undefined {
  if (!recordsFor.has(cls)) recordsFor.set(cls, transformDecorators().map(recordsOf<Step[]>));
  // class-transformer's PLAIN_TO_CLASS and CLASS_TO_PLAIN.
  const type = direction === 'load' ? 0 : 1;
  // The choice and the order are class-transformer's: parents first, each from the top down.
  const steps = lineOf(cls)
    .flatMap(owner =>
      recordsFor
        .get(cls)!
        .flatMap(records => records.get(owner)?.get(key) ?? [])
        .reverse(),
    )
    .filter(
      ({ options: { groups, toClassOnly, toPlainOnly } = {} }) =>
        !groups?.length && (type ? toPlainOnly || !toClassOnly : toClassOnly || !toPlainOnly),
    );
  if (!steps.length) return undefined;
  return (start, obj) =>
    steps.reduce(
      (value, step) =>
        // Before class-transformer 0.3.2, a step was a class instance, and its function took three
        // arguments. Comparing with `Object` would not work: Next.js's edge sandbox has another
        // realm.
        !Object.getPrototypeOf(Object.getPrototypeOf(step))
          ? step.transformFn({ value, key, obj, type, options: {} })
          : step.transformFn(value, obj, type),
      start,
    );
}
