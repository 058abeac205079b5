import type { Class } from '../decorators/metadata';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import type { CheckedField, CheckedTree } from '../selection/checked-tree';

type Node = CheckedTree[number];

/** A selection, and whether a directive may keep it out of the reply. */
export interface Branch<Tree extends CheckedTree = CheckedTree> {
  readonly tree: Tree;
  readonly optional: boolean;
}

/** Every selection of one key. */
export interface CollectedField<Tree extends CheckedTree = CheckedTree> {
  field: Extract<Tree[number], { kind: 'field' }>;
  optional: boolean;
  /** Whether all of them are known to be left out. */
  isOff: boolean;
  readonly branches: Branch<Tree>[];
}

export interface Collected<Tree extends CheckedTree = CheckedTree> {
  readonly fields: Map<string, CollectedField<Tree>>;
  readonly classes: Set<Class>;
}

/** Whether a reply has a node: for sure, perhaps, or for sure not. */
export type Presence = 'sure' | 'optional' | 'off';

function byDirectives({ directives }: Node): Presence {
  return directives.some(({ name }) => /^(include|skip|defer)$/.test(name)) ? 'optional' : 'sure';
}

/**
 * The fields and classes that apply to an object of `type`. An abstract `type` stands for an
 * object type that the schema does not know, which may implement any interface.
 */
export function collectFields<Tree extends CheckedTree = CheckedTree>(
  type: NamedType,
  branches: readonly Branch<Tree>[],
  presenceOf: (node: Tree[number]) => Presence = byDirectives,
): Collected<Tree> {
  const collected: Collected = { fields: new Map(), classes: new Set() };
  const visit = (tree: CheckedTree, wasOff: boolean, wasOptional: boolean, sure: boolean): void => {
    for (const node of tree) {
      const presence = presenceOf(node);
      const isOff = wasOff || presence === 'off';
      const optional = wasOptional || presence === 'optional';
      if (node.kind === 'fragment') {
        const applies = node.on?.includes(type) ?? true;
        if (applies && sure && node.cls) collected.classes.add(node.cls);
        if (applies) visit(node.selection, isOff, optional, sure);
        else if (type.isAbstract && node.on!.isAbstract) visit(node.selection, isOff, true, false);
        continue;
      }
      const entry = collected.fields.get(node.key) ?? leftOut(node);
      collected.fields.set(node.key, entry);
      if (isOff) continue;
      if (entry.isOff) Object.assign(entry, { field: node, isOff });
      entry.optional &&= optional;
      if (node.selection) entry.branches.push({ tree: node.selection, optional });
    }
  };
  // With only one branch, an object that is in the reply at all has that branch's fields.
  for (const { tree, optional } of branches)
    visit(tree, false, optional && branches.length > 1, true);
  return collected as Collected<Tree>;
}

function leftOut(field: CheckedField): CollectedField {
  return { field, isOff: true, optional: true, branches: [] };
}

/** The classes that an object is loaded as. `declared` are those that its parent's class names for it. */
export function classesFor(
  registry: Registry,
  type: NamedType,
  named: Iterable<Class>,
  declared: readonly Class[],
): Class[] {
  const classes = [...named].filter(cls => !registry.isGenerated(cls));
  if (classes.length || registry.defaults.has(type.name)) return classes;
  return declared.filter(cls => registry.binding(cls).type.includes(type));
}
