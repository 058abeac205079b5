import { UsageError } from '../../core/http/errors';
import { redactError } from '../../core/http/redact';
import { type Path, printPath } from '../../core/http/value-path';
import type { TypeRef } from '../registry/introspection';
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
import { heldKeys, type Shape, shapeOf } from '../values/shape';
import { signatureOf } from './stored-class';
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
  return writer.isPlain ? JSON.stringify(stored) : stringifyExact(stored);
}

type Write = (value: unknown) => unknown;

/** How the objects that have the same keys are written. */
interface Layout {
  readonly index: number;
  readonly prototype: unknown;
  readonly fields: readonly { key: string; write(value: unknown, instance: Instance): unknown }[];
}

class Writer {
  readonly objects = new Map<Instance, number>();
  readonly shapes = new Map<string, number>();
  /** Whether `JSON.stringify` can write all the values so far. */
  isPlain = true;
  readonly #layouts = new Map<Shape, Layout>();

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
    const shape = shapeOf(instance)!;
    const known = this.#layouts.get(shape);
    const layout = known && fits(known, instance) ? known : this.#layout(instance, shape);
    const row = new Array<unknown>(layout.fields.length + 1) as [number, ...unknown[]];
    let i = 0;
    row[0] = layout.index;
    for (const { key, write } of layout.fields) row[++i] = write(instance[key], instance);
    return row;
  }

  #layout(instance: Instance, loadedAs: Shape): Layout {
    const { type, classes, fields, registry } = loadedAs;
    const guard = guardFor(registry, type, classes);
    const stored = heldKeys(instance).flatMap(key => {
      const definition =
        (fields.get(key) ?? guard.properties.get(key))?.definition ?? registry.field(type, key);
      const hasValue = instance[key] !== undefined || Originals.get(instance, key);
      return definition && hasValue ? [{ key, definition }] : [];
    });
    // The original selection decides the prototype, which `deepStrictEqual` compares.
    const selected = shapeOf(Object.getPrototypeOf(instance))?.fields ?? fields;
    const isAsSelected =
      stored.length === selected.size && stored.every(({ key }) => selected.has(key));
    const names = classes.map(cls => (cls === registry.defaults.get(type.name) ? null : cls.name));
    const shape: StoredShape = {
      type: type.name,
      classes: names,
      signatures: names.some(name => name !== null) ? classes.map(signatureOf) : undefined,
      fields: stored.map(({ key, definition }) => [key, definition.name]),
      selected: isAsSelected ? undefined : [...selected].map(([key, { name }]) => [key, name]),
    };
    const writers = stored.map(({ key, definition }) => {
      const path = [type.name, key];
      const { isLeaf } = registry.type(nameOf(definition.type));
      const hasTransform = !!propertyFor(guard, key, definition.name)?.transform;
      const plain = this.#field(definition.type, path);
      const write = (value: unknown, owner: Instance): unknown => {
        const original = Originals.get(owner, key);
        if (original && isUnchanged(original, value)) {
          return isLeaf ? this.#exact(original.source) : plain(original.source);
        }
        return hasTransform ? refuse(path, 'it changed, and has a @Transform') : plain(value);
      };
      return { key, write };
    });
    const index = numberIn(this.shapes, JSON.stringify(shape));
    const layout = { index, prototype: Object.getPrototypeOf(instance), fields: writers };
    // An incomplete layout is not reused, since the next object may hold the missing field behind
    // an accessor.
    const isWhole = [...fields.keys()].every(key => stored.some(one => one.key === key));
    if (isWhole) this.#layouts.set(loadedAs, layout);
    return layout;
  }

  #field(ref: TypeRef, path: Path): Write {
    if (ref.kind === 'NON_NULL') return this.#field(ref.ofType, path);
    const type = this.registry.type(nameOf(ref));
    const item = ref.ofType && this.#field(ref.ofType, path);
    const { store } = type.isLeaf ? codecOf(this.registry, type) : {};
    return value => {
      if (value == null) return null;
      if (item) {
        return Array.isArray(value)
          ? value.map(item)
          : refuse(path, `it is ${describeValue(value)}, not a list`);
      }
      if (!type.isLeaf) {
        if (!shapeOf(value)) refuse(path, `it is ${describeValue(value)} that no operation loaded`);
        return this.#numberOf(value);
      }
      if (!store) refuse(path, `it changed, and ${type.name} has no "dump"`);
      try {
        const json = store(value);
        return typeof json === 'string'
          ? json
          : this.#exact(toJson(json, [], this.registry.maxDepth));
      } catch (error) {
        return refuse(path, redactError(error, value).message);
      }
    };
  }

  #exact(json: unknown): unknown {
    if (
      json === null ||
      (typeof json !== 'object' && typeof json !== 'bigint' && !Object.is(json, -0))
    )
      return json;
    this.isPlain = false;
    return withSignedZeros(json);
  }

  #numberOf(instance: unknown): number {
    return numberIn(this.objects, rawOf(instance as Instance));
  }
}

/** Whether an object has values under just the keys of `layout`, in their order. */
function fits({ prototype, fields }: Layout, instance: Instance): boolean {
  const keys = Object.keys(instance);
  return (
    Object.getPrototypeOf(instance) === prototype &&
    keys.length === fields.length &&
    keys.every((key, i) => key === fields[i]!.key && instance[key] !== undefined)
  );
}

/** `JSON.stringify` writes -0 as 0. */
function withSignedZeros(json: unknown): unknown {
  return Object.is(json, -0) ? new ExactNumber('-0') : mapChildren(json, withSignedZeros);
}

function numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
  return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
}

function refuse(path: Path, reason: string): never {
  throw new UsageError(`Cannot serialize ${printPath(path) || 'the result'}: ${reason}.`);
}
