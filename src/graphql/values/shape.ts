import type { Class } from '../decorators/metadata';
import type { FieldDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';

/** What a loaded object was loaded as. It lives on the prototype, so objects stay plain data. */
export interface Shape {
  readonly registry: Registry;
  /** Its object type, or the abstract type if the schema does not know the object's own. */
  readonly type: NamedType;
  /** The classes that the selection named for it, in order. */
  readonly classes: readonly Class[];
  /** The selected fields, by key. */
  readonly fields: ReadonlyMap<
    string,
    { readonly name: string; readonly definition: FieldDefinition }
  >;
}

export const SHAPE = Symbol('shape');

/** Nothing for a value that was not loaded from a reply. */
export function shapeOf(value: unknown): Shape | undefined {
  return (value as { [SHAPE]?: Shape } | null | undefined)?.[SHAPE];
}

/** Whether the object has a value under `key`, as its own or behind an accessor of its class. */
export function holds(instance: object, key: string): boolean {
  if (Object.hasOwn(instance, key)) return true;
  // Only for the keys that it was made with is the prototype sure to have no guard that throws.
  if (!shapeOf(Object.getPrototypeOf(instance))?.fields.has(key)) return false;
  const value = (instance as Record<string, unknown>)[key];
  return value !== undefined && typeof value !== 'function';
}

/** `Object.keys`, with the loaded fields that are behind accessors. */
export function heldKeys(instance: object): string[] {
  const keys = Object.keys(instance);
  for (const key of shapeOf(instance)?.fields.keys() ?? []) {
    if (!Object.hasOwn(instance, key) && holds(instance, key)) keys.push(key);
  }
  return keys;
}
