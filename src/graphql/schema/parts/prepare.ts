import { prepare as prepareOperation } from '../../operation/prepare';
import type { SchemaParts } from '../schema-parts';

/** `schema.prepare`. */
export const prepare: object = { prepare: prepareOperation } satisfies SchemaParts;
