// "Field Selection Merging", section 5.3.2 of the GraphQL specification.
import type { Path } from '../../core/http/value-path';
import type { TypeRef } from '../registry/introspection';
import { FieldConflict, SelectionError } from '../registry/selection-errors';
import { printType } from '../registry/type-ref';
import {
  type CheckedArgument,
  type CheckedField,
  type CheckedTree,
  fieldsByKey,
} from './checked-tree';

/**
 * Throws unless all fields that share a key in `tree` can be merged. A class cannot know what is
 * selected beside it, so if an alias would fix the conflict, the class's field is added to
 * `clashing` instead.
 */
export function checkMerging(
  tree: CheckedTree,
  at: Path,
  clashing: Set<CheckedField>,
  count: () => void,
): void {
  if (tree.length === 1 && tree[0]!.kind === 'field') return;

  const checkPair = (
    a: CheckedField,
    b: CheckedField,
    parentPath: Path,
    apart?: boolean,
    disjoint?: boolean,
  ): void => {
    count();
    const path = [...parentPath, a.key];
    // Fields of two different object types never meet on one object, so they need only the same
    // shape.
    apart ||= a.parent !== b.parent && !a.parent.isAbstract && !b.parent.isAbstract;
    // Fields of types with no object in common never meet either, though the specification assumes
    // so.
    disjoint ||= apart || !a.parent.overlaps(b.parent);
    const twoValues = !apart && valueConflict(a, b);
    const reason = twoValues || typeConflict(a, b);
    if (reason) {
      // No alias lets one property hold two values.
      if (!(a.cls || b.cls) || (twoValues && !disjoint)) {
        const cause = new FieldConflict(`"${a.key}" is selected twice, ${reason}`);
        throw new SelectionError(cause, path, ' Give one of them another alias.');
      }
      if (!clashing.has(a)) clashing.add(b.cls ? b : a);
    }
    if (!a.selection || !b.selection) return;
    const others = fieldsByKey(b.selection);
    for (const [key, fields] of fieldsByKey(a.selection)) {
      for (const other of others.get(key) ?? []) {
        for (const field of fields) checkPair(field, other, path, apart, disjoint);
      }
    }
  };

  for (const fields of fieldsByKey(tree).values()) {
    for (let i = 1; i < fields.length; i++) {
      for (let j = 0; j < i; j++) checkPair(fields[j]!, fields[i]!, at);
    }
  }
}

function valueConflict(a: CheckedField, b: CheckedField): string | undefined {
  if (a.name !== b.name) return `as ${a.name} and as ${b.name}`;
  return sameArguments(a.args, b.args) ? undefined : 'with different arguments';
}

function typeConflict(a: CheckedField, b: CheckedField): string | undefined {
  const [one, other] = [a.definition.type, b.definition.type];
  if (sameShape(one, other, !!a.selection && !!b.selection)) return undefined;
  return `with the types ${printType(one)} and ${printType(other)}`;
}

function sameArguments(a: readonly CheckedArgument[], b: readonly CheckedArgument[]): boolean {
  // Equal values at one path share their variable.
  return a.length === b.length && a.every(x => b.some(y => y.variable === x.variable));
}

function sameShape(a: TypeRef, b: TypeRef, composite: boolean): boolean {
  if (a.ofType && b.ofType) return a.kind === b.kind && sameShape(a.ofType, b.ofType, composite);
  return !a.ofType && !b.ofType && (composite || a.name === b.name);
}
