// Finds which fields are the key of a class, and converts a user's key value to JSON.
import { UsageError } from '../../core/http/errors';
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import { SchemaError } from '../../graphql/registry/errors';
import { canIdentify, keyProblem } from '../../graphql/registry/identity-options';
import type { InputDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf, requiredScalar } from '../../graphql/registry/type-ref';
import { Dumper } from '../../graphql/values/dump';
import { isRecord } from '../../graphql/values/json-value';
import { holds } from '../../graphql/values/shape';
import { idField, type Key, nodeField } from '../../graphql/registry/implied-keys';
import { declaredKey, keyingClass } from './keys';

/** The type that a class stands for, be it decorated or one from `schema.types`. */
export function typeOfClass(registry: Registry, cls: Class): NamedType {
  const isMade =
    !declarationOf(cls) && registry.find(cls?.name) && registry.classOf(cls.name) === cls;
  return isMade ? registry.type(cls.name) : registry.binding(cls).type;
}

/** @throws SchemaError if objects of `cls` have no key. */
export function keyFor(registry: Registry, cls: Class, type: NamedType): Key {
  const fail = (problem: string): never => {
    throw new SchemaError(`${cls.name} cannot be found by key: ${problem}${registry.sliceAdvice}`);
  };
  const finder = declarationOf(keyingClass(registry, cls, type))?.finder ?? 'node';
  const usual =
    (/^nodes?$/.test(finder) && nodeField(registry, type)) || idField(registry, type) || 'id';
  const key = declaredKey(registry, cls, type) ?? [usual];
  if (!key || !key.length) return fail('it is declared to have none.');
  for (const name of key.filter(part => !canIdentify(registry, type, part)))
    fail(`${keyProblem(type, name)} Declare @ObjectType('${type.name}', { key, finder }).`);
  return key;
}

/**
 * The property that holds a key field in `object`: the name that `cls` gives it, or the schema's.
 */
export function propertyOfKey(
  registry: Registry,
  cls: Class,
  field: string,
  object: object,
): string | undefined {
  const properties = declarationOf(cls) ? [...registry.binding(cls).properties] : [];
  const names = properties.filter(([, p]) => p.definition.name === field).map(([own]) => own);
  return [...names, field].find(own => holds(object, own));
}

/**
 * Converts a key to JSON, one value for each key field. A key of several fields is given as an
 * object.
 *
 * @param inputs What each part is checked as; by default, its field.
 */
export function dumpKey(
  registry: Registry,
  cls: Class,
  type: NamedType,
  key: Key,
  given: unknown,
  inputs: readonly InputDefinition[] = key.map(name => type.fields.get(name)!),
): unknown[] {
  const partOf = (name: string): unknown => {
    const found = isRecord(given) && propertyOfKey(registry, cls, name, given);
    if (found) return given[found];
    throw new UsageError(
      `The key of ${cls.name} is given as { ${key.join(', ')} }, but "${name}" is missing.`,
    );
  };
  const dumper = new Dumper(registry);
  return inputs.map((input, i) =>
    dumper.dump(key.length > 1 ? partOf(key[i]!) : given, requiredScalar(nameOf(input.type)), [
      type.name,
      input.name,
    ]),
  );
}
