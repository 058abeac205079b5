// Learns from the nulls in a reply which objects no longer exist.
import type { Delivery } from '../../graphql/operation/reply-reader';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import { isRecord } from '../../graphql/values/json-value';
import { type BoundField, type BoundTree, fieldsIn } from '../records/bind';
import { nodeField } from '../../graphql/registry/implied-keys';
import { keyText } from '../records/keys';
import type { Write } from '../records/order';
import { innerScope } from '../records/scopes';
import type { EntityType } from './entity-type';
import { isRepeatable } from './held-selection';
import type { Instances } from './instances';
import { type Keyed, noteAbsent } from './known-records';
import { isNotFound } from './not-found';

/** @param entities The entity types whose finder fields the manager knows. */
export function noteAbsences(
  instances: Instances,
  tree: BoundTree,
  { plan, data, errors }: Delivery,
  write: Write,
  entities: readonly EntityType[],
): void {
  // A null in an event or a mutation's reply may not mean "deleted", so it only marks data stale.
  if (plan.kind !== 'query') return markNulls(instances, tree, data, write);
  const { registry } = instances.records;
  const isAbsent = (json: unknown, ...at: readonly unknown[]): boolean =>
    json === null &&
    errors.every(error => {
      const { path } = error;
      const isElsewhere = at.some((step, i) => i < (path?.length ?? 0) && path![i] !== step);
      return isElsewhere || (isNotFound(error) && path?.length === at.length);
    });

  for (const node of fieldsIn(tree).filter(one => one.selection && isRepeatable(one))) {
    const { key, name, definition, values } = node;
    const json = (data as Record<string, unknown>)[key];
    const type = registry.type(nameOf(definition.type));
    const note = (entity: Keyed, parts: readonly unknown[]): unknown =>
      noteAbsent(instances, entity, parts, write, innerScope('', node.scope));
    if (nullable(definition.type).ofType) {
      const { ids } = values;
      const isByIds =
        name === 'nodes' && Array.isArray(ids) && Array.isArray(json) && ids.length === json.length;
      if (isByIds)
        ids.forEach(
          (id: unknown, i) => isAbsent(json[i], key, i) && note({ type, key: ['id'] }, [id]),
        );
    } else if (isAbsent(json, key)) {
      const taken = name === 'node' && nodeField(registry, type);
      const finders: [Keyed, readonly string[]][] = taken
        ? [[{ type, key: [taken] }, [taken]]]
        : entities
            .filter(({ one }) => one.field === name)
            .map(entity => [entity, entity.one.args.map(arg => arg.name)]);
      const asked = finders.filter(([, args]) => takes(node, args));
      for (const [entity, args] of asked)
        note(
          entity,
          args.map(arg => values[arg]),
        );
      if (!asked.length) markAsked(instances, node, write);
    }
  }
}

/**
 * Marks stale the objects whose lookups gave null. It searches at any depth, because a mutation's
 * payload may hold the query type, as in `query { node(id:) }`.
 */
function markNulls(instances: Instances, tree: BoundTree, data: unknown, write: Write): void {
  for (const node of isRecord(data) ? fieldsIn(tree) : []) {
    const json = (data as Record<string, unknown>)[node.key];
    if (node.selection && json === null) markAsked(instances, node, write);
    else if (node.selection) markNulls(instances, node.selection, json, write);
  }
}

/** Whether a field is given all of `args`, and no other arguments except scopes. */
function takes({ values, scope = {} }: BoundField, args: readonly string[]): boolean {
  return (
    args.every(arg => values[arg] != null) &&
    Object.keys(values).every(arg => args.includes(arg) || arg in scope)
  );
}

/**
 * Marks stale the object whose key a field was given. A field that is not known to be a finder may
 * return null for other reasons, so the next `find` checks whether the object exists.
 */
function markAsked(instances: Instances, node: BoundField, { sent }: Write): void {
  const { registry, keys, stale } = instances.records;
  const { possible } = registry.type(nameOf(node.definition.type));
  for (const type of [...possible].flatMap(name => registry.find(name) ?? []))
    for (const key of keys.of(type).filter(one => takes(node, one)))
      instances.lazily(() =>
        stale.markKey(keyText(key.map(part => node.values[part])), type, sent),
      );
}
