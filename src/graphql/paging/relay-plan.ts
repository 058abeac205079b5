// Turns a selection of a Relay connection into the operation for any one of its pages.
import type { FieldDefinition, InputDefinition } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { refuseSelection } from '../registry/selection-errors';
import { nameOf } from '../registry/type-ref';
import type { Adjust } from '../selection/check';
import type { CheckedField } from '../selection/checked-tree';
import type { Arguments, FieldNode } from '../selection/tree';
import { Dumper } from '../values/dump';
import { dottedNames, refuseArgument } from './missing-argument';
import { connectionPlan } from './one-page';
import type { CompilePage, ConnectionPlan, Keys } from './page-style';
import { findArgument, PagingArgument, valuesOf } from './paging-argument';
import { relayStyle } from './relay-style';
import { childrenOf, extended, fieldsAlong, liesOn } from './selection-path';

const DEFAULT_PAGE_SIZE = 100;

const FORWARD = { size: 'first', from: 'after', more: 'hasNextPage', end: 'endCursor' };
const BACKWARD = { size: 'last', from: 'before', more: 'hasPreviousPage', end: 'startCursor' };
const OFFSETS = ['offset', 'skip'];

/**
 * @param by The dotted name of `after` or `before`, if the user gave it.
 * @param variant One of the plans of {@link ConnectionPlan.before}.
 */
export function planRelay(
  registry: Registry,
  compile: CompilePage,
  path: Keys,
  by: string | undefined,
  cursor: unknown,
  variant?: 'first' | 'back',
): ConnectionPlan {
  const at = ['query', ...path];
  let direction = FORWARD;
  let paging: PagingArgument | undefined;
  let sizeAdvice: string | undefined;

  /** Adapts the arguments to this variant: for `'back'`, `first` becomes `last`. */
  function forVariant(given: Arguments | undefined): Record<string, unknown> {
    const args = { ...given };
    if (variant !== 'back') return args;
    args.last = args.first ?? DEFAULT_PAGE_SIZE;
    for (const name of ['first', 'after', ...OFFSETS]) delete args[name];
    return args;
  }

  /** Adds a default page size, and a null cursor so that the cursor gets a variable. */
  function withPagingDefaults(given: Arguments): Arguments {
    const args = { ...given };
    const { size, from } = direction;
    const { siblings, name } = paging!;
    const argument = siblings.find(arg => arg.name === size);
    if (argument && argument.defaultValue == null && args[size] == null) {
      args[size] = DEFAULT_PAGE_SIZE;
      sizeAdvice = `A page has ${DEFAULT_PAGE_SIZE} rows by default: set "${name.replace(/\w+$/, size)}" to fewer.`;
    }
    args[from] ??= null;
    return args;
  }

  const adjust: Adjust = (node, field, keys) => {
    const type = registry.type(nameOf(field.type));
    const below = keys.length - at.length;
    if (below < 0 || below > 1 || !liesOn(keys.slice(0, at.length), path)) return node;
    if (below) {
      const isEdges = node.name === 'edges' && type.fields.has('cursor');
      return isEdges ? extended(node, type, ['cursor']) : node;
    }
    const named = by === undefined ? undefined : namedCursor(registry, field, by, at);
    const { inputs = [], siblings = field.args ?? [] } = named ?? {};
    const outer = inputs.length ? named!.withInputs(node) : undefined;
    // A placeholder counts as given, so the text of a prepared connection depends on no value.
    const args = forVariant(outer ? siblingsIn(registry, outer, named!, at) : node.args);
    const hasBefore = args.before != null || named?.definition.name === BACKWARD.from;
    direction = args.last != null || (hasBefore && args.first == null) ? BACKWARD : FORWARD;
    const { from, more, end } = direction;
    const argument = (name: string): InputDefinition | undefined =>
      siblings.find(arg => arg.name === name);
    if (!argument(from) || !type.fields.has('pageInfo')) {
      const inner = dottedNames(registry, field.args ?? [], 2).find(name =>
        name.endsWith('.after'),
      );
      refuseSelection(
        `"${node.name}" is not a connection: it needs "${from}" and "pageInfo"`,
        at,
        inner && !by && type.fields.has('pageInfo')
          ? ` Did you mean the option by: { cursor: '${inner}' }?`
          : ' The option "by" pages by token, offset or page number.',
      );
    }
    const dotted = (name: string): string => [...inputs.map(input => input.name), name].join('.');
    paging = new PagingArgument(dotted(from), argument(from)!, inputs, siblings);
    const others = variant === 'back' ? [FORWARD.more, FORWARD.end] : variant ? [BACKWARD.end] : [];
    const leaves = [more, end, ...others].map(name => ['pageInfo', name]);
    return extended(outer ?? { ...node, args: withPagingDefaults(args) }, type, ...leaves);
  };

  const { plan, tree } = compile(adjust);
  const fields = fieldsAlong(tree, path).at(-1)!;
  const nodes = selected(fields, 'nodes');
  const edges = selected(fields, 'edges');
  const node = selected(edges, 'node')[0];
  if (!nodes.length && !node)
    refuseSelection('Select "nodes", or "node" in "edges", to paginate', at);
  const list = [...path, (nodes[0] ?? edges[0]!).key];
  const isInner = !!paging!.inputs.length;
  const given = isInner ? forVariant(paging!.read(valuesOf(fields[0]!))) : valuesOf(fields[0]!);
  checkDirection(direction, given, at);
  const values = withPagingDefaults(given);
  const send = paging!.variablesIn(fields[0]!, values);
  // A prepared connection's size may have been left out.
  const { size } = direction;
  const sized = !isInner && values[size] !== given[size] && { [size]: values[size] };
  const layout = {
    variables: (own: Arguments) => send({ ...sized, ...own }),
    from: direction.from,
    given: values[direction.from],
    offsets: offsetsOf(paging!, values),
    more: [...path, 'pageInfo', direction.more],
    end: [...path, 'pageInfo', direction.end],
    edges: nodes.length ? undefined : list,
  };
  const style = relayStyle(layout, cursor);
  const isOffset = Object.keys(layout.offsets).some(name => values[name]);
  const hasRowsBefore = direction === FORWARD && (style.start.at != null || isOffset);
  const before = {
    first: () => planRelay(registry, compile, path, by, cursor, 'first'),
    back: () => planRelay(registry, compile, path, by, undefined, 'back'),
  };
  return connectionPlan({
    plan,
    style,
    before:
      hasRowsBefore && canGoBack(registry, fields[0]!.definition, paging!) ? before : undefined,
    inner: isInner ? paging : undefined,
    sizeAdvice,
    path,
    list,
    node: nodes.length ? undefined : node!.key,
    isBackward: direction === BACKWARD,
  });
}

