import { IncrementalOperation } from '../../live/incremental-operation';
import type { SchemaParts } from '../schema-parts';

/** The merging of replies to `@defer` and `@stream`. */
export const defer: object = { defer: IncrementalOperation } satisfies SchemaParts;
