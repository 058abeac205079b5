// The fast path for loading one field of an object, which is most of the work on a large reply.
//
// V8 optimizes a function for the keys, classes and callees that it has met at each place in the
// source, and all closures of one function share that record. A function that every field uses
// meets too many, and has to look each one up. So the build for Node makes many copies of this
// function (build/repeat-field-loader.mjs), and each field of a hot loader takes one for itself.
// That is nearly as fast as generating code, and needs no `eval`.
import type { Instance } from './guard-class';

/** @param inPlace Whether the result may take over the lists of `value`. */
export type Load = (value: unknown, inPlace?: boolean) => unknown;

/** Returns false, and does nothing, if `source` lacks the field. */
export type FieldLoader = (source: Instance, instance: Instance, inPlace?: boolean) => boolean;

export interface FieldLoaderOptions {
  readonly key: string;
  readonly load: Load;
  /** Whether a string loads as it is. */
  readonly isText: boolean;
  /** Whether its JSON may be read again, and so must not be loaded in place. */
  readonly needsJson: boolean;
}

/** A loader counts as hot once it has made this many objects. */
export const HOT_AFTER = 2000;

/** The first is shared. The others are taken from the end, and never given back. */
const copies: ((field: FieldLoaderOptions) => FieldLoader)[] = [
  ({ key, load, isText, needsJson }) =>
    (source, instance, inPlace) => {
      const raw = source[key];
      if (raw === undefined) return false;
      instance[key] = isText && typeof raw === 'string' ? raw : load(raw, inPlace && !needsJson);
      return true;
    },
];

/** @param isHot Whether to use a copy that no other field has, if one is left. */
export function fieldLoader(field: FieldLoaderOptions, isHot: boolean): FieldLoader {
  return (isHot && copies.length > 1 ? copies.pop()! : copies[0]!)(field);
}
