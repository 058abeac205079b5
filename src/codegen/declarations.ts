import type { FieldDefinition, TypeKind, TypeRef } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { nameOf } from '../registry/type-ref';
import { exportedName, localName } from './identifiers';
import { block, docComment, literal, union } from './source-text';
import { inputProperties, inputType, outputType, PARAMETER, TYPES } from './type-expressions';

/** What the parts of one module share. */
export interface Context {
  readonly registry: Registry;
  /** The abstract types that include each object type. */
  readonly parents: ReadonlyMap<string, readonly string[]>;
  /** The name of the type of each field's arguments, by `Type.field`. */
  readonly argumentTypes: ReadonlyMap<string, string>;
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

// The fields are in an interface, where they need no `declare` and one may be called `constructor`.
function composite(type: NamedType, context: Context, prefix: string): string[] {
  const { registry, parents, argumentTypes } = context;
  const { name } = type;
  const local = localName(name);
  const possible = [...type.possible].sort();
  const tags = possible.filter(member => parents.has(member)).map(member => `$Is${member}`);
  const base = type.isAbstract || tags.length ? `$<${union(tags)}>` : '$';
  const fields = selectableFields(registry, type);
  return [
    ...docComment(type.definition),
    `${prefix}class ${local}${PARAMETER} extends ${base} { static readonly typeName = '${name}'; }`,
    ...block(`${prefix}interface ${local}<${TYPES}>`, [
      `__typename: ${union(possible.map(literal))};`,
      ...fields.flatMap(f => [...docComment(f), `${f.name}: ${outputType(registry, f.type)};`]),
    ]),
    ...(parents.has(name) ? [`export interface $Is${name} { __typename: '${name}' }`] : []),
    ...fields.flatMap(({ name: field, args }) => {
      const head = `export interface ${argumentTypes.get(`${name}.${field}`)}${PARAMETER}`;
      return args?.length ? block(head, inputProperties(registry, args)) : [];
    }),
  ];
}

function scalar({ name, definition }: NamedType, _: Context, prefix: string): string[] {
  return [
    ...docComment(definition),
    `${prefix}class ${localName(name)} extends $ { static readonly typeName = '${name}'; }`,
  ];
}

function enumeration({ name, definition }: NamedType, _: Context, prefix: string): string[] {
  const values = definition.enumValues ?? [];
  const properties = values.flatMap(value => {
    // Written plainly, this key would set the object's prototype.
    const key = value.name === '__proto__' ? "['__proto__']" : value.name;
    return [...docComment(value), `${key}: '${value.name}',`];
  });
  return [
    ...docComment(definition),
    `${prefix}type ${localName(name)} = ${union(values.map(value => literal(value.name)))};`,
    ...block(`${prefix}const ${localName(name)} =`, properties, ' as const;'),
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
