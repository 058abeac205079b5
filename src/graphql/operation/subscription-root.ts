import type { DirectiveNode, DocumentNode, SelectionSetNode } from 'graphql';

/** A `@skip` or `@include` among the root selections of a subscription, if there is one. */
export function conditionAtRoot({ definitions }: DocumentNode): DirectiveNode | undefined {
  const fragments = new Map<string, SelectionSetNode>();
  // A set grows as it is walked, and takes a fragment that spreads itself only once.
  const roots = new Set<SelectionSetNode | undefined>();
  for (const node of definitions) {
    if (node.kind === 'FragmentDefinition') fragments.set(node.name.value, node.selectionSet);
    if (node.kind === 'OperationDefinition' && node.operation === 'subscription') {
      roots.add(node.selectionSet);
    }
  }
  for (const root of roots) {
    for (const node of root?.selections ?? []) {
      const found = node.directives?.find(({ name }) => /^(skip|include)$/.test(name.value));
      if (found) return found;
      if (node.kind === 'InlineFragment') roots.add(node.selectionSet);
      if (node.kind === 'FragmentSpread') roots.add(fragments.get(node.name.value));
    }
  }
  return undefined;
}
