import type {
  ArgumentNode,
  DirectiveNode,
  DocumentNode,
  FragmentDefinitionNode,
  OperationDefinitionNode,
  SelectionSetNode,
  ValueNode,
} from 'graphql';
import type { InputDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { checkDepth, checkSize, refuseSelection } from '../registry/selection-errors';
import { nameOf } from '../registry/type-ref';
import { checkLoadable } from '../selection/check';
import type { CheckedArgument, CheckedDirective, CheckedTree } from '../selection/checked-tree';
import { numberOf } from '../values/exact-number';
import { Placeholder } from '../values/placeholder';
import type { Selected } from './plan';

/** A literal as JSON, with a placeholder for each variable in it. */
function jsonOf(node: ValueNode): unknown {
  if ('values' in node) return node.values.map(jsonOf);
  if ('fields' in node)
    return Object.fromEntries(node.fields.map(f => [f.name.value, jsonOf(f.value)]));
  if ('name' in node) return new Placeholder(node.name.value);
  if (!('value' in node)) return null;
  return /^(Int|Float)Value$/.test(node.kind) ? numberOf(node.value as string) : node.value;
}

function argumentsOf(
  nodes: readonly ArgumentNode[] | undefined,
  inputs?: readonly InputDefinition[] | null,
): CheckedArgument[] {
  return (nodes ?? []).map(({ name: { value: name }, value }) => ({
    name,
    type: inputs?.find(input => input.name === name)?.type,
    value: jsonOf(value),
  }));
}

/** A valid operation as a checked tree. */
export function documentTree(
  registry: Registry,
  document: DocumentNode,
  operation: OperationDefinitionNode,
): Omit<Selected, 'head'> & { isIncremental: boolean } {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const definition of document.definitions) {
    if (definition.kind === 'FragmentDefinition') fragments.set(definition.name.value, definition);
  }
  let isIncremental = false;
  let fields = 0;

  const directivesOf = (nodes: readonly DirectiveNode[] = []): CheckedDirective[] =>
    nodes.map(({ name: { value: name }, arguments: given }) => ({
      name,
      args: argumentsOf(given, registry.directive(name)?.args),
    }));
  const convert = (parent: NamedType, set: SelectionSetNode, at: string[]): CheckedTree => {
    checkDepth('selection', at.length, registry.maxDepth, at);
    return set.selections.map(node => {
      const directives = directivesOf(node.directives);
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
      const args = argumentsOf(node.arguments, definition.args);
      return { kind: 'field', key, name, parent, definition, args, directives, selection };
    });
  };
  const kind = operation.operation;
  const root = registry.root(kind);
  const tree = convert(root, operation.selectionSet, [kind]);
  const defaults = Object.fromEntries(
    (operation.variableDefinitions ?? []).flatMap(({ variable, defaultValue }) =>
      defaultValue ? [[variable.name.value, jsonOf(defaultValue)]] : [],
    ),
  );
  return {
    registry,
    root,
    tree,
    directives: directivesOf(operation.directives),
    defaults,
    isIncremental,
  };
}
