// Finds the fields on a path in a selection, and adds those that paging needs.
import type { NamedType } from '../registry/named-type';
import { refuseSelection } from '../registry/selection-errors';
import { didYouMean } from '../../core/http/suggest';
import { nullable } from '../registry/type-ref';
import { type CheckedField, type CheckedTree, fieldsByKey } from '../selection/checked-tree';
import type { FieldNode, Tree } from '../selection/tree';
import type { Keys } from './page-style';

export function isList({ definition }: CheckedField): boolean {
  return !!nullable(definition.type).ofType;
}

/** The fields that are selected of `parents`, by key. */
export function childrenOf(parents: readonly CheckedField[]): Map<string, CheckedField[]> {
  return fieldsByKey(parents.flatMap(parent => parent.selection ?? []));
}

/** For each key of `path`, every selection of its field. */
export function fieldsAlong(root: CheckedTree, path: Keys, mayEndInList = false): CheckedField[][] {
  let groups = fieldsByKey(root);
  return path.map((key, i) => {
    const at = ['query', ...path.slice(0, i)];
    const fields =
      groups.get(key) ??
      refuseSelection(`The path's "${key}" is not selected`, at, didYouMean(key, groups.keys()));
    if (isList(fields[0]!) && !(mayEndInList && i === path.length - 1)) {
      refuseSelection(
        `The path goes through the list "${key}", so it leads to many connections`,
        at,
      );
    }
    groups = childrenOf(fields);
    return fields;
  });
}

/** Whether `keys`, after the operation's kind at their start, are a prefix of `path`. */
export function liesOn(keys: Keys, path: Keys): boolean {
  return keys.every((key, i) => !i || key === path[i - 1]);
}

/** Adds leaves to the selection of `node`. Each is a path, such as `['pageInfo', 'endCursor']`. */
export function extended(node: FieldNode, type: NamedType, ...leaves: Keys[]): FieldNode {
  const own: Tree = node.selection ?? [{ kind: 'fragment', on: type.name }];
  return { ...node, selection: [...own, ...treeOf(leaves)] };
}

function treeOf(leaves: Keys[]): Tree {
  return [...new Set(leaves.map(([name]) => name!))].map(name => {
    const below = leaves.filter(keys => keys[0] === name && keys[1]).map(keys => keys.slice(1));
    return { kind: 'field', name, selection: below.length ? treeOf(below) : undefined };
  });
}
