// A row that `findMany` does not return is taken not to exist. So its query must not be cut off by
// a page size, or hide rows by default.
import type { InputDefinition } from '../../graphql/registry/introspection';
import { isRequired, nameOf, nullable } from '../../graphql/registry/type-ref';
import { type Choice, type Code, Unusable } from './choice';
import type { EntityKey } from './choose-key';
import { entryAt, objectOf } from './code-text';
import { keyFit } from './compatible';
import { ID_FIELD } from './key-inputs';
import { chooseSource, rowsOperation, SIZE } from './row-sources';
import type { Target } from './target';

/** The input objects that may hold a filter, the likeliest first. */
const HOLDERS = ['where', 'filter', 'filters', 'options'];
/** An argument that adds the rows which are hidden by default. */
const HIDDEN = /^include_?(archived|disabled|deleted|hidden)$/i;
/**
 * Arguments whose defaults filter out no rows, such as `orderBy` and The Graph's `subgraphError`.
 */
const HARMLESS = /order|sort|direction|reverse|locale|language|error/i;

/** The input that chooses rows by key, and the expression to give it. */
interface KeyFilter {
  readonly path: readonly string[];
  readonly value: string;
}

export function chooseFindMany(target: Target, key: EntityKey): Choice<Code> {
  return chooseSource(target, source => {
    const args = source.field.args ?? [];
    const filter = key.sent.join() === key.fields.join() && filterIn(target, key.fields, args, 0);
    if (!filter) return new Unusable(`has no filter for a list of ${key.fields.join(' and ')}`);
    const [top, ...inner] = filter.path as [string, ...string[]];
    const isPaged = !!source.paging && !source.paging.input && !source.isBare;
    const limit = (inputs: readonly InputDefinition[]): InputDefinition[] =>
      inputs.filter(input => !isPaged && SIZE.test(input.name) && nameOf(input.type) === 'Int');
    const needed = args.find(arg => isRequired(arg) && arg.name !== top && !limit([arg]).length);
    if (needed) return new Unusable(`needs ${needed.name}`);
    const hiding = args.find(arg => mayHide(target, arg) && !showingAll(target, [arg]).length);
    if (hiding) return new Unusable(`may hide rows by the default of ${hiding.name}`);

    const sized = (inputs: readonly InputDefinition[]): string[] =>
      limit(inputs)
        .slice(0, 1)
        .map(({ name }) => `${name}: keys.length`);
    const holder = target.typeOf(args.find(arg => arg.name === top)!);
    // Vendure has its page size beside its filter, in `options`.
    const value = inner.length
      ? objectOf([entryAt(inner, filter.value), ...sized([...holder.fields.values()])])
      : filter.value;
    const entries = [entryAt([top], value), ...sized(args), ...showingAll(target, args)];
    return { text: rowsOperation('keys', source, objectOf(entries), isPaged) };
  });
}

function filterIn(
  target: Target,
  key: readonly string[],
  inputs: readonly InputDefinition[],
  depth: number,
): KeyFilter | undefined {
  const current = inputs.filter(input => !input.isDeprecated);
  const own =
    key.length > 1 ? byAlternatives(target, key, current) : byList(target, key[0]!, current);
  if (own || depth === 2) return own;
  for (const name of HOLDERS) {
    const holder = current.find(input => input.name === name && !nullable(input.type).ofType);
    const fields = holder ? [...target.typeOf(holder).fields.values()] : [];
    const found = !fields.some(isRequired) && filterIn(target, key, fields, depth + 1);
    if (found) return { ...found, path: [name, ...found.path] };
  }
  return undefined;
}

/** `ids: keys`, `id_in: keys` or `id: { in: keys }`. */
function byList(
  target: Target,
  name: string,
  inputs: readonly InputDefinition[],
): KeyFilter | undefined {
  const names = [`${name}_in`, `${name}In`, ...(ID_FIELD.test(name) ? ['ids'] : [])];
  const lists = inputs.flatMap((input): [string[], InputDefinition][] => {
    if (names.includes(input.name)) return [[[input.name], input]];
    const operators = input.name === name ? [...target.typeOf(input).fields.values()] : [];
    const among = operators.filter(operator => /^(_?in|oneOf)$/.test(operator.name));
    return among.map(operator => [[name, operator.name], operator]);
  });
  for (const [path, input] of lists) {
    const fit = nullable(input.type).ofType && keyFit(target, name, input);
    if (fit) return { path, value: fit === 'as is' ? 'keys' : 'keys.map(String)' };
  }
  return undefined;
}

/** For a key of several fields, Hasura's `_or: [{ hall: { _eq }, id: { _eq } }]`. */
function byAlternatives(
  target: Target,
  key: readonly string[],
  inputs: readonly InputDefinition[],
): KeyFilter | undefined {
  const or = inputs.find(input => input.name === '_or' && nullable(input.type).ofType);
  const canCompare = (name: string): boolean => {
    const column = target.typeOf(or!).fields.get(name);
    const equals = column && target.typeOf(column).fields.get('_eq');
    return !!equals && keyFit(target, name, equals) === 'as is';
  };
  if (!or || !key.every(canCompare)) return undefined;
  const row = objectOf(key.map(name => entryAt([name, '_eq'], `key.${name}`)));
  return { path: ['_or'], value: `keys.map(key => (${row}))` };
}

/**
 * Whether an argument's default may hide rows, as Artsy's `published: Boolean = true` and
 * `statuses: [Status!] = [live]` do.
 */
function mayHide(target: Target, { name, type, defaultValue }: InputDefinition): boolean {
  if (defaultValue == null || /^(null|all)$/i.test(defaultValue) || HARMLESS.test(name))
    return false;
  // A false `includeNearby` adds no rows, but a false `archived` leaves some out.
  if (defaultValue === 'false') return !/^include/.test(name) || HIDDEN.test(name);
  return defaultValue === 'true' || target.registry.type(nameOf(type)).kind === 'ENUM';
}

/**
 * The arguments that make a field return all rows. Linear hides archived rows unless asked, and
 * monday has `state: State = active`.
 */
function showingAll(target: Target, args: readonly InputDefinition[]): string[] {
  return args.flatMap(arg => {
    const type = target.typeOf(arg);
    if (type.name === 'Boolean' && HIDDEN.test(arg.name)) return [`${arg.name}: true`];
    const all = type.definition.enumValues?.find(value => /^all$/i.test(value.name));
    const hides = all && arg.defaultValue != null && arg.defaultValue !== all.name;
    return hides && !nullable(arg.type).ofType ? [`${arg.name}: '${all.name}'`] : [];
  });
}
