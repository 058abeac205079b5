// Results are instances of a hidden subclass of the user's class, called its *guard*. The subclass
// inherits a getter for every field that throws, and loaded data shadows those getters. If
// unselected fields are not to throw and the subclass adds nothing else, the user's class is used
// directly.
import { inspect } from '../../core/http/inspect';
import { COUNTS_AS } from '../decorators/interface-type';
import {
  type Class,
  declarationOf,
  extendsClass,
  originOf,
  selectedBy,
} from '../decorators/metadata';
import type { PropertyBinding } from '../registry/class-binding';
import { SchemaError } from '../registry/errors';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import type { Unselected } from '../registry/schema-options';
import { outsideSlice } from '../registry/slice-advice';
import { NoValueForField } from './errors';
import { markForTools } from './tool-marks';

export type Instance = Record<string, unknown>;

export interface Guard {
  readonly cls: new () => Instance;
  /** The class that `cls` extends, if results need no more than that. */
  readonly plain?: new () => Instance;
  /** The `@Field` properties of every class that the object counts as. */
  readonly properties: ReadonlyMap<string, PropertyBinding>;
  /** The field names that have a guarding getter. */
  readonly names: ReadonlySet<string>;
}

// Promises, JSON.stringify, loggers and test runners read these on any object.
const PROBES = ['then', 'toJSON', 'asymmetricMatch', 'nodeType'];

// To show a difference, jest calls every getter in an object's prototypes unless this lists its keys.
const JEST_KEYS = Symbol.for('@jest/serializableProperties');

interface Cache extends Partial<Record<Unselected, Guard>> {
  readonly next: WeakMap<Class, Cache>;
}

const caches = new WeakMap<NamedType, Cache>();

/** The guard for objects of `type` for which a selection named the classes `named`. */
export function guardFor(
  registry: Registry,
  type: NamedType,
  named: readonly Class[],
  unselected: Unselected = registry.unselected,
): Guard {
  let cache = caches.get(type) ?? { next: new WeakMap() };
  caches.set(type, cache);
  for (const cls of named) {
    if (!cache.next.has(cls)) cache.next.set(cls, { next: new WeakMap() });
    cache = cache.next.get(cls)!;
  }
  return (cache[unselected] ??= makeGuard(registry, type, named, unselected === 'throw'));
}

function makeGuard(
  registry: Registry,
  type: NamedType,
  named: readonly Class[],
  throws: boolean,
): Guard {
  const own = named.filter(cls => declarationOf(cls)!.kind === 'OBJECT');
  const fallback = registry.defaults.get(type.name);
  if (!own.length && fallback && !type.isAbstract) own.push(fallback);
  const interfaces = [...registry.defaults.values()].filter(cls => {
    const { kind, name } = declarationOf(cls)!;
    return (kind === 'INTERFACE' || kind === 'UNION') && registry.type(name).includes(type);
  });
  const classes = withUsed(registry, type, [...own, ...named, ...interfaces]);
  const made = registry.classOf(type.name);
  const base = classes.reduce((a, b) => (extendsClass(b, a) ? b : a), classes[0] ?? made);
  const shown = own.length || fallback ? base : made;

  const cls = class extends (base as new () => Instance) {};
  const { prototype } = cls;
  markForTools(prototype);
  Object.defineProperty(prototype, 'constructor', { value: shown });
  Object.defineProperty(prototype, COUNTS_AS, {
    value: (other: Class): boolean => {
      if (registry.isGenerated(other)) return registry.binding(other).type.includes(type);
      if (declarationOf(other)) return classes.some(c => extendsClass(c, originOf(other)));
      // A generated class of a type that the slice does not declare.
      if (registry.isSlice && Object.hasOwn(other, 'typeName')) {
        const { typeName } = other as Class & { typeName: string };
        if (!registry.find(typeName)) throw new SchemaError(outsideSlice(typeName));
        return registry.type(typeName).includes(type);
      }
      return !!registry.find(other.name)?.includes(type) && registry.classOf(other.name) === other;
    },
  });

  const properties = new Map<string, PropertyBinding>();
  let needsSubclass = throws || shown !== base || !Object.isExtensible(base.prototype);
  for (const source of classes.length ? [base, ...classes] : []) {
    if (mixIn(prototype, source.prototype as object)) needsSubclass = true;
    for (const [name, property] of registry.binding(source).properties) {
      if (!properties.has(name)) properties.set(name, property);
    }
  }
  const names = new Set(
    [...type.fields.keys(), ...properties.keys()].filter(
      name => !PROBES.includes(name) && !(name in prototype),
    ),
  );
  const guards = Object.create(base.prototype as object) as object;
  for (const name of names) guardField(guards, shown.name, name, throws, properties.get(name));
  Object.defineProperty(guards, JEST_KEYS, {
    get(this: Instance): string[] {
      return Object.keys(this);
    },
  });
  // React's development build, among others, reads whatever `in` says is there.
  const has = (target: object, key: string): boolean => !names.has(key) && key in target;
  Object.setPrototypeOf(prototype, new Proxy(guards, { has }));
  // Node's console reads `href` on every object, so it is shown a copy with no guards.
  if (names.has('href') && !(inspect in prototype)) {
    const unguarded = function (this: Instance): unknown {
      return Object.create(shown.prototype as object, Object.getOwnPropertyDescriptors(this));
    };
    defineData(prototype, inspect, unguarded, false);
  }
  return { cls, plain: needsSubclass ? undefined : (base as Guard['cls']), properties, names };
}

/** Adds the classes that each class `$use`s, since their members are needed too. */
function withUsed(registry: Registry, type: NamedType, given: readonly Class[]): Class[] {
  const classes = new Set(given);
  for (const cls of classes) {
    for (const used of selectedBy(cls)?.used ?? []) {
      const applies = !registry.isGenerated(used) && registry.binding(used).type.includes(type);
      if (applies) classes.add(used);
    }
  }
  return [...classes];
}

/** The property that a field is loaded into: none if an alias has given its key to another field. */
export function propertyFor(guard: Guard, key: string, field: string): PropertyBinding | undefined {
  const property = guard.properties.get(key);
  return property?.definition.name === field ? property : undefined;
}

/**
 * Whether a renamed property falls back to the field under its schema name, as a builder selects
 * it.
 */
export function mirrors(property?: PropertyBinding): boolean {
  return !!property && !property.declaration.args && !property.transform;
}

function guardField(
  target: object,
  owner: string,
  key: string,
  throws: boolean,
  property?: PropertyBinding,
): void {
  const field = property?.definition.name ?? key;
  defineFallback(target, key, function () {
    if (mirrors(property) && Object.hasOwn(this, field)) return this[field];
    if (!throws) return undefined;
    throw new NoValueForField(
      `${owner}.${key} has no value: "${field}" was not selected. Select it, or give the schema unselected: 'undefined'.`,
    );
  });
}

/** Gives a prototype a getter that answers until the instance is assigned a value. */
export function defineFallback(
  target: object,
  key: string,
  get: (this: Instance) => unknown,
): void {
  Object.defineProperty(target, key, {
    configurable: true,
    get,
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

/** Gives `target` the methods and getters of `source` that it lacks, and says if there were any. */
function mixIn(target: object, source: object): boolean {
  let lacked = false;
  for (let from = source; Object.getPrototypeOf(from); from = Object.getPrototypeOf(from)) {
    for (const key of Reflect.ownKeys(from)) {
      if (key in target) continue;
      Object.defineProperty(target, key, Object.getOwnPropertyDescriptor(from, key)!);
      lacked = true;
    }
  }
  return lacked;
}
