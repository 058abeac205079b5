import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import { SchemaError } from '../../graphql/registry/errors';
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { didYouMean } from '../../graphql/registry/suggest';
import { isRequired, nameOf, requiredScalar } from '../../graphql/registry/type-ref';
import { Dumper } from '../../graphql/values/dump';

/** A root field, and its argument that takes the key. */
export interface Finder {
  readonly field: string;
  readonly argument: InputDefinition;
}

/** How the objects of one class are identified and fetched. */
export interface EntityType {
  /** The class, or the type's name if its class is a made one. */
  readonly on: Class | string;
  readonly type: NamedType;
  readonly keyField: string;
  /** Finds one key. */
  readonly one: Finder;
  /** Finds a list of keys, and answers in their order: Relay's `nodes`. */
  readonly many?: Finder;
}

/** The key and finder that a class declares, or else its type's default class. */
function declared(registry: Registry, cls: Class, type: NamedType): Class | undefined {
  return [cls, registry.defaults.get(type.name)].find(candidate => {
    const declaration = declarationOf(candidate);
    return declaration?.key ?? declaration?.finder;
  });
}

/** The name of the field that identifies objects of `cls`. The type need not have it. */
export function keyFieldOf(registry: Registry, cls: Class, type: NamedType): string {
  const source = declared(registry, cls, type);
  const key = declarationOf(source)?.key ?? 'id';
  return (source && registry.binding(source).properties.get(key)?.definition.name) ?? key;
}

export function entityType(registry: Registry, cls: Class, type: NamedType): EntityType {
  const fail = (problem: string): never => {
    throw new SchemaError(`${cls.name} cannot be found by key: ${problem}`);
  };
  const advice = `Declare @ObjectType('${type.name}', { key, finder }).`;
  const keyField = keyFieldOf(registry, cls, type);
  if (!type.fields.has(keyField)) {
    const hint = didYouMean(keyField, type.fields.keys());
    fail(`${type.name} has no field "${keyField}".${hint} ${advice}`);
  }

  const root = registry.root('query');
  const finder = (field: FieldDefinition): Finder => {
    const name = `${root.name}.${field.name}`;
    if (!registry.type(nameOf(field.type)).overlaps(type)) fail(`${name} gives no ${type.name}.`);
    const args = field.args ?? [];
    const required = args.filter(isRequired);
    const candidates = required.length ? required : args;
    const argument =
      candidates.length === 1 ? candidates[0] : args.find(arg => arg.name === keyField);
    if (!argument || required.length > 1 || !registry.type(nameOf(argument.type)).isLeaf) {
      return fail(`${name} must take the key as its only required argument.`);
    }
    return { field: field.name, argument };
  };

  const on = declarationOf(cls) ? cls : type.name;
  const name = declarationOf(declared(registry, cls, type))?.finder;
  if (name !== undefined && name !== 'node' && name !== 'nodes') {
    const field =
      root.fields.get(name) ??
      fail(`${root.name} has no field "${name}".${didYouMean(name, root.fields.keys())}`);
    return { on, type, keyField, one: finder(field) };
  }
  const [node, nodes] = [root.fields.get('node'), root.fields.get('nodes')];
  const one = finder(node ?? nodes ?? fail(`the schema has no "node" or "nodes". ${advice}`));
  const takesIds = nodes?.args?.some(arg => arg.name === 'ids');
  return { on, type, keyField, one, many: takesIds ? finder(nodes!) : undefined };
}

/** A key as JSON, checked as the finder's argument. */
export function dumpKey(registry: Registry, { type, one }: EntityType, key: unknown): unknown {
  const ref = requiredScalar(nameOf(one.argument.type));
  return new Dumper(registry).dump(key, ref, [type.name, one.argument.name]);
}
