import type * as classValidator from 'class-validator';
import type { ValidationError, ValidatorOptions } from 'class-validator';

/** class-validator's function, loaded on first use because its import takes some 100 ms. */
export function validateSync(instance: object, options: ValidatorOptions): ValidationError[] {
  return (require('class-validator') as typeof classValidator).validateSync(instance, options);
}
