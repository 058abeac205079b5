// Checks an update's changes before its mutation is built.
import { UsageError } from '../../core/http/errors';
import { ValidationFailed } from '../../core/http/load-errors';
import type { Instance } from '../../graphql/results/guard-class';
import { shapeOf } from '../../graphql/values/shape';
import { failuresOfProperty } from './property-rules';
import type { Subject } from './subject';

/** @throws UsageError or ValidationFailed, which name the class and the property. */
export function checkChanges(subject: Subject, entity: Instance, changes: Instance): void {
  const { cls } = subject;
  const names = Object.keys(changes);
  for (const name of names) {
    const problem = problemWith(subject, entity, name, changes[name]);
    if (problem) throw new UsageError(`${cls.name}.${name} cannot be saved: ${problem}`);
  }
  // Only changed properties are validated, since a value from the server may break a rule.
  const failures = names.flatMap(name => failuresOfProperty(entity, [cls.name], name, changes));
  if (failures.length) throw new ValidationFailed(failures);
}

function problemWith(
  { parts, key }: Subject,
  entity: Instance,
  name: string,
  value: unknown,
): string | undefined {
  const field = shapeOf(entity)!.fields.get(name)?.name;
  if (!parts.update) return 'its repository has no "update".';
  if (key.includes(field ?? name)) return 'it is the key, which says what object this is.';
  if (!(parts.editable?.includes(name) ?? field))
    return `it is not editable.${field ? ' Add it to "editable", or revert the edit.' : ''}`;
  if (value === undefined) return 'it is undefined, which would not be sent. Clear it with null.';
  return undefined;
}
