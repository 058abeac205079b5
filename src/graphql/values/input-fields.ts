import { hiddenStateOf, hidesState } from '../../core/http/hidden-state';
import type { ValidationFailure } from '../../core/http/load-errors';
import { redact } from '../../core/http/redact';
import type { Path } from '../../core/http/value-path';
import { type Class, declarationOf } from '../decorators/metadata';
import type { ClassBinding } from '../registry/class-binding';
import type { NamedType } from '../registry/named-type';
import type { Dumper } from './dump';
import { Placeholder } from './placeholder';
import { refusal, refuseValue } from './refusal';
import { heldKeys, shapeOf } from './shape';

type Fields = Map<string, unknown>;

/**
 * The fields of a plain object, an `@InputType` instance or a loaded object, under the schema's
 * names. The rules that it breaks are added to `failures`.
 */
export function readInput(
  dumper: Dumper,
  value: Record<string, unknown>,
  type: NamedType,
  path: Path,
  failures: ValidationFailure[],
): Fields {
  const { registry } = dumper;
  const own = Object.getPrototypeOf(value)?.constructor as Class;
  const isInstance = declarationOf(own)?.kind === 'INPUT_OBJECT';
  const cls = isInstance ? own : registry.defaults.get(type.name);
  const binding = cls && registry.binding(cls);
  if (binding && binding.type !== type) {
    refuseValue(
      `Expected ${type.name}, got a ${binding.cls.name}, which is ${binding.type.name}`,
      path,
    );
  }

  const fields = isInstance
    ? instanceFields(dumper, value, binding!, path)
    : plainFields(value, type);
  if (!fields.size && !isInstance && !shapeOf(value) && hidesState(value)) {
    refuseValue(hiddenStateOf(value), path, ' Declare its class with @InputType.');
  }
  for (const [name, item] of fields) fields.set(name, dumper.resolve(item));
  if (binding && dumper.bound !== 'later') {
    const resolved = Object.entries(value).map(([k, item]) => [k, dumper.resolve(item)] as const);
    const isReady = isInstance && !dumper.bound;
    const subject = isReady ? value : asInstance(isInstance ? resolved : fields, binding);
    for (const { property, rule, message } of binding.declaration.brokenRules!(subject)) {
      const name = binding.properties.get(property)?.definition.name ?? property;
      failures.push({ path: [...path, name], rule, message: redact(message, subject[property]) });
    }
  }
  return fields;
}

function plainFields(value: Record<string, unknown>, type: NamedType): Fields {
  const loaded = shapeOf(value)?.fields;
  const fields: Fields = new Map();
  for (const key of heldKeys(value)) {
    // A loaded object holds a renamed field under its alias.
    const name = type.fields.has(key) ? key : (loaded?.get(key)?.name ?? key);
    if (name !== '__typename') fields.set(name, value[key]);
  }
  return fields;
}

function instanceFields(
  dumper: Dumper,
  value: Record<string, unknown>,
  binding: ClassBinding,
  path: Path,
): Fields {
  const { cls, type, properties } = binding;
  const fields: Fields = new Map();
  for (const [key, item] of Object.entries(value)) {
    // A class that declares its fields may keep other state beside them.
    const isField = type.fields.has(key) || (!properties.size && key !== '__typename');
    if (isField && !properties.has(key)) fields.set(key, item);
  }
  for (const [property, { definition, transform }] of properties) {
    // `toString` and its like are inherited, not given.
    const isGiven = Object.hasOwn(value, property) || !(property in Object.prototype);
    const item = isGiven ? dumper.resolve(value[property]) : undefined;
    const transforms = transform && item !== undefined && !(item instanceof Placeholder);
    try {
      fields.set(definition.name, transforms ? transform(item, value) : item);
    } catch (error) {
      throw refusal(`${cls.name}.${property}`, error, item, [...path, definition.name]);
    }
  }
  return fields;
}

/**
 * Makes plain fields into an instance of their type's class, so that its validation rules apply.
 */
function asInstance(
  fields: Iterable<readonly [string, unknown]>,
  { cls, properties }: ClassBinding,
): Record<string, unknown> {
  const propertyOf = new Map([...properties].map(([key, p]) => [p.definition.name, key]));
  const instance = Object.create(cls.prototype as object) as Record<string, unknown>;
  for (const [name, value] of fields) {
    const key = propertyOf.get(name) ?? name;
    // class-validator finds the rules through `constructor`.
    if (key !== 'constructor') Object.defineProperty(instance, key, { value, configurable: true });
  }
  return instance;
}
