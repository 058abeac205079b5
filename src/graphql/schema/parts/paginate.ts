import { connectionFor } from '../../paging/connection-for';
import type { SchemaParts } from '../schema-parts';

/** `schema.paginate`. */
export const paginate: object = { paginate: connectionFor } satisfies SchemaParts;
