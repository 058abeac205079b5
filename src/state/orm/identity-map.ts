import type { Class } from '../../graphql/decorators/metadata';
import type { Registry } from '../../graphql/registry/registry';
import type { Instance } from '../../graphql/results/guard-class';
import { Originals } from '../../graphql/results/originals';
import { isRecord } from '../../graphql/values/json-value';
import { shapeOf } from '../../graphql/values/shape';
import {
  classOf,
  hasMisleadingAlias,
  isComplete,
  isLeaf,
  keyOf,
  keyText,
  loadedFields,
  syncFields,
  takeFields,
} from './entity-fields';
import { type EntityType, keyFieldOf } from './entity-type';

/** Holds one instance for each class and key, and keeps it up to date. */
export class IdentityMap {
  /** By type, key field and key: one object of the server's, in each class it was loaded as. */
  readonly #objects = new Map<string, Map<Class, Instance>>();
  /** The fields by which each type's objects have been identified. */
  readonly #keyFields = new Map<string, Set<string>>();
  /** Keys that a finder answered with an object whose own key is written another way. */
  readonly #synonyms = new Map<string, string>();
  readonly #stale = new WeakSet<Instance>();
  #addresses = new WeakMap<Instance, string>();

  constructor(readonly registry: Registry) {}

  /** The instance for `key`, if it is up to date and has all of its class's fields. */
  get({ type, keyField }: EntityType, cls: Class, key: unknown): Instance | undefined {
    for (const name of type.possible) {
      const asked = address(name, keyField, key);
      const instances = this.#objects.get(this.#synonyms.get(asked) ?? asked);
      const instance = type.isAbstract
        ? [...(instances?.values() ?? [])].find(candidate => candidate instanceof cls)
        : instances?.get(cls);
      if (instance && !this.#stale.has(instance) && isComplete(instance, cls)) return instance;
    }
    return undefined;
  }

  /** Notes that all of the instance's fields were just fetched, by `key`. */
  markFound(instance: Instance, keyField: string, key: unknown): void {
    this.#stale.delete(instance);
    const asked = address(shapeOf(instance)!.type.name, keyField, key);
    const actual = this.#addresses.get(instance);
    if (actual && actual !== asked) this.#synonyms.set(asked, actual);
  }

  /** Gives `value` with each entity in it replaced by the one instance, which is updated. */
  adopt<T>(value: T, seen = new Map<unknown, unknown>()): T {
    if (!Array.isArray(value) && !isRecord(value)) return value;
    const holder = value as Instance;
    if (seen.has(value)) return seen.get(value) as T;
    const shape = shapeOf(value);
    if (this.#addresses.has(holder) || (shape && shape.registry !== this.registry)) return value;
    seen.set(value, value);
    const keys = shape
      ? loadedFields(holder).flatMap(([key, field]) => (isLeaf(holder, field) ? [] : key))
      : Object.keys(holder);
    for (const key of keys) {
      const held = holder[key];
      const adopted = this.adopt(held, seen);
      if (Object.is(adopted, held)) continue;
      Reflect.set(holder, key, adopted);
      // The same object in its one instance is not a change that `serialize` should refuse.
      const original = Originals.get(holder, key);
      if (original && original.value === held)
        Originals.set(holder, key, { ...original, value: adopted });
    }
    const instance = shape ? this.#intern(holder) : holder;
    seen.set(value, instance);
    return instance as T;
  }

  evict(instance: Instance): void {
    const at = this.#addresses.get(instance);
    if (at === undefined) return;
    const instances = this.#objects.get(at)!;
    instances.delete(classOf(instance));
    if (!instances.size) this.#objects.delete(at);
    this.#addresses.delete(instance);
  }

  clear(): void {
    this.#objects.clear();
    this.#synonyms.clear();
    this.#addresses = new WeakMap();
  }

  #intern(loaded: Instance): Instance {
    const { type } = shapeOf(loaded)!;
    const cls = classOf(loaded);
    if (type.isAbstract || type.name === this.registry.definition.queryType?.name) return loaded;
    const keyField = keyFieldOf(this.registry, cls, type);
    const keyFields = this.#keyFields.get(type.name) ?? new Set();
    this.#keyFields.set(type.name, keyFields.add(keyField));

    let one: Instance | undefined;
    for (const field of keyFields) {
      const key = keyOf(loaded, field);
      if (key === undefined) continue;
      const at = address(type.name, field, key);
      const instances = this.#objects.get(at) ?? new Map<Class, Instance>();
      for (const other of instances.values()) {
        if (!syncFields(other, loaded)) this.#stale.add(other);
      }
      if (field !== keyField || hasMisleadingAlias(loaded)) continue;
      one = instances.get(cls);
      if (one) takeFields(one, loaded);
      else {
        this.#objects.set(at, instances.set(cls, loaded));
        this.#addresses.set(loaded, at);
      }
    }
    return one ?? loaded;
  }
}

function address(type: string, keyField: string, key: unknown): string {
  return `${type} ${keyField} ${keyText(key)}`;
}
