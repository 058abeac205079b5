import { fieldsIn } from '../../graphql/paging/paging-argument';
import type { InputDefinition } from '../../graphql/registry/introspection';
import { isRequired, nameOf, nullable } from '../../graphql/registry/type-ref';
import type { Choice, Code } from './choice';
import type { EntityKey } from './choose-key';
import { argumentsType, objectOf } from './code-text';
import { fold } from './names';
import { chooseSource, type RowSource, rowsOperation, SIZE } from './row-sources';
import type { Target } from './target';

/** The part `list`, which takes the arguments of its field. */
export function chooseList(target: Target, key: EntityKey | undefined): Choice<Code> {
  const { registry } = target;
  return chooseSource(target, source => {
    const { field, outer, paging } = source;
    const args = field.args ?? [];
    if (!args.length) return { text: rowsOperation('()', source, undefined, true) };
    const owner = outer ? nameOf(outer.type) : registry.root('query').name;
    const head = `(args: ${argumentsType(registry, owner, field)}${args.some(isRequired) ? '' : ' = {}'})`;
    const inputs = args.flatMap(arg => [arg, ...target.typeOf(arg).fields.values()]);
    const isOnePage = !paging && inputs.some(input => SIZE.test(input.name));
    return {
      text: rowsOperation(head, source, objectOf(entriesFor(target, source, key)), true),
      notes: isOnePage ? ['This gives one page, which its arguments choose.'] : [],
    };
  });
}

/** The entries of the arguments object: defaults for paging, and then the caller's arguments. */
function entriesFor(target: Target, { field, paging }: RowSource, key?: EntityKey): string[] {
  if (paging?.by !== 'offset') return ['...args'];
  const { input } = paging;
  if (!input) return [...offsetDefaults(target, field.args!, key), '...args'];
  // Passing an input replaces its whole default value, so nothing is added to an input that has
  // one.
  const hasDefault = /\w/.test(input.defaultValue ?? '');
  const defaults = hasDefault ? [] : offsetDefaults(target, fieldsIn(target.registry, input), key);
  if (!defaults.length) return ['...args'];
  return ['...args', `${input.name}: ${objectOf([...defaults, `...args.${input.name}`])}`];
}

/** A walk by offset needs a page size, and an order that is the same for each page. */
function offsetDefaults(
  target: Target,
  inputs: readonly InputDefinition[],
  key?: EntityKey,
): string[] {
  const open = inputs.filter(arg => arg.type.kind !== 'NON_NULL' && arg.defaultValue == null);
  const size = open.find(arg => SIZE.test(arg.name) && nameOf(arg.type) === 'Int');
  const entries = size ? [`${size.name}: 100`] : [];
  const order =
    open.find(arg => fold(arg.name) === 'orderby' && nullable(arg.type).ofType) ??
    open.find(arg => arg.name === 'sort' && !nullable(arg.type).ofType);
  if (!order || !key?.finder) return entries;
  const columns = key.fields.flatMap(name => {
    const column = target.typeOf(order).fields.get(name);
    const directions = (column && target.typeOf(column).definition.enumValues) ?? [];
    const ascending = directions.find(value => fold(value.name) === 'asc');
    return ascending ? [`${name}: '${ascending.name}'`] : [];
  });
  const isWhole = columns.length === key.fields.length;
  const value = nullable(order.type).ofType
    ? `[${columns.map(column => objectOf([column])).join(', ')}]`
    : objectOf(columns);
  return isWhole ? [...entries, `${order.name}: ${value}`] : entries;
}
