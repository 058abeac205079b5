import { NUMBER_KINDS } from '../../values/number-kinds';
import type { SchemaParts } from '../schema-parts';

/** The kinds of scalars that hold numbers, or JSON with numbers in it. */
export const numbers: object = { numbers: NUMBER_KINDS } satisfies SchemaParts;
