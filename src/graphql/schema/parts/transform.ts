import { transformOf } from '../../decorators/transforms';
import type { SchemaParts } from '../schema-parts';

/** The reading of class-transformer's `@Transform`. */
export const transform: object = { transform: transformOf } satisfies SchemaParts;
