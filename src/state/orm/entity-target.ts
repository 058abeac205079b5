import { type Class, selectedBy } from '../../graphql/decorators/metadata';
import { tick } from '../../graphql/operation/tag';
import { nameOf } from '../../graphql/registry/type-ref';
import type { Tree } from '../../graphql/selection/tree';
import { positionOf } from '../records/check-selection';
import type { Position, Shapes } from '../records/shapes';
import type { EntityType } from './entity-type';

/** A selection of fields of one class, which always includes the key. */
export interface Wanted {
  /** Unique among the selections of a manager. */
  readonly id: number;
  readonly tree: Tree;
  readonly position: Position;
}

/** The selections by which one class's objects are fetched. */
export interface Target {
  readonly entity: EntityType;
  /** All of the class's fields. */
  readonly all: Wanted;
  /** Only its key. */
  readonly keyOnly: Wanted;
  withFields(more: Tree): Wanted;
  /** Selects all the fields of another class, whose objects this target's finder can return. */
  allOf(cls: Class): Wanted;
}

export function targetFor(shapes: Shapes, entity: EntityType): Target {
  const { registry } = shapes;
  const { on, type, key, one } = entity;
  for (const name of type.possible) shapes.keys.add(registry.type(name), key);
  const binding = typeof on === 'string' ? undefined : registry.binding(on);
  const declared = [...(binding?.properties.values() ?? [])].map(one => one.declaration);
  const keyFields = key.map(name => {
    const alias = declared.find(field => field.name === name)?.property;
    return { kind: 'field', name, alias } as const;
  });
  const withFields = (more: Tree): Wanted => {
    const tree: Tree = [{ kind: 'fragment', on, selection: [...keyFields, ...more] }];
    // Checked here, so that a mistake in one class does not fail a batch of others.
    const found = registry.type(nameOf(registry.root('query').fields.get(one.field)!.type));
    return { id: tick(), tree, position: positionOf(shapes, found, tree, type.name) };
  };
  const selects = (): unknown =>
    typeof on !== 'string' && (declared.length || binding!.implied.length || selectedBy(on));
  let all: Wanted | undefined;
  let keyOnly: Wanted | undefined;
  const byClass = new WeakMap<Class, Wanted>();
  return {
    entity,
    withFields,
    allOf(cls) {
      if (cls === entity.cls) return this.all;
      if (!byClass.has(cls)) byClass.set(cls, withFields([{ kind: 'fragment', on: cls }]));
      return byClass.get(cls)!;
    },
    // Lazy, because it throws for a class that selects itself or that a slice has cut. Such a class
    // cannot be found, but it can still be populated.
    get all() {
      return (all ??= withFields(selects() ? [{ kind: 'fragment', on }] : []));
    },
    get keyOnly() {
      return (keyOnly ??= withFields([]));
    },
  };
}
