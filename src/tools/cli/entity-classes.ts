// The classes whose instances a manager may hold, and so may have to fetch again.
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import type { Plan } from '../../graphql/operation/plan';
import type { Registry } from '../../graphql/registry/registry';
import { Checker } from '../../graphql/selection/check';
import type { CheckedTree } from '../../graphql/selection/checked-tree';
import type { Tree } from '../../graphql/selection/tree';
import { Dumper } from '../../graphql/values/dump';
import { findClasses } from './find-classes';
import { classesIn } from './find-operations';

function namedIn(tree: Tree = []): unknown[] {
  return tree.flatMap(node =>
    node.kind === 'directive'
      ? []
      : [node.kind === 'fragment' && node.on, ...namedIn(node.selection)],
  );
}

/** The classes that select their own fields, where `$on(cls, build)` only names a type. */
function selectingIn(tree: CheckedTree = []): Class[] {
  return tree.flatMap(node => [
    ...(node.kind === 'field' && node.cls ? [node.cls] : []),
    ...selectingIn(node.selection),
  ]);
}

function treeOf(registry: Registry, cls: Class): CheckedTree {
  try {
    const { type } = registry.binding(cls);
    return new Checker(new Dumper(registry)).object(type, [{ kind: 'fragment', on: cls }], []);
  } catch {
    // It is reported when its finds are listed.
    return [];
  }
}

/**
 * The exported classes, and those that they, the schemas, the operations and the fragments refer
 * to. A generated class counts only if it is exported or used as a selection, because listing its
 * find lets any client read all its fields.
 */
export function entityClasses(
  exported: ReadonlySet<Class>,
  plans: readonly Plan[],
  fragments: readonly Tree[],
  registries: readonly Registry[],
): Class[] {
  const trees = plans.map(({ selected }) => selected?.tree ?? []);
  const given = registries.map(({ defaults }) => [...defaults.values()]);
  const all = findClasses([
    [...exported],
    trees.map(classesIn),
    fragments.map(namedIn),
    given,
  ]).filter(cls => /^(OBJECT|INTERFACE)$/.test(declarationOf(cls)!.kind));
  const own = all.filter(
    cls => exported.has(cls) || !registries.some(registry => registry.isGenerated(cls)),
  );
  const ofOwn = own.flatMap(cls => registries.map(registry => treeOf(registry, cls)));
  const whole = new Set([...trees, ...ofOwn].flatMap(selectingIn));
  return all.filter(cls => own.includes(cls) || whole.has(cls));
}
