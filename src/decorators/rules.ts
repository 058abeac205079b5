import { validateSync } from '../query/validator';
import type { BrokenRule } from './metadata';

/** The class-validator rules that the instance's own class has and its values break. */
export function brokenRules(instance: object): BrokenRule[] {
  // class-validator creates this global with the first rule; until then it need not be loaded.
  if (!('classValidatorMetadataStorage' in globalThis)) return [];
  return validateSync(instance, { forbidUnknownValues: false }).flatMap(
    ({ property, constraints = {} }) =>
      Object.entries(constraints).map(([rule, message]) => ({ property, rule, message })),
  );
}
