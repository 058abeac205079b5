import type { Class } from '../decorators/metadata';
import type { NamedType } from '../registry/named-type';
import type { CheckedField, CheckedTree } from '../selection/checked-tree';

/** A selection, and whether a directive may keep it out of the reply. */
export interface Branch {
  readonly tree: CheckedTree;
  readonly optional: boolean;
}

/** Every selection of one key. */
export interface CollectedField {
  readonly field: CheckedField;
  optional: boolean;
  readonly branches: Branch[];
}

export interface Collected {
  readonly fields: Map<string, CollectedField>;
  readonly classes: Set<Class>;
}

/**
 * The fields and classes that apply to an object of `type`. An abstract `type` stands for an
 * object type that the schema does not know, which may implement any interface.
 */
export function collectFields(type: NamedType, branches: readonly Branch[]): Collected {
  const collected: Collected = { fields: new Map(), classes: new Set() };
  const visit = (tree: CheckedTree, inherited: boolean, sure: boolean): void => {
    for (const node of tree) {
      const optional = inherited || node.directives.some(({ name }) => mayOmit(name));
      if (node.kind === 'fragment') {
        const applies = node.on?.includes(type) ?? true;
        if (applies && sure && node.cls) collected.classes.add(node.cls);
        if (applies) visit(node.selection, optional, sure);
        else if (type.isAbstract && node.on!.isAbstract) visit(node.selection, true, false);
        continue;
      }
      const entry = collected.fields.get(node.key) ?? { field: node, optional, branches: [] };
      collected.fields.set(node.key, entry);
      entry.optional &&= optional;
      if (node.selection) entry.branches.push({ tree: node.selection, optional });
    }
  };
  // An object that only one selection asks for has all of that selection.
  for (const { tree, optional } of branches) visit(tree, optional && branches.length > 1, true);
  return collected;
}

function mayOmit(directive: string): boolean {
  return directive === 'include' || directive === 'skip' || directive === 'defer';
}
