import { TIME_KINDS } from '../../values/time-kinds';
import type { SchemaParts } from '../schema-parts';

/** The kinds of scalars that load as a `Date`. */
export const times: object = { times: TIME_KINDS } satisfies SchemaParts;