/** Throws if the variables of a prepared connection ask for the opposite direction to its text. */
function checkDirection(direction: typeof FORWARD, { first, last }: Arguments, at: Keys): void {
  if (direction === FORWARD ? last == null : first == null || last != null) return;
  const [way, size] = direction === FORWARD ? ['forward', 'last'] : ['backward', 'first'];
  refuseSelection(
    `This prepared connection leads ${way}, so it cannot take "${size}"`,
    at,
    ' Prepare one for each direction, with only "first" or only "last" written in it.',
  );
}

function namedCursor(
  registry: Registry,
  { args }: FieldDefinition,
  by: string,
  at: Keys,
): PagingArgument {
  const found = findArgument(registry, args, by) ?? refuseArgument(registry, args ?? [], by, at);
  if ([FORWARD.from, BACKWARD.from].includes(found.definition.name)) return found;
  return refuseSelection(
    `"${by}" is not the "after" of a connection`,
    at,
    ` Did you mean by: { token: '${by}' }?`,
  );
}

/** The paging argument's siblings as JSON, since an input class may use other property names. */
function siblingsIn(
  registry: Registry,
  { args }: FieldNode,
  paging: PagingArgument,
  at: Keys,
): Arguments {
  const { name, type } = paging.inputs[0]!;
  const json = new Dumper(registry, 'later').dump(args![name], type, [...at, name]);
  return paging.read({ [name]: json });
}

function canGoBack(
  registry: Registry,
  { type }: FieldDefinition,
  { siblings }: PagingArgument,
): boolean {
  const pageInfo = registry.type(nameOf(type)).fields.get('pageInfo')!;
  const { fields } = registry.type(nameOf(pageInfo.type));
  const { size, from, more, end } = BACKWARD;
  return (
    [size, from].every(name => siblings.some(arg => arg.name === name)) &&
    [more, end].every(name => fields.has(name))
  );
}

function offsetsOf({ siblings }: PagingArgument, values: Arguments): Record<string, 0 | null> {
  const offsets: Record<string, 0 | null> = {};
  for (const { name, type, defaultValue } of siblings) {
    if (OFFSETS.includes(name) && typeof values[name] === 'number')
      offsets[name] = type.kind === 'NON_NULL' || defaultValue != null ? 0 : null;
  }
  return offsets;
}

/** The selections of the field called `name` in `parents`, under the first key that it has. */
function selected(parents: readonly CheckedField[], name: string): CheckedField[] {
  return [...childrenOf(parents).values()].find(([field]) => field!.name === name) ?? [];
}
