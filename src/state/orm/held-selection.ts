// Builds the selection that refetches the fields that an instance holds.
import { declarationOf } from '../../graphql/decorators/metadata';
import { nameOf, printType } from '../../graphql/registry/type-ref';
import { guardFor, type Instance, propertyFor } from '../../graphql/results/guard-class';
import { Originals } from '../../graphql/results/originals';
import type { Tree, TreeNode } from '../../graphql/selection/tree';
import { holds, shapeOf } from '../../graphql/values/shape';
import type { BoundField, BoundTree } from '../records/bind';
import { Dumped } from '../records/check-selection';
import type { FieldShape } from '../records/shapes';

/** A selection that fills the field keys of `fields`. Its aliases and classes do not matter. */
export function selectionFor(fields: Iterable<FieldShape>): Tree {
  // Fields that came from separate operations may not fit under one key.
  const meanings = new Map<string, string>();
  function field(
    { key, name, fieldKey, values, definition, selection }: BoundField,
    below = selection,
  ): TreeNode {
    const meaning = `${fieldKey} ${printType(definition.type)}`;
    let alias = key;
    while ((meanings.get(alias) ?? meaning) !== meaning) alias += '_';
    meanings.set(alias, meaning);
    const args = Object.fromEntries(
      Object.entries(values).map(([arg, json]) => [arg, new Dumped(json)]),
    );
    const inner = below && nodes(below);
    return {
      kind: 'field',
      name,
      alias,
      args,
      selection: inner?.length === 0 ? [TYPENAME] : inner,
    };
  }
  function nodes(tree: BoundTree): Tree {
    return tree.flatMap((node): Tree => {
      if (node.isOff) return [];
      if (node.kind === 'field') return isRepeatable(node) ? [field(node)] : [];
      const selection = nodes(node.selection);
      return selection.length ? [{ kind: 'fragment', on: node.on?.name, selection }] : [];
    });
  }
  return [...fields]
    .filter(({ node }) => isRepeatable(node))
    .map(({ node, position }) =>
      field(
        node,
        position?.branches.flatMap(branch => branch.tree),
      ),
    );
}

const TYPENAME = { kind: 'field', name: '__typename' } as const;

/**
 * Whether a field can be refetched. It cannot if a custom directive may have affected its value.
 */
export function isRepeatable({ fieldKey, context }: BoundField): boolean {
  return !context && !/^\w+(\(.*\))?@\w+\{.*\}$/.test(fieldKey);
}

/**
 * The selection that an instance appears to hold, for one that no manager loaded. It leaves out
 * fields whose arguments its class does not declare, and empty lists, whose selection is unknown.
 */
export function seenIn(instance: Instance, outer: readonly object[] = []): Tree {
  const { registry, type, classes, fields } = shapeOf(instance)!;
  const guard = guardFor(registry, type, classes);
  const selection = [...fields].flatMap(([key, { name, definition }]): Tree => {
    const property = propertyFor(guard, key, name);
    if (!holds(instance, key) || (definition.args?.length && !property)) return [];
    const node = { kind: 'field', name, alias: key, args: property?.declaration.args } as const;
    if (registry.type(nameOf(definition.type)).isLeaf) return [node];
    // Revived objects may link to each other in a chain of any length.
    if (outer.length > registry.maxDepth / 4) return [];
    const children = [Originals.get(instance, key)?.source ?? instance[key]].flat(9) as Instance[];
    const byShape = new Map(
      children
        .filter(child => shapeOf(child) && !outer.includes(child))
        .map(child => [shapeOf(child), child]),
    );
    const below = [...byShape.values()].flatMap(child => seenIn(child, [...outer, instance]));
    return below.length ? [{ ...node, selection: below }] : [];
  });
  if (!selection.length || !type.possible.has(type.name)) return [];
  const named = classes.filter(cls => declarationOf(cls));
  return (named.length ? named : [type.name]).map(on => ({ kind: 'fragment', on, selection }));
}
