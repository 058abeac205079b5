// The stored form of a store. Every later release must read each version that was released.

export const FORMAT = 'snugql-store';
export const VERSION = 1;
/** The note that holds the values of an object's scopes. */
export const SCOPE = '@scope';

export interface StoredStore {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** For each type of which there are objects with keys, the fields of each of its keys. */
  readonly keys: readonly (readonly [type: string, keys: readonly (readonly string[])[]])[];
  /** The first is the root. */
  readonly objects: readonly StoredObject[];
}

export type StoredObject = readonly [
  type: string,
  /** 0 for an object with no key, 1 for one with a key or a hint, and 2 for one that was deleted. */
  kind: number,
  /** When its values were fetched, in milliseconds since 1970. */
  at: number,
  /**
   * By field key: a leaf's JSON, or an object's index, inside any lists. A key that starts with `@`
   * is a note.
   */
  values: Readonly<Record<string, unknown>>,
  /** The fetch times of the fields whose time differs from `at`. */
  times?: Readonly<Record<string, number>>,
];
