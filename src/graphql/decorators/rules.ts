import { validationErrors } from '../../core/query/validation-errors';
import type { BrokenRule } from './metadata';

/** The class-validator rules that the instance's own class has and its values break. */
export function brokenRules(instance: object): BrokenRule[] {
  return validationErrors(instance).flatMap(({ property, constraints = {} }) =>
    Object.entries(constraints).map(([rule, message]) => ({ property, rule, message })),
  );
}
