// Reads and updates the fields of loaded objects, whatever keys they were selected under.
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import type { FieldDefinition, TypeRef } from '../../graphql/registry/introspection';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import {
  defineData,
  type Guard,
  guardFor,
  type Instance,
  propertyFor,
} from '../../graphql/results/guard-class';
import { Originals } from '../../graphql/results/originals';
import { stringifyExact } from '../../graphql/values/exact-json';
import { codecOf } from '../../graphql/values/leaf-codec';
import { holds, setShape, shapeOf } from '../../graphql/values/shape';

/** The class that a loaded object shows. Its own `constructor` may be a field. */
export function classOf(instance: Instance): Class {
  return (Object.getPrototypeOf(instance) as object).constructor as Class;
}

function guardOf(instance: Instance): Guard {
  const { registry, type, classes } = shapeOf(instance)!;
  return guardFor(registry, type, classes);
}

/** The fields that the object has values for, by key. */
export function loadedFields(instance: Instance): [string, FieldDefinition][] {
  return [...shapeOf(instance)!.fields]
    .filter(([key]) => holds(instance, key))
    .map(([key, { definition }]) => [key, definition]);
}

export function isLeaf(instance: Instance, field: FieldDefinition): boolean {
  return shapeOf(instance)!.registry.type(nameOf(field.type)).isLeaf;
}

/** The JSON of the object's key; nothing if that field was not selected or is null. */
export function keyOf(instance: Instance, keyField: string): unknown {
  const found = loadedFields(instance).find(([, field]) => field.name === keyField);
  if (!found || !isLeaf(instance, found[1]) || instance[found[0]] == null) return undefined;
  return jsonOf(instance, ...found);
}

/** The JSON that a leaf field's value was loaded from. */
function jsonOf(instance: Instance, key: string, { type }: FieldDefinition): unknown {
  const { registry } = shapeOf(instance)!;
  const { store } = codecOf(registry, registry.type(nameOf(type)));
  const convert = (value: unknown, ref: TypeRef): unknown => {
    if (value == null) return null;
    const { ofType } = nullable(ref);
    return ofType ? (value as unknown[]).map(item => convert(item, ofType)) : store?.(value);
  };
  const original = Originals.get(instance, key);
  return original ? original.source : convert(instance[key], type);
}

/** A key's JSON as text, in which the `Int` 1 and the `ID` "1" are the same. */
export function keyText(key: unknown): string {
  return typeof key === 'string' ? key : stringifyExact(key);
}

/** Whether an alias gives the name of one of the object's fields to another field. */
export function hasMisleadingAlias(instance: Instance): boolean {
  const { type } = shapeOf(instance)!;
  const { properties } = guardOf(instance);
  return loadedFields(instance).some(([key, { name }]) => {
    const meant = properties.get(key)?.definition ?? type.fields.get(key);
    return !!meant && meant.name !== name;
  });
}

function setField(target: Instance, key: string, value: unknown): void {
  const isBehindAccessor = !Object.hasOwn(target, key) && holds(target, key);
  if (isBehindAccessor) target[key] = value;
  else defineData(target, key, value);
}

/** Gives `target` every field of `source`, which is the same object in the same class. */
export function takeFields(target: Instance, source: Instance): void {
  const shape = shapeOf(target)!;
  const fields = new Map(shape.fields);
  for (const [key, definition] of loadedFields(source)) {
    fields.set(key, { name: definition.name, definition });
    setField(target, key, source[key]);
    const original = Originals.get(source, key);
    if (original) Originals.set(target, key, original);
  }
  setShape(target, { ...shape, fields });
}

/**
 * Updates what `target` holds under other keys, or as another class, from the same fields of
 * `source`. Gives false if it had to leave a value that may now be out of date.
 */
export function syncFields(target: Instance, source: Instance): boolean {
  const isSameClass = classOf(target) === classOf(source);
  const [own, theirs] = [guardOf(target), guardOf(source)];
  const given = loadedFields(source);
  let isCurrent = true;
  for (const [key, field] of loadedFields(target)) {
    const from = given.find(([, other]) => other.name === field.name)?.[0];
    if (from === undefined || (isSameClass && holds(source, key))) continue;
    // Other arguments give another value, and a nested object has another class.
    if (
      field.args?.length ||
      !isLeaf(target, field) ||
      propertyFor(theirs, from, field.name)?.transform
    ) {
      isCurrent = false;
      continue;
    }
    const transform = propertyFor(own, key, field.name)?.transform;
    try {
      const value = transform ? transform(source[from], source) : source[from];
      if (transform || Originals.get(source, from)) {
        Originals.set(target, key, { value, source: jsonOf(source, from, field) });
      }
      setField(target, key, value);
    } catch {
      // A transform may read fields that `source` was not loaded with.
      isCurrent = false;
    }
  }
  return isCurrent;
}

/** Whether the object, and those below it, have every field that `cls` selects. */
export function isComplete(instance: Instance, cls: Class, seen = new Set<unknown>()): boolean {
  if (seen.has(instance) || !declarationOf(cls)) return true;
  seen.add(instance);
  const { registry } = shapeOf(instance)!;
  const { properties, implied } = registry.binding(cls);
  if (!implied.every(key => holds(instance, key))) return false;
  return [...properties].every(([key, { definition, classes }]) => {
    if (!holds(instance, key)) return false;
    const fallback = registry.defaults.get(nameOf(definition.type));
    return [instance[key]].flat(9).every(item => {
      const type = shapeOf(item)?.type;
      const wanted = (classes.length || !fallback ? classes : [fallback]).filter(
        nested => type && registry.binding(nested).type.includes(type),
      );
      return wanted.every(c => item instanceof c && isComplete(item as Instance, c, seen));
    });
  });
}
