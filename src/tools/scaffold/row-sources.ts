// The query fields that give many entities, and how each is paged.
import { fieldsIn } from '../../graphql/paging/paging-argument';
import { idField } from '../../graphql/registry/implied-keys';
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { isRequired, nameOf, nullable } from '../../graphql/registry/type-ref';
import { type Choice, choose, type Code, type Unusable } from './choice';
import { build, operation, step } from './code-text';
import { plural } from './names';
import type { Target } from './target';

/** The argument that limits the rows of one reply. */
export const SIZE = /^(limit|first|take|size|per_?page|page_?size)$/i;

export interface RowSource {
  readonly field: FieldDefinition;
  /** The root field around it, as AniList's `Page` is around `reviews`. */
  readonly outer?: FieldDefinition;
  /** What to select of the field to reach the entities. */
  readonly selection: string;
  /** Whether the field is itself the list, with no connection or other wrapper. */
  readonly isBare: boolean;
  /** Nothing if `paginate` cannot walk it. */
  readonly paging?: {
    readonly by: 'relay' | 'cursor' | 'token' | 'offset' | 'page';
    readonly arg: string;
    /** The input that holds `arg`, if it is not one of the field's own. */
    readonly input?: InputDefinition;
  };
}

/** Makes a part from the source that is named for the type. A connection comes before a plain list. */
export function chooseSource(
  target: Target,
  attempt: (source: RowSource) => Code | Unusable,
): Choice<Code> {
  const sources = new Map(rowSources(target).map(source => [source.field, source]));
  const forms = (noun: string): string[] =>
    [noun, plural(noun), `${noun}s`].flatMap(many =>
      ['', 'all', 'list', 'get'].flatMap(verb =>
        ['', 'Connection', 'List', 'Collection'].map(ending => verb + many + ending),
      ),
    );
  const similar = [...sources.keys()];
  const named = similar.filter(field => target.isNamed(field.name, forms));
  const isRelay = (field: FieldDefinition): boolean => sources.get(field)!.paging?.by === 'relay';
  return choose({
    named: [named.filter(isRelay), named.filter(field => !isRelay(field))],
    similar,
    attempt: field => attempt(sources.get(field)!),
  });
}

/** The function that asks a source for its rows: page by page if `isPaged`, or else once. */
export function rowsOperation(
  head: string,
  { field, outer, selection, paging }: RowSource,
  args: string | undefined,
  isPaged: boolean,
): string {
  const rows = build(step(field.name, args, selection));
  const whole = outer ? build(step(outer.name, rows)) : rows;
  if (!paging || !isPaged) return operation(head, 'query', whole);
  const path = `'${outer ? `${outer.name}.` : ''}${field.name}'`;
  const arg = paging.input ? `${paging.input.name}.${paging.arg}` : paging.arg;
  const options = paging.by === 'relay' ? [] : [`{ by: { ${paging.by}: '${arg}' } }`];
  return operation(head, 'paginate', whole, path, ...options);
}

function rowSources(target: Target): RowSource[] {
  return target.rootFields('query').flatMap((field): RowSource[] => {
    const type = target.typeOf(field);
    const args = field.args ?? [];
    if (isListOf(field, target.type))
      return [
        {
          field,
          selection: target.names.cls,
          isBare: true,
          paging: pagingOf(target, args, counted),
        },
      ];
    if (nullable(field.type).ofType || type.kind !== 'OBJECT' || idField(target.registry, type))
      return [];
    const lists = [...type.fields.values()].filter(inner => isListOf(inner, target.type));
    if (type.name === 'Page' && counted(args) && !args.some(isRequired)) {
      const shared = { outer: field, selection: target.names.cls, paging: counted(args) };
      return lists.map(inner => ({ ...shared, field: inner, isBare: false }));
    }
    const selection = rowsIn(target, type, lists);
    if (!selection) return [];
    const paging = pagingOf(
      target,
      args,
      inputs => byCursor(target, inputs, type, selection) ?? counted(inputs),
    );
    return [{ field, selection, isBare: false, paging }];
  });
}

/**
 * Looks for paging with `find`: in a field's own arguments, or else in the one input that has any.
 */
function pagingOf(
  target: Target,
  args: readonly InputDefinition[],
  find: (inputs: readonly InputDefinition[]) => RowSource['paging'],
): RowSource['paging'] {
  const inner = args.flatMap((input): RowSource['paging'][] => {
    const fields = fieldsIn(target.registry, input);
    const found = find(fields);
    // With no page size beside it, a `page` or an `offset` may be a column to filter by.
    const isSure =
      fields.some(({ name }) => SIZE.test(name)) && !/^(where|filters?)$/.test(input.name);
    const canBeMade = isRequired(input) || !fields.some(isRequired);
    if (!found || !isSure || !canBeMade) return [];
    return [{ ...found, by: found.by === 'relay' ? 'cursor' : found.by, input }];
  });
  return find(args) ?? (inner.length === 1 ? inner[0] : undefined);
}

function isListOf(field: FieldDefinition, type: NamedType): boolean {
  const item = nullable(field.type).ofType;
  return !!item && nullable(item).name === type.name;
}

/** The selection of the entities in a wrapper, such as a connection. */
function rowsIn(
  target: Target,
  wrapper: NamedType,
  lists: readonly FieldDefinition[],
): string | undefined {
  const { cls } = target.names;
  const plain = lists.filter(list => !list.isDeprecated && !list.args?.some(isRequired));
  const nodes = plain.find(list => list.name === 'nodes');
  if (nodes) return build(step('nodes', cls));
  const edges = wrapper.fields.get('edges');
  const node = edges && target.typeOf(edges).fields.get('node');
  // Artsy's `SaleArtwork` is itself an edge, and `paginate` gives only nodes.
  if (node && target.typeOf(edges) === target.type) return undefined;
  if (node && nullable(node.type).name === target.type.name)
    return build(step('edges', build(step('node', cls))));
  return plain.length === 1 ? build(step(plain[0]!.name, cls)) : undefined;
}

function byCursor(
  target: Target,
  args: readonly InputDefinition[],
  wrapper: NamedType,
  selection: string,
): RowSource['paging'] {
  const optional = args.filter(arg => arg.type.kind !== 'NON_NULL').map(arg => arg.name);
  const info = wrapper.fields.get('pageInfo');
  const hasInfo =
    info && ['hasNextPage', 'endCursor'].every(n => target.typeOf(info).fields.has(n));
  if (hasInfo && optional.includes('after') && /^_ => _\.(nodes|edges)\(/.test(selection))
    return { by: 'relay', arg: 'after' };
  const token = optional.find(
    name => /^(next_?token|cursor)$/i.test(name) && wrapper.fields.has(name),
  );
  return token ? { by: 'token', arg: token } : undefined;
}

function counted(args: readonly InputDefinition[]): RowSource['paging'] {
  const numbers = args.filter(arg => nameOf(arg.type) === 'Int').map(arg => arg.name);
  const offset = numbers.find(name => name === 'offset' || name === 'skip');
  if (offset) return { by: 'offset', arg: offset };
  return numbers.includes('page') ? { by: 'page', arg: 'page' } : undefined;
}
