import { fragment as checkedFragment } from '../fragment';
import type { SchemaParts } from '../schema-parts';

/** `schema.fragment`. */
export const fragment: object = { fragment: checkedFragment } satisfies SchemaParts;
