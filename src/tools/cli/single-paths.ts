import { declarationOf } from '../../graphql/decorators/metadata';
import type { Tree, TreeNode } from '../../graphql/selection/tree';

/** `tree` with each class in it reduced to its type, since a class is checked on its own. */
export function withoutClasses(tree: Tree): Tree {
  return tree.map((node): TreeNode => {
    if (node.kind === 'directive') return node;
    const selection = node.selection && withoutClasses(node.selection);
    const on = node.kind === 'fragment' && declarationOf(node.on)?.name;
    if (!on) return { ...node, selection };
    return { ...node, on, selection: selection ?? [{ kind: 'field', name: '__typename' }] };
  });
}

/** One node for each leaf of `tree`, which selects nothing but the way to that leaf. */
export function singlePaths(tree: Tree): TreeNode[] {
  return tree.flatMap(node =>
    node.kind === 'directive' || !node.selection?.length
      ? [node]
      : singlePaths(node.selection).map(inner => ({ ...node, selection: [inner] })),
  );
}

/** The key of the first field on a single path. */
export function firstKey(node: TreeNode | undefined): string | undefined {
  if (node?.kind === 'field') return node.alias ?? node.name;
  return node?.kind === 'fragment' ? firstKey(node.selection?.[0]) : undefined;
}
