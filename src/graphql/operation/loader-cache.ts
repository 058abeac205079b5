import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { type Loader, makeLoader } from '../results/load';
import type { CheckedTree } from '../selection/checked-tree';
import { BoundedCache } from '../values/bounded-cache';

/** A loader, with what it was made from. */
export interface CachedLoader extends Loader {
  readonly registry: Registry;
  readonly tree: CheckedTree;
}

const loaders = new BoundedCache<CachedLoader>();
const classIds = new WeakMap<object, number>();
let lastClassId = 0;

/** The loader for a selection, shared by all selections of the same shape. */
export function loaderFor(registry: Registry, root: NamedType, tree: CheckedTree): CachedLoader {
  return loaders.get(root, signature(tree), () => {
    const shape = withoutValues(tree);
    return { ...makeLoader(registry, root, shape), registry, tree: shape };
  });
}

/** A cache key of everything in a tree that a loader depends on. */
function signature(tree: CheckedTree): string {
  let text = '';
  for (const node of tree) {
    if (node.kind === 'field') text += ` ${node.key}:${node.name}`;
    else text += ` .${node.on?.name ?? ''}#${node.cls ? idOf(node.cls) : ''}`;
    for (const { name } of node.directives) text += `@${name}`;
    if (node.selection) text += `{${signature(node.selection)}}`;
  }
  return text;
}

/** A number that stands for a class in a signature. */
export function idOf(cls: object): number {
  if (!classIds.has(cls)) classIds.set(cls, ++lastClassId);
  return classIds.get(cls)!;
}

/** A cached loader outlives its first operation, whose values may be large or secret. */
function withoutValues(tree: CheckedTree): CheckedTree {
  return tree.map(node => ({
    ...node,
    args: [],
    directives: node.directives.map(({ name }) => ({ name, args: [] })),
    selection: (node.selection && withoutValues(node.selection))!,
  }));
}
