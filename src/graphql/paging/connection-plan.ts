// Turns a selection of a Relay connection into the operation for any one of its pages.
import { compile } from '../operation/compile';
import type { OperationOptions, Plan } from '../operation/plan';
import type { FieldDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { refuseSelection } from '../registry/selection-errors';
import { didYouMean } from '../registry/suggest';
import { nameOf, nullable } from '../registry/type-ref';
import { type CheckedField, type CheckedTree, fieldsByKey } from '../selection/checked-tree';
import type { FieldNode, Tree } from '../selection/tree';
import { Dumper } from '../values/dump';

const DEFAULT_PAGE_SIZE = 100;

const FORWARD = { size: 'first', from: 'after', more: 'hasNextPage', end: 'endCursor' };
const BACKWARD = { size: 'last', from: 'before', more: 'hasPreviousPage', end: 'startCursor' };

/** Options of `schema.paginate`. */
export interface PaginateOptions extends Omit<OperationOptions, 'errorPolicy'> {
  /** Where to resume: the `cursor` of an earlier run. */
  readonly cursor?: string | null;
}

export interface ConnectionPlan {
  readonly plan: Plan;
  /** The keys that lead from the data to the connection. */
  readonly path: readonly string[];
  readonly direction: typeof FORWARD;
  readonly isBackward: boolean;
  /** The name of the variable that holds the cursor. */
  readonly variable: string;
  /** The key of the connection's `nodes` or `edges`. */
  readonly items: string;
  /** The key of the node in an edge; absent when the items are nodes. */
  readonly node?: string;
}

export function planConnection(
  registry: Registry,
  build: unknown,
  dotted: string,
  { cursor, name, url }: PaginateOptions = {},
): ConnectionPlan {
  const path = String(dotted).split('.');
  const at = ['query', ...path];
  let direction = FORWARD;

  const adjust = (node: FieldNode, field: FieldDefinition, keys: readonly string[]): FieldNode => {
    const type = registry.type(nameOf(field.type));
    const below = keys.length - at.length;
    if (below < 0 || below > 1 || !at.every((key, i) => key === keys[i])) return node;
    if (below) {
      const isEdges = node.name === 'edges' && type.fields.has('cursor');
      return isEdges ? extended(node, type, leaves('cursor')) : node;
    }
    const args = { ...node.args };
    const goesBack = args.last != null || (args.before != null && args.first == null);
    direction = goesBack ? BACKWARD : FORWARD;
    const { size, from, more, end } = direction;
    const argument = (name: string): FieldDefinition | undefined =>
      field.args?.find(arg => arg.name === name);
    if (!argument(from) || !type.fields.has('pageInfo')) {
      refuseSelection(`"${node.name}" is not a connection: it needs "${from}" and "pageInfo"`, at);
    }
    if (argument(size) && argument(size)!.defaultValue == null) args[size] ??= DEFAULT_PAGE_SIZE;
    args[from] ??= null;
    const pageInfo: FieldNode = { kind: 'field', name: 'pageInfo', selection: leaves(more, end) };
    return extended({ ...node, args }, type, [pageInfo]);
  };

  const { plan, tree } = compile(new Dumper(registry), 'query', build, { name, url }, adjust);
  if (plan.isIncremental)
    refuseSelection('A page comes whole, so it cannot use @defer or @stream', at);
  const fields = fieldsAt(tree, path);
  const variable = fields[0]!.args.find(arg => arg.name === direction.from)!.variable!;
  const nodes = selected(fields, 'nodes');
  const edges = selected(fields, 'edges');
  const node = selected(edges, 'node')[0];
  if (!nodes.length && !node)
    refuseSelection('Select "nodes", or "node" in "edges", to paginate', at);
  return {
    plan: cursor == null ? plan : { ...plan, variables: { ...plan.variables, [variable]: cursor } },
    path,
    direction,
    isBackward: direction === BACKWARD,
    variable,
    items: (nodes[0] ?? edges[0]!).key,
    node: nodes.length ? undefined : node!.key,
  };
}

function leaves(...names: string[]): Tree {
  return names.map(name => ({ kind: 'field', name }));
}

function extended(node: FieldNode, type: NamedType, more: Tree): FieldNode {
  const own: Tree = node.selection ?? [{ kind: 'fragment', on: type.name }];
  return { ...node, selection: [...own, ...more] };
}

/** Every selection of the field that `path` leads to. */
function fieldsAt(root: CheckedTree, path: readonly string[]): CheckedField[] {
  let tree = root;
  let fields: CheckedField[] = [];
  path.forEach((key, i) => {
    const groups = fieldsByKey(tree);
    const at = ['query', ...path.slice(0, i)];
    fields =
      groups.get(key) ??
      refuseSelection(`The path's "${key}" is not selected`, at, didYouMean(key, groups.keys()));
    if (nullable(fields[0]!.definition.type).ofType) {
      refuseSelection(
        `The path goes through the list "${key}", so it leads to many connections`,
        at,
      );
    }
    tree = fields.flatMap(field => field.selection ?? []);
  });
  return fields;
}

/** The selections of the field called `name` in `parents`, under the first key that it has. */
function selected(parents: readonly CheckedField[], name: string): CheckedField[] {
  const groups = fieldsByKey(parents.flatMap(parent => parent.selection ?? []));
  return [...groups.values()].find(([field]) => field!.name === name) ?? [];
}
