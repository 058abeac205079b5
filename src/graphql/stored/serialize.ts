import { UsageError } from '../../core/http/errors';
import { redactError } from '../../core/http/redact';
import { type Path, printPath } from '../../core/http/value-path';
import type { TypeRef } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { checkDepth } from '../registry/selection-errors';
import { nameOf } from '../registry/type-ref';
import { guardFor, type Instance, propertyFor } from '../results/guard-class';
import { isUnchanged, Originals } from '../results/originals';
import { mapChildren, stringifyExact } from '../values/exact-json';
import { ExactNumber } from '../values/exact-number';
import { describeValue, isRecord, toJson } from '../values/json-value';
import { codecOf } from '../values/leaf-codec';
import { rawOf } from '../values/raw-of';
import { heldKeys, shapeOf } from '../values/shape';
import {
  FORMAT,
  type StoredResult,
  type StoredShape,
  type StoredValue,
  VERSION,
} from './stored-result';

/** Writes loaded objects as JSON text. Objects are numbered, so sharing and cycles are kept. */
export function serialize(registry: Registry, result: unknown): string {
  const writer = new Writer(registry);
  const root = writer.root(result, []);
  // The loop also reaches the objects that are numbered while it runs.
  const objects = [];
  for (const instance of writer.objects.keys()) objects.push(writer.object(instance));
  const shapes = [...writer.shapes.keys()].map(text => JSON.parse(text) as StoredShape);
  const stored: StoredResult = { format: FORMAT, version: VERSION, root, shapes, objects };
  return stringifyExact(stored);
}

class Writer {
  readonly objects = new Map<Instance, number>();
  readonly shapes = new Map<string, number>();

  constructor(readonly registry: Registry) {}

  root(value: unknown, path: Path): StoredValue {
    checkDepth('result', path.length, this.registry.maxDepth, path);
    if (shapeOf(value)) return { object: this.#numberOf(value) };
    if (value === undefined && path.length) return { absent: true };
    if (Array.isArray(value)) return { list: value.map((x, i) => this.root(x, [...path, i])) };
    // Only plain objects: an instance would come back without its class.
    if (
      isRecord(value) &&
      !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype)
    ) {
      const entries = Object.entries(value);
      return { record: entries.map(([key, item]) => [key, this.root(item, [...path, key])]) };
    }
    if (value === null || ['string', 'boolean'].includes(typeof value) || Number.isFinite(value)) {
      return { value: value as string };
    }
    return refuse(path, `it is ${describeValue(value)} that no operation loaded`);
  }

  object(instance: Instance): [number, ...unknown[]] {
    const { type, classes, fields, registry } = shapeOf(instance)!;
    const guard = guardFor(registry, type, classes);
    const stored = heldKeys(instance).flatMap(key => {
      const definition =
        (fields.get(key) ?? guard.properties.get(key))?.definition ?? registry.field(type, key);
      const hasValue = instance[key] !== undefined || Originals.get(instance, key);
      return definition && hasValue ? [{ key, definition }] : [];
    });
    // What it was made with decides its prototype, which `deepStrictEqual` compares.
    const selected = shapeOf(Object.getPrototypeOf(instance))?.fields ?? fields;
    const isAsSelected =
      stored.length === selected.size && stored.every(({ key }) => selected.has(key));
    const shape: StoredShape = {
      type: type.name,
      classes: classes.map(cls => (cls === registry.defaults.get(type.name) ? null : cls.name)),
      fields: stored.map(({ key, definition }) => [key, definition.name]),
      selected: isAsSelected ? undefined : [...selected].map(([key, { name }]) => [key, name]),
    };
    const values = stored.map(({ key, definition }) => {
      const path = [type.name, key];
      const original = Originals.get(instance, key);
      const named = registry.type(nameOf(definition.type));
      if (original && isUnchanged(original, instance[key])) {
        return named.isLeaf ? original.source : this.#field(original.source, definition.type, path);
      }
      if (propertyFor(guard, key, definition.name)?.transform) {
        refuse(path, 'it changed, and has a @Transform');
      }
      return this.#field(instance[key], definition.type, path);
    });
    return [numberIn(this.shapes, JSON.stringify(shape)), ...values.map(withSignedZeros)];
  }

  #field(value: unknown, ref: TypeRef, path: Path): unknown {
    if (value == null) return null;
    if (ref.kind === 'NON_NULL') return this.#field(value, ref.ofType, path);
    if (ref.ofType) {
      const { ofType } = ref;
      if (!Array.isArray(value)) refuse(path, `it is ${describeValue(value)}, not a list`);
      return value.map(item => this.#field(item, ofType, path));
    }
    const type = this.registry.type(ref.name);
    if (type.isLeaf) return this.#leaf(value, type, path);
    if (!shapeOf(value)) refuse(path, `it is ${describeValue(value)} that no operation loaded`);
    return this.#numberOf(value);
  }

  #numberOf(instance: unknown): number {
    return numberIn(this.objects, rawOf(instance as Instance));
  }

  #leaf(value: unknown, type: NamedType, path: Path): unknown {
    const { store } = codecOf(this.registry, type);
    if (!store) refuse(path, `it changed, and ${type.name} has no "dump"`);
    try {
      return toJson(store(value), [], this.registry.maxDepth);
    } catch (error) {
      return refuse(path, redactError(error, value).message);
    }
  }
}

/** `JSON.stringify` writes -0 as 0. */
function withSignedZeros(json: unknown): unknown {
  return Object.is(json, -0) ? new ExactNumber('-0') : mapChildren(json, withSignedZeros);
}

function numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key)!;
}

function refuse(path: Path, reason: string): never {
  throw new UsageError(`Cannot serialize ${printPath(path) || 'the result'}: ${reason}.`);
}
