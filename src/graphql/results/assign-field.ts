// The last step of loading a field, whether from a reply, a stored text or a record.
import type { Transform } from '../decorators/transforms';
import type { FieldDefinition } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { nameOf } from '../registry/type-ref';
import { type Codec, codecOf } from '../values/leaf-codec';
import { defineData, type Guard, type Instance, propertyFor } from './guard-class';
import { Originals } from './originals';

/** How one field becomes a property. */
export interface Conversion {
  /** The property: the field's alias, or else its name. */
  readonly key: string;
  /** Only a leaf has one. */
  readonly codec: Codec | undefined;
  readonly transform: Transform | undefined;
  /**
   * Whether the property cannot be turned back into JSON, so that its object must keep the
   * original.
   */
  readonly isOneWay: boolean;
}

export function conversionOf(
  registry: Registry,
  guard: Guard,
  key: string,
  field: FieldDefinition,
): Conversion {
  const type = registry.type(nameOf(field.type));
  const codec = type.isLeaf ? codecOf(registry, type) : undefined;
  const transform = propertyFor(guard, key, field.name)?.transform;
  const isOneWay = !!transform || (!!codec && (!codec.store || !!codec.isOneWay));
  return { key, codec, transform, isOneWay };
}

/**
 * Gives a property its loaded value, through its `@Transform` if it has one.
 *
 * @param json For a leaf, what it was loaded from.
 * @param object The JSON of the whole object, which a transform is given as `obj`.
 */
export function assignField(
  instance: Instance,
  { key, codec, transform, isOneWay }: Conversion,
  loaded: unknown,
  json: unknown,
  object?: object,
): unknown {
  const value = transform ? transform(unfrozen(loaded), object!) : loaded;
  // An instance that is filled again may not have been made for this key.
  if (key === '__proto__' || !Reflect.set(instance, key, value)) defineData(instance, key, value);
  if (isOneWay) Originals.set(instance, key, { value, source: codec ? json : loaded });
  return value;
}

/** A store's lists are frozen, and a transform may sort its list in place. */
function unfrozen(value: unknown): unknown {
  return Array.isArray(value) && Object.isFrozen(value) ? value.map(unfrozen) : value;
}
