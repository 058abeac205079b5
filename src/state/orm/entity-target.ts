import { selectedBy } from '../../graphql/decorators/metadata';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf } from '../../graphql/registry/type-ref';
import { Checker } from '../../graphql/selection/check';
import type { Tree } from '../../graphql/selection/tree';
import { Dumper } from '../../graphql/values/dump';
import type { EntityType } from './entity-type';

/** The selections by which one class's objects are fetched. Each has the key in it. */
export interface Target {
  /** Tells a manager's classes apart. */
  readonly id: number;
  readonly entity: EntityType;
  /** All of the class's fields. */
  readonly all: Tree;
  withFields(more: Tree): Tree;
}

export function targetFor(registry: Registry, entity: EntityType, id: number): Target {
  const { on, type, keyField, one } = entity;
  const declared =
    typeof on === 'string'
      ? []
      : [...registry.binding(on).properties.values()].map(p => p.declaration);
  const alias = declared.find(field => field.name === keyField)?.property;
  const withFields = (more: Tree): Tree => {
    const key = { kind: 'field', name: keyField, alias } as const;
    const tree: Tree = [{ kind: 'fragment', on, selection: [key, ...more] }];
    // Checked here, so that a mistake in one class does not fail a batch of others.
    const found = registry.type(nameOf(registry.root('query').fields.get(one.field)!.type));
    new Checker(new Dumper(registry)).object(found, tree, [type.name]);
    return tree;
  };
  const selects =
    declared.length ||
    (typeof on !== 'string' && (registry.binding(on).implied.length || selectedBy(on)));
  let all: Tree | undefined;
  return {
    id,
    entity,
    withFields,
    // A class that selects itself cannot be found, but its objects can still be populated.
    get all() {
      return (all ??= withFields(selects ? [{ kind: 'fragment', on }] : []));
    },
  };
}
