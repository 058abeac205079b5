import type { CheckedTree } from '../selection/checked-tree';
import { keyOf, schemaKey, unordered } from '../values/value-key';
import type { Plan } from './plan';

/** The digest of what a plan sends, where to, and what it makes of the reply. */
export function planKey(plan: Plan): string {
  const { document, variables, name, url, errorPolicy = 'none', loader } = plan;
  const loads = loader && [schemaKey(loader.registry), classesIn(loader.tree)];
  return keyOf(document, unordered(variables), name, url, errorPolicy, loads);
}

/** A fragment with no class leaves no trace, since it changes nothing that is loaded. */
function classesIn(tree: CheckedTree = []): unknown[] {
  return tree.flatMap(node =>
    node.kind === 'field'
      ? [node.key, classesIn(node.selection)]
      : [...(node.cls ? [node.cls] : []), ...classesIn(node.selection)],
  );
}
