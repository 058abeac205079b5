// Propagates the null of a failed non-null field to its parent (spec, 6.4.4). Some servers do not.
import type { TypeRef } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { nullable } from '../registry/type-ref';
import type { CheckedTree } from '../selection/checked-tree';
import { isRecord } from '../values/json-value';
import { type Branch, type Collected, collectFields } from './collect-fields';
import { ErrorPaths } from './error-paths';

/** Stands for a failed non-null value, which makes its parent null. */
const FAILED = Symbol();

/**
 * A copy of `data` in which each null in a non-null field has moved up to the nearest nullable
 * parent. A null stays where it is if no error points at it, into it or at one of its ancestors.
 */
export function carryNulls(
  registry: Registry,
  root: NamedType,
  tree: CheckedTree,
  data: object,
  errors: readonly { readonly path?: unknown }[],
): object | null {
  const collected = new Map<Branch[], Map<NamedType, Collected>>();

  function fieldsOf(type: NamedType, branches: Branch[]): Collected['fields'] {
    const byType = collected.get(branches) ?? new Map<NamedType, Collected>();
    if (!byType.has(type)) collected.set(branches, byType.set(type, collectFields(type, branches)));
    return byType.get(type)!.fields;
  }

  function inside(value: unknown, ref: TypeRef, branches: Branch[], place: ErrorPaths): unknown {
    const child = (step: unknown, item: unknown, type: TypeRef, selected: Branch[]): unknown => {
      const below = place.isEnd ? place : place.at(step);
      if (!below) return item;
      const kept = item && inside(item, nullable(type), selected, below);
      if (kept !== null && kept !== FAILED) return kept;
      return type.kind === 'NON_NULL' ? FAILED : null;
    };
    if (ref.ofType) {
      if (!Array.isArray(value)) return value;
      const items = value.map((item, index) => child(index, item, ref.ofType, branches));
      return items.includes(FAILED) ? FAILED : items;
    }
    let type = registry.type(ref.name);
    if (type.isLeaf || !isRecord(value)) return value;
    const name = value.__typename as string;
    if (type.isAbstract && type.possible.has(name)) type = registry.type(name);
    const copy = { ...value };
    for (const [key, { field, branches: selected }] of fieldsOf(type, branches)) {
      if (!Object.hasOwn(copy, key)) continue;
      copy[key] = child(key, copy[key], field.definition.type, selected);
      if (copy[key] === FAILED) return FAILED;
    }
    return copy;
  }

  const ref: TypeRef = { kind: 'OBJECT', name: root.name };
  const kept = inside(data, ref, [{ tree, optional: false }], new ErrorPaths().add(errors));
  return kept === FAILED ? null : (kept as object);
}
