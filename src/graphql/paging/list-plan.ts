// Turns a selection of a list, paged by token, offset or number, into the operation for any page.
import type { InputDefinition } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { refuseSelection } from '../registry/selection-errors';
import { nameOf, nullable, printType } from '../registry/type-ref';
import type { Adjust } from '../selection/check';
import type { CheckedField } from '../selection/checked-tree';
import type { FieldNode } from '../selection/tree';
import { type Counter, offsetStyle, pageNumberStyle } from './counted-styles';
import { refuseArgument } from './missing-argument';
import { connectionPlan } from './one-page';
import type { CompilePage, ConnectionPlan, Keys, PageStyle } from './page-style';
import type { CheckedBy } from './paginate-options';
import { findArgument, type PagingArgument, valuesOf } from './paging-argument';
import { flagField, tokenField } from './paging-fields';
import { childrenOf, extended, fieldsAlong, isList, liesOn } from './selection-path';
import { tokenStyle } from './token-style';

// connection-types.ts makes the same choice for the compiler.
const USUAL_LISTS = ['nodes', 'edges', 'items'];

export function planList(
  registry: Registry,
  compile: CompilePage,
  path: Keys,
  by: CheckedBy,
  cursor: unknown,
): ConnectionPlan {
  const argumentOf = (args?: readonly InputDefinition[] | null): PagingArgument | undefined =>
    findArgument(registry, args, by.argument);

  // Aliases and classes hide which fields lie on the path, until the selection has been checked.
  const draft = compile((node, { args }, keys) => {
    const argument = liesOn(keys, path) && argumentOf(args);
    return argument ? withArgument(registry, node, argument, by, keys) : node;
  });
  const along = fieldsAlong(draft.tree, path, true);
  const depth = along.findLastIndex(([field]) => argumentOf(field!.definition.args)) + 1;
  if (!depth) {
    const args = along.flatMap(([field]) => field!.definition.args ?? []);
    refuseArgument(registry, args, by.argument, ['query', ...path]);
  }
  const owner = along[depth - 1]![0]!;
  const ownerPath = path.slice(0, depth);
  const at = ['query', ...ownerPath];
  const argument = argumentOf(owner.definition.args)!;
  const type = registry.type(nameOf(owner.definition.type));
  const rows = listAt(along.at(-1)!, path);

  let token: Keys | undefined;
  if (by.kind === 'token') {
    if (isList(owner)) refuseSelection(`"${owner.key}" is a bare list, which has no token`, at);
    // The token would be `endCursor` and the flag `hasNextPage`, which are for paging forward.
    if (by.argument.endsWith('.before') && type.fields.has('pageInfo'))
      refuseSelection(
        'A token leads forward',
        at,
        ` Did you mean by: { cursor: '${by.argument}' }?`,
      );
    token = by.next?.split('.') ?? tokenField(registry, type, argument, at);
  }
  const flag = by.kind === 'offset' || isList(owner) ? undefined : flagField(registry, type);
  const leaves = [token, flag].filter(keys => keys !== undefined);

  const adjust: Adjust = (node, _, keys) => {
    if (keys.length !== at.length || !liesOn(keys, path)) return node;
    const paged = withArgument(registry, node, argument, by, keys);
    return leaves.length ? extended(paged, type, ...leaves) : paged;
  };
  const { plan, tree } = compile(adjust);
  const sent = fieldsAlong(tree, ownerPath, true).at(-1)![0]!;
  const { definition, inputs } = argument;
  const given = argument.read(valuesOf(sent))[definition.name] ?? null;
  const send = argument.variablesIn(sent);
  const variables: PageStyle['variables'] = position =>
    send({ [definition.name]: token ? position.at : written(position.at, definition) });
  const more = flag && [...ownerPath, ...flag];
  const counter = (): Counter => ({ ...rangeOf(given, argument, by, at), variables });
  const style = token
    ? tokenStyle({ variables, given, field: [...ownerPath, ...token], flag: more }, cursor)
    : by.kind === 'offset'
      ? offsetStyle(counter(), cursor)
      : pageNumberStyle(counter(), more, cursor);
  return connectionPlan({
    plan,
    style,
    path,
    inner: inputs.length ? argument : undefined,
    ...rows,
  });
}

/** `node` with some value for the paging argument, so that it gets a variable. */
function withArgument(
  registry: Registry,
  node: FieldNode,
  argument: PagingArgument,
  by: CheckedBy,
  at: Keys,
): FieldNode {
  const { name, definition } = argument;
  const { type } = definition;
  const named = registry.type(nameOf(type));
  const canCount = named.kind === 'SCALAR' && named.name !== 'Boolean' && !nullable(type).ofType;
  if (by.kind !== 'token' && !canCount) {
    refuseSelection(`"${name}" is ${printType(type)}, which is not a number`, at);
  }
  const start = by.kind === 'token' ? undefined : written(defaultStart(argument, by), definition);
  if (argument.inputs.length) return argument.withInputs(node, start);
  if (node.args?.[name] != null) return node;
  if (type.kind !== 'NON_NULL') return { ...node, args: { ...node.args, [name]: null } };
  if (by.kind === 'token') refuseSelection(`"${name}" needs a value for the first page`, at);
  return { ...node, args: { ...node.args, [name]: start } };
}

function defaultStart(argument: PagingArgument, { kind }: CheckedBy): number {
  const { name, defaultValue } = argument.definition;
  const digits = /^"?(\d+)/.exec(String(argument.read({})[name] ?? defaultValue))?.[1];
  return digits ? Number(digits) : kind === 'page' ? 1 : 0;
}

function written(count: unknown, { type }: InputDefinition): unknown {
  return nameOf(type) === 'String' ? String(count) : count;
}

function rangeOf(
  value: unknown,
  argument: PagingArgument,
  by: CheckedBy,
  at: Keys,
): Pick<Counter, 'first' | 'lowest'> {
  const first = Number(value ?? defaultStart(argument, by));
  if (!Number.isSafeInteger(first) || first < 0) {
    refuseSelection(`"${argument.name}" must start at a whole number, 0 or more`, at);
  }
  return { first, lowest: Math.min(first, defaultStart(argument, by)) };
}

/** Finds the list to page: the path's last field, or a list selected inside it. */
function listAt(fields: CheckedField[], path: Keys): Pick<ConnectionPlan, 'list' | 'node'> {
  if (isList(fields[0]!)) return { list: path };
  const lists = new Map([...childrenOf(fields)].filter(([, [field]]) => isList(field!)));
  const keys = [...lists.keys()];
  const key = keys.length === 1 ? keys[0] : USUAL_LISTS.find(name => lists.has(name));
  if (!key) {
    const problem = keys.length
      ? `Several lists are selected, so end the path at one: ${keys.join(', ')}`
      : 'Select a list to paginate';
    refuseSelection(problem, ['query', ...path]);
  }
  const hasNodes = key === 'edges' && childrenOf(lists.get(key)!).has('node');
  return { list: [...path, key], node: hasNodes ? 'node' : undefined };
}
