import type { MetadataStorage, ValidationError } from 'class-validator';
import { loadValidator } from '../../platform';
import { loaded } from '../http/cannot-load';
import { needsLegacyDecorators } from './transformer-records';

const checked = new WeakSet<object>();

/** What class-validator finds wrong with an instance. A class with no rules passes. */
export function validationErrors(instance: object): ValidationError[] {
  // Every copy of class-validator keeps its rules in this global, which the first rule creates.
  // Until then it need not be loaded.
  const rules = (globalThis as { classValidatorMetadataStorage?: MetadataStorage })
    .classValidatorMetadataStorage;
  if (!rules) return [];
  const prototype: object = Object.getPrototypeOf(instance) ?? Object.prototype;
  if (!checked.has(prototype)) {
    // Under the 2018 decorators proposal, class-validator records rules with no class or property.
    const strays = rules.getTargetValidationMetadatas(Object, '', true, false);
    if (strays.some(rule => !rule.propertyName)) throw needsLegacyDecorators('class-validator');
    checked.add(prototype);
  }
  return loaded('class-validator', loadValidator)(instance, { forbidUnknownValues: false });
}
