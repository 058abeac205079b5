import { checkedField } from '../decorators/checked-field';
import { classWithValues } from '../selection/class-parameters';
import type { SchemaParts } from './schema-parts';

/** The parts that only a generated class has a use for. */
export const CLASS_PARTS: SchemaParts = { $field: checkedField, $with: classWithValues };
