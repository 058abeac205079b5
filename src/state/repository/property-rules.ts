import type { MetadataStorage } from 'class-validator';
import { SnugqlError } from '../../core/http/errors';
import type { ValidationFailure } from '../../core/http/load-errors';
import { redactError } from '../../core/http/redact';
import type { Instance } from '../../graphql/results/guard-class';
import { copyWith, failuresOf } from '../../graphql/results/validate-result';

/**
 * Runs the class-validator rules of one property, and of no other. Those rules can still read the
 * object's other properties.
 *
 * @throws SnugqlError that names the property, if a rule throws.
 */
export function failuresOfProperty(
  object: Instance,
  path: readonly string[],
  name: string,
  changes?: Instance,
): ValidationFailure[] {
  const rules = (globalThis as { classValidatorMetadataStorage?: MetadataStorage })
    .classValidatorMetadataStorage;
  if (!rules) return [];
  // class-validator has no option for this. It groups a class's rules before it runs any, so that
  // one call is intercepted. The rules themselves, and nested objects, find the storage unchanged.
  const restore = (): boolean => Reflect.deleteProperty(rules, 'groupByPropertyName');
  rules.groupByPropertyName = all => {
    restore();
    return rules.groupByPropertyName(all.filter(({ propertyName }) => propertyName === name));
  };
  try {
    return failuresOf(object, path, changes).filter(failure => failure.path.at(-1) === name);
  } catch (thrown) {
    if (thrown instanceof SnugqlError) throw thrown;
    const cause = redactError(thrown, copyWith(object, changes));
    const place = [...path, name].join('.');
    throw new SnugqlError(`${place} cannot be saved: one of its rules threw ${cause}`, { cause });
  } finally {
    restore();
  }
}
