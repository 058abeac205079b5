import type { Path } from '../../core/http/value-path';
import {
  type Class,
  classesOf,
  declarationOf,
  fieldsOf,
  originOf,
  selectedBy,
} from '../decorators/metadata';
import { refuseSelection } from '../registry/selection-errors';
import { checkName } from './build-tree';
import type { FieldNode, Tree, TreeNode } from './tree';

/** The class properties that are being expanded, outermost first. */
export type Trail = readonly (readonly [Class, string])[];

const selections = new WeakMap<Class, Tree>();

/** The trail below one node of a class's selection. */
export function below(trail: Trail, cls: Class, node: TreeNode): Trail {
  return [...trail, [originOf(cls), node.kind === 'field' ? (node.alias ?? node.name) : '$select']];
}

/** What a class selects; the fields of nested classes are left for the next call. */
export function selectionOf(cls: Class, trail: Trail, path: Path): Tree {
  const start = trail.findIndex(([outer]) => outer === originOf(cls));
  if (start >= 0) {
    const steps = trail.slice(start).map(([outer, property]) => `${outer.name}.${property}`);
    refuseSelection(
      `These classes select each other: ${steps.join(' -> ')} -> ${cls.name}`,
      path,
      ' End the cycle with a smaller class for the same type.',
    );
  }
  let fields = selections.get(cls);
  if (!fields) {
    const selected = ownTree(cls, path);
    const declared = [...fieldsOf(cls).values()].map((field): FieldNode => {
      const { name, property, args } = field;
      checkName(property, [cls.name]);
      const nested = classesOf(field).filter(isSelectable);
      const selection = nested.length
        ? nested.map(on => ({ kind: 'fragment' as const, on }))
        : undefined;
      return { kind: 'field', name, alias: property, args, selection };
    });
    fields = [...selected, ...declared];
    selections.set(cls, fields);
  }
  return fields;
}

function isSelectable(cls: Class): boolean {
  const kind = declarationOf(cls)?.kind;
  return kind === 'OBJECT' || kind === 'INTERFACE' || !!selectedBy(cls);
}

/**
 * The selection that `$select` gave a class. If its parameters are optional, it needs no `$with`.
 */
function ownTree(cls: Class, path: Path): Tree {
  const { tree = [], treeFor } = selectedBy<Tree>(cls) ?? {};
  try {
    return treeFor?.() ?? tree;
  } catch {
    const hint = ` Give their values with ${cls.name}.$with({ ... }).`;
    return refuseSelection(`${cls.name} has parameters`, path, hint);
  }
}
