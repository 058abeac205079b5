import type { TransformFnParams, TransformOptions } from 'class-transformer';
import { transformStorage } from '../../platform';
import type { Class } from './metadata';

/** Converts a property's value; `source` is the object it was read from. */
export type Transform = (value: unknown, source: object) => unknown;

interface Storage {
  findTransformMetadatas(
    cls: Class,
    property: string,
    type: number,
  ): { transformFn: (params: TransformFnParams) => unknown; options: TransformOptions }[];
}

/** A property's `@Transform` functions for one direction, as one function. */
export function transformOf(
  cls: Class,
  key: string,
  direction: 'load' | 'dump',
): Transform | undefined {
  // class-transformer's PLAIN_TO_CLASS and CLASS_TO_PLAIN.
  const type = direction === 'load' ? 0 : 1;
  const steps = (transformStorage() as Storage)
    .findTransformMetadatas(cls, key, type)
    // As in class-transformer, a transform with groups runs only when a group is asked for.
    .filter(step => !step.options.groups?.length);
  if (!steps.length) return undefined;
  return (start, obj) =>
    steps.reduce((value, step) => step.transformFn({ value, key, obj, type, options: {} }), start);
}
