import type {
  DocumentNode,
  FragmentDefinitionNode,
  OperationDefinitionNode,
  SelectionSetNode,
} from 'graphql';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { checkDepth, checkSize, refuseSelection } from '../registry/selection-errors';
import { nameOf } from '../registry/type-ref';
import { checkLoadable } from '../selection/check';
import type { CheckedTree } from '../selection/checked-tree';

/** A valid operation as the tree that loaders are built from. They need no arguments. */
export function documentTree(
  registry: Registry,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): { tree: CheckedTree; isIncremental: boolean } {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const definition of document.definitions) {
    if (definition.kind === 'FragmentDefinition') fragments.set(definition.name.value, definition);
  }
  let isIncremental = false;
  let fields = 0;

  const convert = (parent: NamedType, set: SelectionSetNode, at: string[]): CheckedTree => {
    checkDepth('selection', at.length, registry.maxDepth, at);
    return set.selections.map(node => {
      const directives = (node.directives ?? []).map(({ name }) => ({
        name: name.value,
        args: [],
      }));
      isIncremental ||= directives.some(({ name }) => name === 'defer' || name === 'stream');
      if (node.kind !== 'Field') {
        const { typeCondition, selectionSet } =
          'selectionSet' in node ? node : fragments.get(node.name.value)!;
        const on = typeCondition ? registry.type(typeCondition.name.value) : parent;
        const selection = convert(on, selectionSet, at);
        return { kind: 'fragment', on: on === parent ? undefined : on, directives, selection };
      }
      checkSize(++fields, registry.maxFields);
      const name = node.name.value;
      const key = node.alias?.value ?? name;
      const path = [...at, key];
      if (key === '__typename' && name !== key) {
        refuseSelection('"__typename" cannot be an alias', path);
      }
      const definition = registry.field(parent, name)!;
      const type = registry.type(nameOf(definition.type));
      if (type.isLeaf) checkLoadable(registry, type, path);
      const selection = node.selectionSet && convert(type, node.selectionSet, path);
      return { kind: 'field', key, name, parent, definition, args: [], directives, selection };
    });
  };
  const kind = operation.operation;
  const tree = convert(registry.root(kind), operation.selectionSet, [kind]);
  return { tree, isIncremental };
}
