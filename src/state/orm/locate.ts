// Ties an instance that a user hands in to the record of its object.
import { UsageError } from '../../core/http/errors';
import { LoadError } from '../../core/http/load-errors';
import { type Class, declarationOf, selectedBy } from '../../graphql/decorators/metadata';
import { tick } from '../../graphql/operation/tag';
import { nameOf } from '../../graphql/registry/type-ref';
import type { Instance } from '../../graphql/results/guard-class';
import { Originals } from '../../graphql/results/originals';
import { codecOf } from '../../graphql/values/leaf-codec';
import { holds, shapeOf } from '../../graphql/values/shape';
import { positionOf } from '../records/check-selection';
import { differIn, isInexact } from '../records/keys';
import { jsonOfLeaf, type ObjectRecord } from '../records/record';
import { scopeValues } from '../records/scopes';
import type { Shapes } from '../records/shapes';
import { type EntityType, scopeOfFinder } from './entity-type';
import type { Found } from './fetch-entities';
import { seenIn } from './held-selection';
import { addInstance, instancesOf, removeInstance } from './instance-table';
import type { Instances } from './instances';
import type { Keyed } from './known-records';
import { hasOverrides, type Managed, managedOf } from './managed';

const evictedAt = new WeakMap<Managed, number>();
/** The `Instances` that adopted each instance. */
const owners = new WeakMap<Instance, Instances>();

/** Stops keeping an instance up to date, and has the next `find` ask for its object. */
export function evict(instances: Instances, managed: Managed): void {
  const { record } = managed;
  const { stale } = instances.records;
  const time = tick();
  evictedAt.set(managed, time);
  removeInstance(managed);
  instances.trackers.delete(managed);
  stale.markInFlight(record, time);
  instances.lazily(() => stale.markObject(record, time));
  if (!record.views) instances.backlinks.release(record, time);
}

/** The scope in which to fetch an instance again. @throws UsageError if its finder cannot reach that. */
export function scopeOfInstance(
  instance: Instance,
  { cls, one, scope: usual }: EntityType,
): string {
  const scope = managedOf.get(instance)?.record.scope ?? usual;
  const [reached, args] = scopeOfFinder(shapeOf(instance)!.registry, one, scope);
  const name = Object.keys(scopeValues(scope)).find(key => !(key in args));
  if (!name) return reached;
  throw new UsageError(
    `This ${cls.name} was loaded under the scope "${name}", which "${one.field}" does not take. Run its query again.`,
  );
}

/** The class of a loaded object. It avoids `instance.constructor`, which may be a GraphQL field. */
export function classOf(instance: Instance): Class {
  return (
    managedOf.get(instance)?.cls ??
    ((Object.getPrototypeOf(instance) as object).constructor as Class)
  );
}

/**
 * Whether `cls` only gives the instance its type, and its own selection cannot refetch it. One
 * example is a generated class, of which a builder has selected only some fields.
 */
export function isOnlyNamedBy(instance: Instance, cls: Class): boolean {
  const { registry, type, fields } = shapeOf(instance)!;
  // The values of a class's parameters are known only to the fields that were loaded with them.
  if (!registry.isGenerated(cls)) return !!selectedBy(cls)?.treeFor;
  return registry.isCut(type) || !registry.binding(cls).implied.every(name => fields.has(name));
}

/** Whether `cls` is a class that the user declared, whose own selection can fetch the instance. */
export function isFoundAs(instance: Instance, cls: Class): boolean {
  return !!declarationOf(cls) && !isOnlyNamedBy(instance, cls);
}

/** An instance's key as JSON, with one value for each key field. */
export function keyOfInstance(instance: Instance, { type, key }: Keyed): unknown[] {
  const { registry, fields } = shapeOf(instance)!;
  const record = managedOf.get(instance)?.record;
  const parts = key.map(name => {
    const known = record && jsonOfLeaf(record.values[name]);
    if (known != null) return known;
    const [own, field] =
      [...fields].find(([at, one]) => one.name === name && holds(instance, at)) ?? [];
    if (!field || instance[own!] == null)
      throw new UsageError(`This ${type.name} has no key: select "${name}".`);
    const { store } = codecOf(registry, registry.type(nameOf(field.definition.type)));
    return Originals.get(instance, own!)?.source ?? store!(instance[own!]);
  });
  if (!parts.some(isInexact)) return parts;
  throw new UsageError(
    `The key of this ${type.name} is too large for a number, and may have been rounded. Give the schema scalars: 'common'.`,
  );
}

/**
 * Throws if looking up the key of `instance` has returned what is known to be a different object.
 */
export function checkSame(
  instance: Instance,
  found: ObjectRecord,
  { cls, key, one }: EntityType,
): void {
  const held = managedOf.get(instance)?.record;
  if (!held || ![key, ['id']].some(names => differIn(held, found, names))) return;
  throw new LoadError(
    `"${one.field}" gave another object for this one's ${key.join(', ')}. That has changed, or is not the key of ${cls.name} that the finder takes.`,
    [found.type.name],
  );
}

/**
 * Whether the manager was cleared after `found` was requested, and has adopted `instance` since.
 */
export function wasAdoptedSince(instance: Instance, { instances }: Found): boolean {
  const owner = owners.get(instance);
  return owner?.records.keys === instances.records.keys && owner.clearedAt > instances.clearedAt;
}

/**
 * Attaches `instance` to `record`, so that the manager keeps it up to date. An instance that was
 * evicted after the request was sent stays evicted.
 */
export function adopt(
  shapes: Shapes,
  instance: Instance,
  record: ObjectRecord,
  { instances, write }: { instances: Instances; write: { sent: number } },
): Managed {
  const known = managedOf.get(instance);
  if (known && instancesOf(record).includes(known)) return known;
  if (known && (evictedAt.get(known) ?? 0) > write.sent) return Object.assign(known, { record });
  // Detach it from its old record, or a reply from before a `clear` would still update it.
  if (known) removeInstance(known);
  const managed = { ...describe(shapes, instance), record, pass: undefined };
  managedOf.set(instance, managed);
  owners.set(instance, instances);
  addInstance(managed);
  if (managed.tracker) managed.tracker.managed = managed;
  // The instance's values may be older than the manager's, so all of them are brought up to date.
  for (const { fieldKey } of managed.fields.values()) instances.changing(record, fieldKey);
  instances.sync();
  instances.trackers.add(managed);
  return managed;
}

/** The class and the loaded fields of an instance, whether or not a manager loaded it. */
export function describe(shapes: Shapes, instance: Instance): Omit<Managed, 'record'> {
  const known = managedOf.get(instance);
  if (known) return known;
  const { type } = shapeOf(instance)!;
  const tree = seenIn(instance);
  const shape = tree.length ? positionOf(shapes, type, tree).shapeFor(type) : undefined;
  return {
    instance,
    cls: classOf(instance),
    hasOverrides: !!shape && hasOverrides(shape),
    fields: shape?.byKey ?? new Map(),
  };
}
