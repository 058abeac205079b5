// class-transformer skips a key that matches a getter only if the class itself declares the getter.
// With an inherited one, it reads the getter on the half-filled instance and then assigns to it,
// and both can throw.
import type { ClassTransformer } from '../../platform';
import { lineOf, recordsOf } from './transformer-records';

type Accessor = readonly [name: string, descriptor: PropertyDescriptor];
type Class = { prototype: object };

const found = new WeakMap<Class, Accessor[]>();

/** The accessors that class-transformer would trip over. */
function accessorsOf(cls: Class): Accessor[] {
  if (!found.has(cls)) {
    const all = lineOf(cls).flatMap(owner =>
      Object.entries(Object.getOwnPropertyDescriptors((owner as Class).prototype ?? {})),
    );
    const risky = [...new Map(all)].filter(
      ([name, { get, set }]) =>
        get && name !== '__proto__' && (set || !Object.hasOwn(cls.prototype, name)),
    );
    found.set(cls, risky);
  }
  return found.get(cls)!;
}

/** Makes an accessor harmless to read and to assign, and gives the function that restores it. */
function shield({ prototype }: Class, [name, { get, set = () => {} }]: Accessor): () => void {
  const own = Object.getOwnPropertyDescriptor(prototype, name);
  function attempt(this: object): unknown {
    try {
      return get!.call(this);
    } catch {
      return undefined;
    }
  }
  Reflect.defineProperty(prototype, name, { get: attempt, set, configurable: true });
  return () =>
    own ? Reflect.defineProperty(prototype, name, own) : Reflect.deleteProperty(prototype, name);
}

/** Runs `load`, during which the accessors of each class that `library` meets are shielded. */
export function shieldingAccessors<T>(library: ClassTransformer, load: () => T): T {
  // A `@Type` may choose its class by the data, but each class is looked up here before it is used.
  const exclusions = recordsOf(library.Exclude);
  const { get } = exclusions;
  const met = new Set<unknown>();
  const restores: (() => void)[] = [];
  exclusions.get = cls => {
    if (typeof cls === 'function' && !met.has(cls)) {
      met.add(cls);
      restores.push(...accessorsOf(cls).map(accessor => shield(cls, accessor)));
    }
    return get.call(exclusions, cls);
  };
  try {
    return load();
  } finally {
    exclusions.get = get;
    for (const restore of restores.reverse()) restore();
  }
}
