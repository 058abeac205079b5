import type { ValidationError } from 'class-validator';
import { validateSync } from '../../platform';

/** What class-validator finds wrong with an instance. A class with no rules passes. */
export function validationErrors(instance: object): ValidationError[] {
  // class-validator creates this global with the first rule; until then it need not be loaded.
  if (!('classValidatorMetadataStorage' in globalThis)) return [];
  return validateSync(instance, { forbidUnknownValues: false });
}
