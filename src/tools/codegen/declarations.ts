import type { FieldDefinition, TypeKind, TypeRef } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf, printType } from '../../graphql/registry/type-ref';
import type { ArgumentTypes } from './argument-types';
import { exportedName, localName } from './identifiers';
import type { Slice } from './slice-schema';
import { block, docComment, literal, union } from './source-text';
import { classesFor, inputProperties, inputType, PARAMETER, TYPES } from './type-expressions';

/** What the parts of one module share. */
export interface Context {
  readonly registry: Registry;
  /** The abstract types that include each object type. */
  readonly parents: ReadonlyMap<string, readonly string[]>;
  readonly argumentTypes: ArgumentTypes;
  /** Whether the text is a declaration file, whose values are in a JavaScript file. */
  readonly isAmbient: boolean;
  readonly slice?: Slice;
}

type Declare = (type: NamedType, context: Context, prefix: string) => string[];

const DECLARE: Record<TypeKind, Declare> = {
  OBJECT: composite,
  INTERFACE: composite,
  UNION: composite,
  SCALAR: scalar,
  ENUM: enumeration,
  INPUT_OBJECT: input,
};

/** The exported declarations of one type. */
export function declaration(type: NamedType, context: Context): string[] {
  const [local, exported] = [localName(type.name), exportedName(type.name)];
  if (local === exported) return DECLARE[type.kind](type, context, 'export ');
  const keyword = type.kind === 'INPUT_OBJECT' ? 'export type' : 'export';
  return [...DECLARE[type.kind](type, context, ''), `${keyword} { ${local} as ${exported} };`];
}

/** The fields that can be selected of a type, but for `__typename`. */
export function selectableFields(registry: Registry, type: NamedType): FieldDefinition[] {
  const names = new Set([...type.fields.keys(), '__schema', '__type']);
  names.delete('__typename');
  return [...names]
    .flatMap(name => registry.field(type, name) ?? [])
    .filter(field => registry.definitions.has(nameOf(field.type)));
}

/** The table of a type's fields. Only arguments can depend on the user's classes. */
export function fieldsType(registry: Registry, type: NamedType): string {
  const args = selectableFields(registry, type).flatMap(field => field.args ?? []);
  return `$Fields${type.name}${classesFor(args)}`;
}

// Each field is written once, in a table, and the class and the builder are mapped from that. The
// table is not exported, because the compiler makes two symbols for each export. Without `in out`
// the compiler walks every reachable class, and overflows its stack on GitHub's schema.
function composite(type: NamedType, context: Context, prefix: string): string[] {
  const { registry, parents, argumentTypes } = context;
  const { name } = type;
  const local = localName(name);
  const tag = type.isAbstract
    ? `export type $Is${name} = ${union([...type.possible].sort().map(member => `$Is${member}`))};`
    : parents.has(name) && `export interface $Is${name} { __typename: '${name}' }`;
  const base = `$Base<'${name}', ${TYPES}${tag ? `, $Is${name}` : ''}>`;
  const fields = selectableFields(registry, type);
  const row = (field: FieldDefinition): string[] => {
    const ref = literal(printType(field.type));
    const args =
      field.args?.length && argumentTypes.nameOf(name, field.name) + classesFor(field.args);
    return [...docComment(field), `${field.name}: ${args ? `$Call<${ref}, ${args}>` : ref};`];
  };
  return [
    ...docComment(type.definition),
    `${forValue(prefix, context)}class ${local}<in out ${TYPES} = []> extends ${base} { ${typeNameOf(name, context.slice, true)} }`,
    ...block(`interface ${fieldsType(registry, type)}`, fields.flatMap(row)),
    ...(tag ? [tag] : []),
    ...fields.flatMap(field => argumentTypes.declare(name, field)),
  ];
}

function scalar({ name, definition }: NamedType, context: Context, prefix: string): string[] {
  return [
    ...docComment(definition),
    `${forValue(prefix, context)}class ${localName(name)} extends $ { ${typeNameOf(name, context.slice, true)} }`,
  ];
}

/**
 * In a slice, a class that the program does not name gets a getter. Compilers may turn a static
 * field into an assignment, which would keep the unused class in a bundle.
 */
export function typeNameOf(name: string, slice: Slice | undefined, isTyped: boolean): string {
  return slice && !slice.named.has(name)
    ? `static get typeName()${isTyped ? `: '${name}'` : ''} { return '${name}'; }`
    : `static ${isTyped ? 'readonly ' : ''}typeName = '${name}';`;
}

function forValue(prefix: string, { isAmbient }: Context): string {
  return isAmbient ? `${prefix}declare ` : prefix;
}

/** The properties of the object that holds an enum's values, or with `readonly ` of its type. */
export function enumProperties({ definition }: NamedType, modifier = ''): string[] {
  return (definition.enumValues ?? []).flatMap(value => {
    // Written plainly, this key would set the object's prototype.
    const key = value.name === '__proto__' ? "['__proto__']" : value.name;
    return [...docComment(value), `${modifier}${key}: '${value.name}',`];
  });
}

function enumeration(type: NamedType, context: Context, prefix: string): string[] {
  const { name, definition } = type;
  const values = definition.enumValues ?? [];
  const head = `${forValue(prefix, context)}const ${localName(name)}`;
  return [
    ...docComment(definition),
    `${prefix}type ${localName(name)} = ${union(values.map(value => literal(value.name)))};`,
    ...(context.isAmbient
      ? block(`${head}:`, enumProperties(type, 'readonly '), ';')
      : block(`${head} =`, enumProperties(type), ' as const;')),
  ];
}

function input(type: NamedType, { registry }: Context, prefix: string): string[] {
  const { definition } = type;
  const local = localName(type.name);
  const fields = [...type.fields.values()];
  if (!definition.isOneOf) {
    const properties = inputProperties(registry, fields);
    return [
      ...docComment(definition),
      ...block(`${prefix}interface ${local}${PARAMETER}`, properties),
    ];
  }
  const choices = fields.flatMap(field => {
    const ref: TypeRef =
      field.type.kind === 'NON_NULL' ? field.type : { kind: 'NON_NULL', ofType: field.type };
    return [...docComment(field), `${field.name}: ${inputType(registry, ref)};`];
  });
  return [
    ...docComment(definition),
    `${prefix}type ${local}${PARAMETER} = $.OneOf<$OneOf${type.name}<${TYPES}>>;`,
    ...block(`export interface $OneOf${type.name}<${TYPES}>`, choices),
  ];
}
