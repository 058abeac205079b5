import type { Class } from '../decorators/metadata';
import type { FieldDefinition } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { hiddenSlot } from './hidden-slot';
import { rawOf } from './raw-of';

/** The type, classes and fields that an object was loaded with. It is hidden from reflection. */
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

const SHAPE = Symbol('shape');
const ownShapes = hiddenSlot<Shape>();

/**
 * What a field was loaded from, if its conversion cannot be reversed, as with a `@Transform`. An
 * object has few such fields, so they form a linked list.
 */
export interface Original {
  readonly key: string;
  /** What the property was given. If it holds anything else, the original is out of date. */
  value: unknown;
  /** A leaf's JSON, or for an object field what was loaded before the transform. */
  source: unknown;
  /** The time of a `Date`, which can change in place. */
  time: number | undefined;
  readonly next: Original | undefined;
}

export const originalsSlot = hiddenSlot<Original>();

export function originalOf(instance: object, key: string): Original | undefined {
  let original = originalsSlot.get(instance);
  while (original && original.key !== key) original = original.next;
  return original;
}

/** Returns `undefined` for a value that was not loaded from a reply. */
export function shapeOf(value: unknown): Shape | undefined {
  return (value as { [SHAPE]?(): Shape | undefined } | null | undefined)?.[SHAPE]?.();
}

/** Gives one object from `instanceMaker` a shape of its own. */
export function setShape(instance: object, shape: Shape): void {
  ownShapes.set(instance, shape);
}

/** Lets `shapeOf` see the instances of `prototype`. Those with no shape of their own have `shared`. */
export function carryShapes(prototype: object, shared?: Shape): void {
  if (Object.hasOwn(prototype, SHAPE)) return;
  // A method, since Vue would wrap what a getter gives, and jest would copy it.
  Object.defineProperty(prototype, SHAPE, {
    value(this: object): Shape | undefined {
      return ownShapes.get(this) ?? ownShapes.get(rawOf(this)) ?? shared;
    },
  });
}

/** Whether the object has a value under `key`, as its own or behind an accessor of its class. */
export function holds(instance: object, key: string): boolean {
  const isOwn = Object.hasOwn(instance, key);
  if (isOwn && (instance as Record<string, unknown>)[key] !== undefined) return true;
  const shared = shapeOf(Object.getPrototypeOf(instance));
  const shape = shared ?? shapeOf(instance);
  // An own `undefined` does not count on a plain instance, where it comes from the constructor,
  // unless a transform produced it.
  if (isOwn) return shape === shared || !!originalOf(instance, key);
  // Read only selected fields: for any other key, the prototype may have a guard that throws.
  if (!shape?.fields.has(key)) return false;
  const value = (instance as Record<string, unknown>)[key];
  return value !== undefined && typeof value !== 'function';
}

/** The keys that the object `holds`: its own, then the loaded fields that are behind accessors. */
export function heldKeys(instance: object): string[] {
  const keys = new Set([...Object.keys(instance), ...(shapeOf(instance)?.fields.keys() ?? [])]);
  return [...keys].filter(key => holds(instance, key));
}
