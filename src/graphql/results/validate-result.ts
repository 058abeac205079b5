import { ValidationFailed, type ValidationFailure } from '../../core/http/load-errors';
import { redact } from '../../core/http/redact';
import type { Path } from '../../core/http/value-path';
import { brokenRules } from '../decorators/rules';
import { nameOf } from '../registry/type-ref';
import { heldKeys, holds, shapeOf } from '../values/shape';
import { defineData, guardFor, type Instance } from './guard-class';

/**
 * Runs the class-validator rules of every loaded object in `result`, on the fields that were
 * selected, and returns it.
 *
 * @throws ValidationFailed with all failures and their paths.
 */
export function validateResult<T>(result: T): T {
  const failures: ValidationFailure[] = [];
  const seen = new Set<unknown>();
  const visit = (value: unknown, path: Path): void => {
    if (typeof value !== 'object' || !value || seen.has(value)) return;
    seen.add(value);
    if (Array.isArray(value)) return value.forEach((item, i) => visit(item, [...path, i]));
    const shape = shapeOf(value);
    if (shape) {
      // class-validator reads every property that has a rule, and an unselected one would throw.
      const { prototype } = (Object.getPrototypeOf(value) as object).constructor;
      const copy: Instance = Object.create(
        prototype as object,
        Object.getOwnPropertyDescriptors(value),
      );
      // The copy has no private state for an accessor to read.
      for (const key of guardFor(shape.registry, shape.type, shape.classes).properties.keys()) {
        if (!Object.hasOwn(value, key))
          defineData(copy, key, holds(value, key) ? (value as Instance)[key] : undefined);
      }
      // It also finds the rules through `constructor`, which a field may be called.
      Reflect.deleteProperty(copy, 'constructor');
      for (const { property, rule, message } of brokenRules(copy)) {
        if (holds(value, property))
          failures.push({
            path: [...path, property],
            rule,
            message: redact(message, (value as Instance)[property]),
          });
      }
    }
    for (const key of heldKeys(value)) {
      const ref = shape?.fields.get(key)?.definition.type;
      // A JSON scalar holds no loaded object, and may nest deeper than the stack.
      if (!ref || !shape.registry.type(nameOf(ref)).isLeaf)
        visit((value as Instance)[key], [...path, key]);
    }
  };
  visit(result, []);
  if (failures.length) throw new ValidationFailed(failures);
  return result;
}
