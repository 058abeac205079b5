import type { DirectiveDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import { printType } from '../registry/type-ref';
import { type Context, selectableFields } from './declarations';
import { localName } from './identifiers';
import { block, literal, union } from './source-text';
import { inputProperties, TYPES } from './type-expressions';

/** The description of the API that the typed builder reads: see `Api`. */
export function apiTable(types: readonly NamedType[], context: Context): string[] {
  const { registry } = context;
  const roots = (['query', 'mutation', 'subscription'] as const).map(kind => {
    const root = registry.definition[`${kind}Type`];
    return `${kind}: ${root ? literal(root.name) : 'never'};`;
  });
  const composites = types.filter(type => !type.isLeaf && type.kind !== 'INPUT_OBJECT');
  const enums = types.filter(type => type.kind === 'ENUM');
  const names = new Set([
    'include',
    'skip',
    ...(registry.definition.directives ?? []).map(d => d.name),
  ]);
  const directives = [...names].sort().map(name => registry.directive(name)!);
  return [
    '/** The API as the compiler sees it, given the classes in `types`. */',
    ...block(`export interface $Api<${TYPES}>`, [
      `classes: ${TYPES};`,
      ...roots,
      ...block(
        'types:',
        composites.map(type => typeRow(type, context)),
        ';',
      ),
      ...block(
        'enums:',
        enums.map(({ name }) => `${name}: ${localName(name)};`),
        ';',
      ),
      ...block(
        'directives:',
        directives.flatMap(directive => directiveRow(directive, context)),
        ';',
      ),
    ]),
  ];
}

function typeRow(type: NamedType, { registry, parents, argumentTypes }: Context): string {
  const fields = selectableFields(registry, type).map(field => {
    const ref = literal(printType(field.type));
    const args = argumentTypes.get(`${type.name}.${field.name}`);
    return `${field.name}: ${args ? `[${ref}, ${args}<${TYPES}>]` : ref}`;
  });
  const on = union((parents.get(type.name) ?? []).map(literal));
  const all = ["__typename: '__typename'", ...fields].join('; ');
  return `${type.name}: { shape: ${localName(type.name)}; on: ${on}; fields: { ${all} } };`;
}

function directiveRow({ name, locations, args }: DirectiveDefinition, context: Context): string[] {
  const head = `${name}: [${union((locations ?? []).map(literal))},`;
  if (!args?.length) return [`${head} { [name: string]: never }];`];
  return block(head, inputProperties(context.registry, args), '];');
}
