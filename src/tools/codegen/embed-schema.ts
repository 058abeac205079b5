import type { FieldDefinition, Member } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { printType } from '../../graphql/registry/type-ref';
import {
  type EmbeddedDirective,
  type EmbeddedMember,
  type EmbeddedType,
} from '../../graphql/sources/embedded-schema';
import { customScalars } from '../../graphql/sources/scalar-classes';
import { commonKind } from '../../graphql/values/common-scalars';
import type { ScalarKind } from '../../graphql/values/scalar-kinds';
import type { ScalarChoices } from './scalar-choices';
import type { Slice } from './slice-schema';
import { literal } from './source-text';

/** The properties of an `EmbeddedSchema`, a line for each type so that changes diff well. */
export function embedSchema(
  registry: Registry,
  types: readonly NamedType[],
  scalars: ScalarChoices,
  scopes: readonly string[],
  { whole, keys = [] }: Partial<Slice> = {},
): string[] {
  const { definition } = registry;
  const roots = (['query', 'mutation', 'subscription'] as const).flatMap(kind => {
    const root = definition[`${kind}Type`];
    return root ? `${kind}: ${literal(root.name)},` : [];
  });
  const directives = [...(definition.directives ?? [])]
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, locations, args, isRepeatable }): EmbeddedDirective => {
      return [name, locations ?? [], members(args), isRepeatable ? true : null];
    });
  return [
    // The oldest format that will do, so that the module runs on as many releases as it can.
    `format: ${whole ? 5 : scopes.length ? 4 : scalars.size ? 2 : 1},`,
    ...roots,
    ...rows(
      'types',
      types.map(type => embedType(type, !!whole && followsFrom(types, type))),
    ),
    ...rows('directives', directives),
    ...kinds('scalars', [...scalars]),
    ...kinds('common', whole ? commonKinds(registry, scalars) : []),
    ...(whole ? ['whole: [', ...whole.map(name => `  '${name}',`), '],'] : []),
    ...(keys.length
      ? ['keys: [', ...keys.map(pair => `  ${JSON.stringify(pair).replaceAll('"', "'")},`), '],']
      : []),
    ...(scopes.length ? [`scopes: [${scopes.map(name => literal(name)).join(', ')}],`] : []),
  ];
}

function kinds(key: string, pairs: readonly [string, ScalarKind][]): string[] {
  if (!pairs.length) return [];
  return [`${key}: [`, ...pairs.map(([name, kind]) => `  ['${name}', '${kind}'],`), '],'];
}

/** Judged by name alone, since that is all that an unsliced module knows of a scalar. */
function commonKinds(registry: Registry, settled: ScalarChoices): [string, ScalarKind][] {
  return customScalars(registry.definition)
    .map(({ kind, name }): [string, ScalarKind] => [name, commonKind({ kind, name })])
    .filter(([name, kind]) => kind !== 'Unknown' && !settled.has(name));
}

/** Whether the possible types of `type` are just those that say they implement it. */
function followsFrom(types: readonly NamedType[], { kind, name, possible }: NamedType): boolean {
  const implementsIt = ({ kind, definition }: NamedType): boolean =>
    kind === 'OBJECT' && !!definition.interfaces?.some(type => type.name === name);
  return (
    kind === 'INTERFACE' && types.every(type => implementsIt(type) === possible.has(type.name))
  );
}

function embedType(type: NamedType, omitsPossible: boolean): EmbeddedType {
  const { kind, name, definition, fields, isAbstract, possible } = type;
  const interfaces = definition.interfaces?.map(type => type.name!).sort();
  return [
    kind,
    name,
    kind === 'ENUM' ? members(definition.enumValues) : members([...fields.values()]),
    interfaces?.length ? interfaces : null,
    isAbstract && !omitsPossible ? [...possible].sort() : null,
    definition.isOneOf ? true : null,
  ];
}

function members(list: readonly Member[] | null | undefined): EmbeddedMember[] | null {
  if (!list?.length) return null;
  return (list as readonly Partial<FieldDefinition>[]).map(member =>
    trimmed([
      member.name!,
      member.type && printType(member.type),
      members(member.args),
      member.defaultValue,
      member.isDeprecated ? (member.deprecationReason ?? true) : null,
    ] as const),
  );
}

function rows(key: string, items: readonly (readonly unknown[])[]): string[] {
  return [`${key}: [`, ...items.map(item => `  ${literal(JSON.stringify(trimmed(item)))},`), '],'];
}

function trimmed<Row extends readonly unknown[]>(row: Row): Row {
  return row.slice(0, row.findLastIndex(item => item != null) + 1) as unknown as Row;
}
