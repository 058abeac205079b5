import type { Class } from '../decorators/metadata';
import { checkDepth, refuseSelection } from '../registry/selection-errors';
import { EMPTY_BUILDER, type Step, stepOf } from './builder';
import { isName, TREE, type Tree, type TreeNode } from './tree';

/** Turns a build function, a class, a list of them or a finished selection into a tree. */
export function buildTree(source: unknown, path: string[], maxDepth: number, depth = 1): Tree {
  checkDepth('selection', depth, maxDepth, path);
  if (Array.isArray(source)) {
    return source.flatMap(item => buildTree(item, path, maxDepth, depth + 1));
  }
  if (typeof source !== 'function') {
    return (
      (source as { [TREE]?: Tree } | undefined)?.[TREE] ??
      refuseSelection('A selection is a function such as _ => _.name, a class or a fragment', path)
    );
  }
  let last = stepOf(source);
  if (!last && isClass(source)) return [{ kind: 'fragment', on: source }];
  last ??= stepOf((source as (builder: unknown) => unknown)(EMPTY_BUILDER));
  if (!last) refuseSelection('A build function must return the builder, as in _ => _.name', path);

  const steps: Step[] = [];
  for (let step: Step | undefined = last; step; step = step.previous) steps.push(step);
  const tree: TreeNode[] = [];
  for (const { node, alias, mistake } of steps.reverse()) {
    if (mistake) refuseSelection(mistake, path);
    if (alias !== undefined) refuseSelection('$as must be followed by a field', path);
    if (node) tree.push(finish(node, path, maxDepth, depth));
  }
  return tree;
}

function finish(node: TreeNode<unknown>, path: string[], limit: number, depth: number): TreeNode {
  if (node.kind === 'directive') return node;
  if (node.kind === 'field') {
    checkName(node.name, path);
    if (node.alias !== undefined) checkName(node.alias, path);
  }
  if (node.selection === undefined) return node as TreeNode;
  const inner = node.kind === 'field' ? [...path, node.alias ?? node.name] : path;
  return { ...node, selection: buildTree(node.selection, inner, limit, depth + 1) };
}

/** Names are written into the document as they are, so anything else could change its meaning. */
export function checkName(name: unknown, path: readonly string[]): asserts name is string {
  if (!isName(name)) refuseSelection(`${JSON.stringify(name)} is not a GraphQL name`, path);
}

export function isClass(source: object): source is Class {
  // Of all functions, only a class has a prototype that cannot be replaced.
  return Object.getOwnPropertyDescriptor(source, 'prototype')?.writable === false;
}
