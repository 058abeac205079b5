// A mutation's *payload* is what it returns around the entity: `{ success, userErrors, issue }`.
import { idField, isRoot } from '../../graphql/registry/implied-keys';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Instance } from '../../graphql/results/guard-class';
import { nameOf } from '../../graphql/registry/type-ref';
import { holds, shapeOf } from '../../graphql/values/shape';

/** The fields by which payloads usually report a refusal. */
export const SUCCESS = /^(success|ok)$/;
/**
 * Matches `errors` and `userErrors`, but not a union such as `issueOrError`, which is the result.
 */
export const ERRORS = /^(?!.*(Or|_or_)[Ee]rrors?$).*(^e|[a-z]E|_e)rrors?$/;

/** One field of a loaded object. */
export interface Entry {
  readonly name: string;
  readonly type: NamedType;
  readonly value: unknown;
}

export function entriesOf(object: unknown): Entry[] {
  const shape = shapeOf(object);
  return [...(shape?.fields ?? [])]
    .filter(([key, { name }]) => name !== '__typename' && holds(object as Instance, key))
    .map(([key, { name, definition }]) => ({
      name,
      type: shape!.registry.type(nameOf(definition.type)),
      value: (object as Instance)[key],
    }));
}

export interface Contents {
  /** The objects of the entity's type, outermost first, except those nested in another entity. */
  readonly entities: Instance[];
  /** The objects around the entities, such as the payload. */
  readonly wrappers: Instance[];
}

/**
 * Splits a mutation's data into entities and wrappers. Below the top level, it does not look inside
 * objects that have an id, or inside a root type.
 */
export function contentsOf(data: object, entity: NamedType): Contents {
  const entities: Instance[] = [];
  const wrappers = new Set([data as Instance]);
  // The loop also reaches the wrappers that are added while it runs.
  for (const wrapper of wrappers) {
    for (const { name, type: declared, value } of entriesOf(wrapper)) {
      for (const item of declared.isLeaf || ERRORS.test(name) ? [] : [value].flat(9)) {
        const { type, registry } = shapeOf(item) ?? {};
        if (!type || !registry) continue;
        const isOther = wrapper !== data && (isRoot(registry, type) || !!idField(registry, type));
        if (type === entity) entities.push(item as Instance);
        else if (!isOther) wrappers.add(item as Instance);
      }
    }
  }
  return { entities, wrappers: [...wrappers].slice(1) };
}
