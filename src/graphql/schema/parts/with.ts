import { classWithValues } from '../../selection/class-parameters';
import type { SchemaParts } from '../schema-parts';

/** `$with`, which gives values to the parameters of a class. */
export const $with: object = { $with: classWithValues } satisfies SchemaParts;
