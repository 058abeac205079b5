import type { CheckedTree } from '../selection/checked-tree';
import { keyOf, schemaKey, unordered } from '../values/value-key';
import type { Plan } from './plan';

/** A digest of what a plan sends, where it sends it, and how it loads the reply. */
export function planKey(plan: Plan): string {
  const { document, variables, name, url, errorPolicy = 'none', loader } = plan;
  const loads = loader && [schemaKey(loader.registry), classesIn(loader.tree)];
  return keyOf(document, unordered(variables), name, url, errorPolicy, loads);
}

/**
 * The classes in a tree, by key. A fragment with no class is ignored, as it does not affect
 * loading.
 */
function classesIn(tree: CheckedTree = []): unknown[] {
  return tree.flatMap(node =>
    node.kind === 'field'
      ? [node.key, classesIn(node.selection)]
      : [...(node.cls ? [node.cls] : []), ...classesIn(node.selection)],
  );
}
