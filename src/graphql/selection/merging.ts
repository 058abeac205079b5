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

/** Throws unless all fields that share a key in `tree` can be merged. */
export function checkMerging(tree: CheckedTree, path: Path, count?: () => void): void {
  if (tree.length === 1 && tree[0]!.kind === 'field') return;
  for (const fields of fieldsByKey(tree).values()) {
    for (let i = 1; i < fields.length; i++) {
      for (let j = 0; j < i; j++) checkPair(fields[j]!, fields[i]!, false, path, count);
    }
  }
}

function checkPair(
  a: CheckedField,
  b: CheckedField,
  apart: boolean,
  parentPath: Path,
  count?: () => void,
): void {
  count?.();
  const path = [...parentPath, a.key];
  // No object has two object types, so such fields never meet and need only the same shape.
  apart ||= a.parent !== b.parent && !a.parent.isAbstract && !b.parent.isAbstract;
  const reason = conflict(a, b, apart);
  if (reason) {
    const cause = new FieldConflict(`"${a.key}" is selected twice, ${reason}`);
    throw new SelectionError(cause, path, ' Give one of them another alias.');
  }
  if (!a.selection || !b.selection) return;
  const others = fieldsByKey(b.selection);
  for (const [key, fields] of fieldsByKey(a.selection)) {
    for (const other of others.get(key) ?? []) {
      for (const field of fields) checkPair(field, other, apart, path, count);
    }
  }
}

function conflict(a: CheckedField, b: CheckedField, apart: boolean): string | undefined {
  if (!apart && a.name !== b.name) return `as ${a.name} and as ${b.name}`;
  if (!apart && !sameArguments(a.args, b.args)) return 'with different arguments';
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
