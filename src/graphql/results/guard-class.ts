// Results are instances of a hidden subclass of the user's class, whose prototype has a getter
// that throws for every field. The user's class is never changed, and loaded data shadows them.
import { inspect } from '../../core/http/inspect';
import { COUNTS_AS } from '../decorators/interface-type';
import { type Class, declarationOf, extendsClass } from '../decorators/metadata';
import type { PropertyBinding } from '../registry/class-binding';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import { NoValueForField } from './errors';

export type Instance = Record<string, unknown>;

export interface Guard {
  readonly cls: new () => Instance;
  /** The `@Field` properties of every class that the object counts as. */
  readonly properties: ReadonlyMap<string, PropertyBinding>;
  /** The names that throw when they have no value. */
  readonly names: ReadonlySet<string>;
}

// Promises, JSON.stringify, loggers and test runners read these on any object.
const PROBES = ['then', 'toJSON', 'asymmetricMatch', 'nodeType'];

// To show a difference, jest calls every getter in an object's prototypes unless this lists its keys.
const JEST_KEYS = Symbol.for('@jest/serializableProperties');

interface Cache {
  guard?: Guard;
  readonly next: WeakMap<Class, Cache>;
}

const caches = new WeakMap<NamedType, Cache>();

/** The guard for objects of `type` for which a selection named the classes `named`. */
export function guardFor(registry: Registry, type: NamedType, named: readonly Class[]): Guard {
  let cache = caches.get(type) ?? { next: new WeakMap() };
  caches.set(type, cache);
  for (const cls of named) {
    if (!cache.next.has(cls)) cache.next.set(cls, { next: new WeakMap() });
    cache = cache.next.get(cls)!;
  }
  return (cache.guard ??= makeGuard(registry, type, named));
}

function makeGuard(registry: Registry, type: NamedType, named: readonly Class[]): Guard {
  const own = named.filter(cls => declarationOf(cls)!.kind === 'OBJECT');
  const fallback = registry.defaults.get(type.name);
  if (!own.length && fallback && !type.isAbstract) own.push(fallback);
  const interfaces = [...registry.defaults.values()].filter(cls => {
    const { kind, name } = declarationOf(cls)!;
    return (kind === 'INTERFACE' || kind === 'UNION') && registry.type(name).includes(type);
  });
  const classes = [...new Set([...own, ...named, ...interfaces])];
  const made = registry.classOf(type.name);
  const base = classes.reduce((a, b) => (extendsClass(b, a) ? b : a), classes[0] ?? made);
  const shown = own.length || fallback ? base : made;

  const cls = class extends (base as new () => Instance) {};
  const { prototype } = cls;
  Object.defineProperty(prototype, 'constructor', { value: shown });
  Object.defineProperty(prototype, JEST_KEYS, {
    get(this: Instance): string[] {
      return Object.keys(this);
    },
  });
  Object.defineProperty(prototype, COUNTS_AS, {
    value: (other: Class): boolean => {
      if (registry.isGenerated(other)) return registry.binding(other).type.includes(type);
      if (declarationOf(other)) return classes.some(c => extendsClass(c, other));
      return !!registry.find(other.name)?.includes(type) && registry.classOf(other.name) === other;
    },
  });

  const properties = new Map<string, PropertyBinding>();
  for (const source of classes.length ? [base, ...classes] : []) {
    mixIn(prototype, source.prototype as object);
    for (const [name, property] of registry.binding(source).properties) {
      if (!properties.has(name)) properties.set(name, property);
    }
  }
  const names = new Set(
    [...type.fields.keys(), ...properties.keys()].filter(
      name => !PROBES.includes(name) && !(name in prototype),
    ),
  );
  for (const name of names) guardField(prototype, shown.name, name, properties.get(name));
  // Node's console reads `href` on every object, so it is shown a copy with no guards.
  if (names.has('href') && !(inspect in prototype)) {
    const unguarded = function (this: Instance): unknown {
      return Object.create(shown.prototype as object, Object.getOwnPropertyDescriptors(this));
    };
    defineData(prototype, inspect, unguarded, false);
  }
  return { cls, properties, names };
}

/** The property that a field is loaded into: none if an alias has given its key to another field. */
export function propertyFor(guard: Guard, key: string, field: string): PropertyBinding | undefined {
  const property = guard.properties.get(key);
  return property?.definition.name === field ? property : undefined;
}

function guardField(target: object, owner: string, key: string, property?: PropertyBinding): void {
  const field = property?.definition.name ?? key;
  // A builder selects a renamed field under the schema's name; methods look for it here.
  const mirrors = property && !property.declaration.args && !property.transform;
  Object.defineProperty(target, key, {
    configurable: true,
    get(this: Instance): unknown {
      if (mirrors && Object.hasOwn(this, field)) return this[field];
      throw new NoValueForField(`${owner}.${key} has no value: "${field}" was not selected.`);
    },
    set(this: Instance, value: unknown): void {
      defineData(this, key, value);
    },
  });
}

/** Assigns without calling a setter. */
export function defineData(
  target: object,
  key: PropertyKey,
  value: unknown,
  enumerable = true,
): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** Gives `target` the methods and getters of `source` that it lacks. */
function mixIn(target: object, source: object): void {
  for (let from = source; Object.getPrototypeOf(from); from = Object.getPrototypeOf(from)) {
    for (const key of Reflect.ownKeys(from)) {
      if (key in target) continue;
      Object.defineProperty(target, key, Object.getOwnPropertyDescriptor(from, key)!);
    }
  }
}
