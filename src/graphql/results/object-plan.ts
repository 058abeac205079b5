// A selection as it applies to one object type: the class of its instances, and each of their fields.
// The loader follows it to read a reply, and the store and the manager to read their records.
import type { Class } from '../decorators/metadata';
import type { FieldDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import type { Unselected } from '../registry/schema-options';
import { nameOf } from '../registry/type-ref';
import type { CheckedTree } from '../selection/checked-tree';
import type { Shape } from '../values/shape';
import { type Conversion, conversionOf } from './assign-field';
import {
  type Branch,
  classesFor,
  type CollectedField,
  collectFields,
  type Presence,
} from './collect-fields';
import { type Guard, guardFor, propertyFor } from './guard-class';
import { type InstanceMaker, instanceMaker } from './instance-maker';

export interface FieldPlan<Tree extends CheckedTree = CheckedTree> extends Conversion {
  readonly node: CollectedField<Tree>['field'];
  readonly definition: FieldDefinition;
  /** Its type, inside any lists. */
  readonly type: NamedType;
  /** Whether a reply may lack it. */
  readonly isOptional: boolean;
  /** What is selected of its objects. */
  readonly branches: readonly Branch<Tree>[];
  /** The classes that its property names for those objects. */
  readonly declared: readonly Class[];
}

export interface ObjectPlan<Tree extends CheckedTree = CheckedTree> {
  readonly guard: Guard;
  /** What its instances say they were loaded as. */
  readonly loadedAs: Shape;
  /** Without those that `@skip` or `@include` is known to leave out. */
  readonly fields: readonly FieldPlan<Tree>[];
  /** Prepares the function that makes its empty instances. */
  maker(): InstanceMaker;
}

/** @param declared The classes that the parent's class names for this object. */
export function planObject<Tree extends CheckedTree>(
  registry: Registry,
  type: NamedType,
  branches: readonly Branch<Tree>[],
  declared: readonly Class[],
  presenceOf?: (node: Tree[number]) => Presence,
  unselected?: Unselected,
): ObjectPlan<Tree> {
  const collected = collectFields(type, branches, presenceOf);
  const classes = classesFor(registry, type, collected.classes, declared);
  const guard = guardFor(registry, type, classes, unselected);
  const all = [...collected.fields.values()];
  const fields = all
    .filter(({ isOff }) => !isOff)
    .map(({ field: node, optional: isOptional, branches }): FieldPlan<Tree> => {
      const { key, name, definition } = node;
      // After a leading spread V8 gives each object a hidden class of its own, which is slow to read.
      return {
        node,
        definition,
        type: registry.type(nameOf(definition.type)),
        isOptional,
        branches,
        declared: propertyFor(guard, key, name)?.classes ?? [],
        ...conversionOf(registry, guard, key, definition),
      };
    });
  const byKey = new Map(
    all.map(({ field: { key, name, definition } }) => [key, { name, definition }]),
  );
  const loadedAs = { registry, type, classes, fields: byKey };
  const certain = new Set(fields.flatMap(({ key, isOptional }) => (isOptional ? [] : key)));
  return { guard, loadedAs, fields, maker: () => instanceMaker(guard, loadedAs, certain) };
}
