// The stored form of a result. Every later release must read each version that was released.
import type { Signature } from './stored-class';

export const FORMAT = 'snugql-result';
export const VERSION = 1;

export interface StoredResult {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly root: StoredValue;
  readonly shapes: readonly StoredShape[];
  /** A shape's index, then a value for each of its fields: a leaf's JSON, an object's index. */
  readonly objects: readonly (readonly [number, ...unknown[]])[];
}

export interface StoredShape {
  readonly type: string;
  /** The names of the classes that were selected; null for the type's default. */
  readonly classes: readonly (string | null)[];
  /** One for each of `classes`, unless all are defaults. Older texts have none. */
  readonly signatures?: readonly Signature[];
  /** Pairs of a key and the name of its field. */
  readonly fields: readonly (readonly [string, string])[];
  /**
   * The selected pairs, if they differ from `fields`, as when a field was skipped or added later.
   */
  readonly selected?: readonly (readonly [string, string])[];
}

/** What holds the loaded objects: usually just one of them. */
export type StoredValue =
  | { readonly object: number }
  | { readonly list: readonly StoredValue[] }
  | { readonly record: readonly (readonly [string, StoredValue])[] }
  | { readonly absent: true }
  | { readonly value: string | number | boolean | null };
