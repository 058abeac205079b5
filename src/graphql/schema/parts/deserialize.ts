import { deserialize as deserializeResult } from '../../stored/deserialize';
import type { SchemaParts } from '../schema-parts';

/** `schema.deserialize`. */
export const deserialize: object = { deserialize: deserializeResult } satisfies SchemaParts;
