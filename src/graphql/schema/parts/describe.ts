import { describe as describeType } from '../describe';
import type { SchemaParts } from '../schema-parts';

/** `schema.describe`. */
export const describe: object = { describe: describeType } satisfies SchemaParts;
