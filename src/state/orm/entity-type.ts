import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import { SchemaError } from '../../graphql/registry/errors';
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../core/http/suggest';
import { isRequired, nameOf } from '../../graphql/registry/type-ref';
import type { Arguments } from '../../graphql/selection/tree';
import { dumpKey, keyFor } from '../records/given-key';
import { findersOf, isNode, type Key, nodeField } from '../../graphql/registry/implied-keys';
import { declaredKey, keyingClass } from '../records/keys';
import { definitionsOf } from '../repository/class-repositories';
import { innerScope, scopeArguments, scopeValues } from '../records/scopes';

/** A root field, and its argument for each field of the key. */
export interface Finder {
  readonly field: string;
  readonly args: readonly InputDefinition[];
}

/** How the objects of one class are identified and fetched. */
export interface EntityType {
  readonly cls: Class;
  /** The class, or the type's name if snugql made the class and the user did not declare it. */
  readonly on: Class | string;
  readonly type: NamedType;
  readonly key: Key;
  /** Finds one key. */
  readonly one: Finder;
  /** Finds a list of keys, and answers in their order: Relay's `nodes`. */
  readonly many?: Finder;
  /** The scope that the finder's defaults put its objects in. */
  readonly scope: string;
}

// An integer or a UUID, as in a database's id column. A Relay global id never looks like that.
const COLUMN_ID = /^(\d+|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$/i;

function refuse(registry: Registry, cls: Class, problem: string): never {
  throw new SchemaError(`${cls.name} cannot be found by key: ${problem}${registry.sliceAdvice}`);
}

function nodeTakesOther({ name }: NamedType, field: string): string {
  return `"node" takes its "${field}", not its "id". To find by "id", declare @ObjectType('${name}', { key: 'id', finder }) with the root field that takes it.`;
}

/**
 * Passes a finder those values of `scope` that it takes as arguments. Returns the scope that its
 * objects are then in, and those arguments.
 */
export function scopeOfFinder(
  registry: Registry,
  { field }: Finder,
  scope: string,
): [string, Arguments] {
  const definition = registry.root('query').fields.get(field)!;
  const taken = Object.entries(scopeValues(scope)).filter(([name]) =>
    definition.args?.some(arg => arg.name === name),
  );
  const args = Object.fromEntries(taken);
  const all = scopeArguments(name => registry.scopes.has(name), definition, args);
  return [all.length ? innerScope('', Object.fromEntries(all)) : '', args];
}

/**
 * Guesses the finder of a class that has a repository and that `node` cannot find: the root field
 * that returns its type and requires only its key. Of several, the one named after the type wins.
 */
function obviousFinder(registry: Registry, cls: Class, type: NamedType): string | undefined {
  if (!definitionsOf(cls) || isNode(registry, type)) return undefined;
  const key = keyFor(registry, cls, type);
  const names = findersOf(registry, type, key[0]!)
    .filter(field => nameOf(field.type) === type.name)
    .filter(({ args }) => args!.every(arg => !isRequired(arg) || key.includes(arg.name)))
    .map(field => field.name);
  return names.length === 1
    ? names[0]
    : names.find(name => name.toLowerCase() === type.name.toLowerCase());
}

/** @param name The finder to use, if not the one that was declared. */
export function entityType(
  registry: Registry,
  cls: Class,
  type: NamedType,
  name = declarationOf(keyingClass(registry, cls, type))?.finder ??
    obviousFinder(registry, cls, type),
): EntityType {
  const fail = (problem: string): never => refuse(registry, cls, problem);
  const advice = `Declare @ObjectType('${type.name}', { key, finder }).`;
  const key = keyFor(registry, cls, type);
  const root = registry.root('query');

  const finder = (field: FieldDefinition): Finder => {
    const name = `${root.name}.${field.name}`;
    if (!registry.type(nameOf(field.type)).overlaps(type)) fail(`${name} gives no ${type.name}.`);
    const all = field.args ?? [];
    const required = all.filter(isRequired);
    const candidates = required.length ? required : all;
    const isOnly = key.length === 1 && candidates.length === 1;
    const args = isOnly
      ? candidates
      : key.flatMap(part => all.find(arg => arg.name === part) ?? []);
    const fits = args.length === key.length && required.every(arg => args.includes(arg));
    if (!fits || args.some(arg => !registry.type(nameOf(arg.type)).isLeaf)) {
      fail(
        key.length === 1
          ? `${name} must take the key as its only required argument.`
          : `${name} must take the arguments ${key.join(', ')}, and require no other.`,
      );
    }
    return { field: field.name, args };
  };

  const on = declarationOf(cls) ? cls : type.name;
  const found = (one: Finder, many?: Finder): EntityType => ({
    cls,
    on,
    type,
    key,
    one,
    many,
    scope: scopeOfFinder(registry, one, '')[0],
  });
  if (name !== undefined && name !== 'node' && name !== 'nodes') {
    const field =
      root.fields.get(name) ??
      fail(`${root.name} has no field "${name}".${didYouMean(name, root.fields.keys())}`);
    return found(finder(field));
  }
  if (key.length > 1) fail(`a key of several fields needs a finder that takes them. ${advice}`);
  const taken = nodeField(registry, type) ?? 'id';
  if (taken !== 'id' && key[0] === 'id') fail(nodeTakesOther(type, taken));
  const [node, nodes] = [root.fields.get('node'), root.fields.get('nodes')];
  const one = finder(node ?? nodes ?? fail(`the schema has no "node" or "nodes". ${advice}`));
  const takesIds = nodes?.args?.some(arg => arg.name === 'ids');
  return found(one, takesIds ? finder(nodes!) : undefined);
}

/**
 * Converts a key to JSON, one value for each key field, and checks those as the finder's arguments.
 */
export function checkedKey(
  registry: Registry,
  { cls, type, key, one }: EntityType,
  given: unknown,
): unknown[] {
  const parts = dumpKey(registry, cls, type, key, given, one.args);
  const isInferred = key[0] !== 'id' && declaredKey(registry, cls, type) === undefined;
  if (isInferred && type.fields.has('id') && COLUMN_ID.test(String(parts[0]))) {
    refuse(registry, cls, nodeTakesOther(type, key[0]!));
  }
  return parts;
}
