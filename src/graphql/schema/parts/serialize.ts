import { serialize as serializeResult } from '../../stored/serialize';
import type { SchemaParts } from '../schema-parts';

/** `schema.serialize`. */
export const serialize: object = { serialize: serializeResult } satisfies SchemaParts;
