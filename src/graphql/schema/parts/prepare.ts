import { prepare as prepareOperation } from '../prepare';
import type { SchemaParts } from '../schema-parts';

/** `schema.prepare`. */
export const prepare: object = { prepare: prepareOperation } satisfies SchemaParts;
