// One mutable instance, and which field of its record each of its properties shows.
import type { Class } from '../../graphql/decorators/metadata';
import type { Instance } from '../../graphql/results/guard-class';
import { Dumper } from '../../graphql/values/dump';
import { hiddenSlot } from '../../graphql/values/hidden-slot';
import { holds } from '../../graphql/values/shape';
import { fieldKeyOf } from '../records/field-keys';
import { type ObjectRecord, someRecord } from '../records/record';
import type { FieldShape, ObjectShape } from '../records/shapes';

export interface Managed {
  readonly instance: Instance;
  readonly cls: Class;
  /** See `hasOverrides`. */
  readonly hasOverrides: boolean;
  record: ObjectRecord;
  /** By property. The map is replaced and never changed, because at first it belongs to a shape. */
  fields: ReadonlyMap<string, FieldShape>;
  /**
   * The pass and shape that last filled it, so that an object that occurs often is filled only
   * once.
   */
  pass?: object;
  filledAs?: ObjectShape;
  /** Runs the query that last brought it again, for an object that no finder can find. */
  rerun?: () => Promise<unknown>;
}

export const managedOf = hiddenSlot<Managed>();

/** Whether `loaded` is a manager's instance of an object that is known to be deleted. */
export function isDeleted(loaded: unknown): boolean {
  return typeof loaded === 'object' && !!loaded && !!managedOf.get(loaded)?.record.isDeleted;
}

/** For an instance that was made for `shape`. */
export function manage(
  instance: Instance,
  record: ObjectRecord,
  shape: ObjectShape,
  pass?: object,
): Managed {
  const { cls, byKey: fields } = shape;
  return {
    instance,
    cls,
    hasOverrides: hasOverrides(shape),
    record,
    fields,
    pass,
    filledAs: shape,
    rerun: undefined,
    tracker: undefined,
  };
}

const overriding = new WeakMap<ObjectShape, boolean>();

/**
 * Whether a shape gives a property an unexpected meaning, as `$as('name').login` does, or other
 * arguments than its class declares. `find` never returns such an instance.
 */
export function hasOverrides(shape: ObjectShape): boolean {
  let known = overriding.get(shape);
  if (known === undefined) overriding.set(shape, (known = findOverrides(shape)));
  return known;
}

function findOverrides({ type, guard, fields, loadedAs: { registry } }: ObjectShape): boolean {
  return fields.some(({ key, fieldKey, definition }) => {
    const property = guard.properties.get(key);
    if (!property) return key !== definition.name && type.fields.has(key);
    if (property.definition.name !== definition.name) return true;
    const args = Object.entries(property.declaration.args ?? {}).flatMap(([name, value]) => {
      const ref = definition.args!.find(arg => arg.name === name)!.type;
      return value === undefined
        ? []
        : [[name, new Dumper(registry).dump(value, ref, [type.name, key, name])]];
    });
    return fieldKey !== fieldKeyOf(registry, definition, Object.fromEntries(args));
  });
}

/**
 * Whether loading `field` into a property that holds `held` would change its meaning, at any depth.
 */
export function clash(
  record: ObjectRecord,
  held: FieldShape | undefined,
  field: FieldShape,
): boolean {
  if (!held || held === field) return false;
  if (held.fieldKey !== field.fieldKey) return true;
  if (!held.position || held.position === field.position) return false;
  return someRecord(record.values[field.fieldKey], child => {
    const [one, other] = [
      held.position!.shapeFor(child.type),
      field.position!.shapeFor(child.type),
    ];
    if (one === other) return false;
    return (
      one.cls !== other.cls ||
      hasOverrides(one) !== hasOverrides(other) ||
      other.fields.some(inner => clash(child, one.byKey.get(inner.key), inner))
    );
  });
}

/** Whether an instance can be reused for `shape` without changing what its properties mean. */
export function canShow(managed: Managed, shape: ObjectShape): boolean {
  const { instance, cls, fields, record } = managed;
  // immer freezes what is put in its state.
  if (cls !== shape.cls || !Object.isExtensible(instance)) return false;
  if (fields === shape.byKey) return true;
  return (
    managed.hasOverrides === hasOverrides(shape) &&
    shape.fields.every(field => {
      const held = fields.get(field.key);
      // An instance that no manager loaded may hold this field with unknown arguments.
      return held
        ? !clash(record, held, field)
        : !(field.definition.args?.length && holds(instance, field.key));
    })
  );
}
