// Adds key fields, such as `id`, to an operation, so that a store can identify the reply's objects.
import type { Class } from '../../../graphql/decorators/metadata';
import { loaderFor } from '../../../graphql/operation/loader-cache';
import type { Plan } from '../../../graphql/operation/plan';
import type { NamedType } from '../../../graphql/registry/named-type';
import { nameOf, printType } from '../../../graphql/registry/type-ref';
import type {
  CheckedField,
  CheckedFragment,
  CheckedTree,
} from '../../../graphql/selection/checked-tree';
import { printLiteral } from '../../../graphql/selection/literal';
import { Printer } from '../../../graphql/selection/print';
import type { Keys } from '../../records/keys';

/**
 * Whether `tree` always selects the field `name` of `type`. With no name, whether it selects any
 * field of `type` other than `__typename`.
 */
function selects(tree: CheckedTree, type: NamedType, name?: string): boolean {
  return tree.some(node => {
    if (name && node.directives.length) return false;
    if (node.kind === 'fragment')
      return (node.on?.includes(type) ?? true) && selects(node.selection, type, name);
    return name ? node.name === name && !node.args.length : node.name !== '__typename';
  });
}

/**
 * Returns the plan to send. If no key is missing, the text is unchanged, as a persisted query
 * needs.
 */
export function withKeys(plan: Plan, keys: Keys): Plan {
  const selected = plan.selected!;
  const { registry, root, head } = selected;
  // The fields that each response key stands for, by path. GraphQL forbids two different fields
  // under one key, so an added field may need an alias.
  const meanings = new Map<string, Set<string>>();
  const meaningOf = ({ name, definition }: Pick<CheckedField, 'name' | 'definition'>): string =>
    `${name} ${printType(definition.type)}`;
  const claim = (path: string, meaning: string): unknown =>
    meanings.set(path, (meanings.get(path) ?? new Set<string>()).add(meaning));
  const classes: Class[] = [];
  function survey(tree: CheckedTree, path: string): void {
    for (const node of tree) {
      const at = node.kind === 'field' ? `${path}.${node.key}` : path;
      if (node.kind === 'field') claim(at, meaningOf(node) + (node.args.length ? '()' : ''));
      else if (node.cls) classes.push(node.cls);
      if (node.selection) survey(node.selection, at);
    }
  }

  let count = 0;
  function keyField(parent: NamedType, name: string, path: string): CheckedField {
    const definition = parent.fields.get(name)!;
    const meaning = meaningOf({ name, definition });
    let key = name;
    while ([...(meanings.get(`${path}.${key}`) ?? [])].some(other => other !== meaning))
      key += `_${parent.name}`;
    claim(`${path}.${key}`, meaning);
    count++;
    return {
      kind: 'field',
      key,
      name,
      parent,
      definition,
      args: [],
      directives: [],
      isAdded: true,
    };
  }

  function keyed(type: NamedType, tree: CheckedTree, path: string): CheckedTree {
    const shared = new Set<string>();
    const fragments: CheckedFragment[] = [];
    for (const on of [...type.possible].flatMap(name => registry.find(name) ?? [])) {
      if (type.isAbstract && !selects(tree, on)) continue;
      const lacking = keys.fieldsToSend(on, classes).filter(name => !selects(tree, on, name));
      for (const name of lacking) if (type.fields.has(name)) shared.add(name);
      const selection = lacking
        .filter(name => !shared.has(name))
        .map(name => keyField(on, name, path));
      if (selection.length) fragments.push({ kind: 'fragment', on, directives: [], selection });
    }
    return [
      ...visit(tree, path),
      ...[...shared].map(name => keyField(type, name, path)),
      ...fragments,
    ];
  }

  function visit(tree: CheckedTree, path: string): CheckedTree {
    return tree.map(node => {
      if (node.kind === 'fragment') return { ...node, selection: visit(node.selection, path) };
      if (!node.selection) return node;
      const type = registry.type(nameOf(node.definition.type));
      return { ...node, selection: keyed(type, node.selection, `${path}.${node.key}`) };
    });
  }

  survey(selected.tree, '');
  const tree = visit(selected.tree, '');
  if (!count) return plan;
  const printer = new Printer(
    ({ variable, value, type }) =>
      variable ? `$${variable}` : printLiteral(value, type, registry),
    '',
  );
  const loader = loaderFor(registry, root, tree);
  return {
    ...plan,
    document: head + printer.selection(tree),
    loader,
    selected: { ...selected, tree },
  };
}
