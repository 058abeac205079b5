import { checkedField } from '../../decorators/checked-field';
import type { SchemaParts } from '../schema-parts';

/** `$field`, and the metadata polyfill that decorators need. */
export const $field: object = { $field: checkedField } satisfies SchemaParts;
