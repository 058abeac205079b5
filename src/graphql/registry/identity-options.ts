// Checks the options `keys` and `scopes` against the schema.
import { UsageError } from '../../core/http/errors';
import type { SchemaDefinition } from './introspection';
import type { NamedType } from './named-type';
import type { Registry } from './registry';
import type { SchemaOptions } from './schema-options';
import { didYouMean } from '../../core/http/suggest';
import { isRequired, nameOf, nullable } from './type-ref';

function isNames(list: unknown): list is readonly string[] {
  return Array.isArray(list) && list.every(name => typeof name === 'string');
}

/** Whether a field can be part of a key. */
export function canIdentify(registry: Registry, type: NamedType, name: string): boolean {
  const field = type.fields.get(name);
  if (!field || nullable(field.type).ofType || field.args?.some(isRequired)) return false;
  return registry.type(nameOf(field.type)).isLeaf;
}

/** Why a field cannot be part of a key. */
export function keyProblem(type: NamedType, name: string): string {
  return type.fields.has(name)
    ? `${type.name}.${name} is not one scalar that needs no argument.`
    : `${type.name} has no field "${name}".${didYouMean(name, type.fields.keys())}`;
}

export function readKeys(
  registry: Registry,
  given: SchemaOptions['keys'],
  problems: string[],
): Map<string, readonly string[] | false> {
  const keys = new Map<string, readonly string[] | false>();
  const refuse = (problem: string): unknown =>
    problems.push(`In "keys": ${problem}${registry.sliceAdvice}`);
  for (const [name, value] of Object.entries(given ?? {})) {
    if (value === undefined) continue;
    const key = value !== false && [value].flat();
    if (Object(given) !== given || Array.isArray(given) || (key && !(isNames(key) && key.length))) {
      throw new UsageError(
        'The option "keys" gives each type a field, a list of fields or false: { Article: "slug" }.',
      );
    }
    const type = registry.find(name);
    if (!type?.possible.size)
      refuse(`there is no object type "${name}".${didYouMean(name, registry.definitions.keys())}`);
    for (const member of type?.possible ?? []) {
      // A type's own entry takes precedence over its interface's.
      if (type!.isAbstract && given![member] !== undefined) continue;
      const owner = registry.type(member);
      for (const field of key || [])
        if (!canIdentify(registry, owner, field)) refuse(keyProblem(owner, field));
      keys.set(member, key);
    }
  }
  return keys;
}

/** The names of all arguments and input fields, any of which can be a scope. */
export function inputNames({ types }: SchemaDefinition): Set<string> {
  const inputs = types.flatMap(
    ({ fields, inputFields }) => inputFields ?? fields?.flatMap(field => field.args ?? []) ?? [],
  );
  return new Set(inputs.map(input => input.name));
}

export function readScopes(
  registry: Registry,
  given: SchemaOptions['scopes'],
  problems: string[],
): readonly string[] {
  if (given === undefined) return [];
  if (!isNames(given))
    throw new UsageError(`The option "scopes" is a list of argument names: ['locale'].`);
  // A slice may have left out every field that takes one.
  if (registry.isSlice) return given;
  const known = inputNames(registry.definition);
  for (const name of given.filter(one => !known.has(one)))
    problems.push(`In "scopes": no field takes an argument "${name}".${didYouMean(name, known)}`);
  return given;
}
