import type { Class } from '../decorators/metadata';

export const DEFAULT_MAX_DEPTH = 100;

/** Options of every way to make a schema. */
export interface SchemaOptions {
  /** Decorated classes. Each becomes the default class of its type. */
  readonly types?: readonly Class<unknown>[];
  /** Where operations go when the executor has no `url`. */
  readonly url?: string;
  /** How deep selections and inputs may nest. Defaults to 100. */
  readonly maxDepth?: number;
  /** The `graphql` package. Only a browser bundle that uses SDL or written documents needs it. */
  readonly graphql?: object;
}
