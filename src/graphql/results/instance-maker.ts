import { COUNTS_AS } from '../decorators/interface-type';
import type { Class } from '../decorators/metadata';
import { nameOf } from '../registry/type-ref';
import { BoundedCache } from '../values/bounded-cache';
import { carryShapes, setShape, type Shape, shapeOf } from '../values/shape';
import {
  defineData,
  defineFallback,
  type Guard,
  guardFor,
  type Instance,
  mirrors,
} from './guard-class';
import { mark, markForTools } from './tool-marks';

// `deepStrictEqual` compares prototypes, so objects with the same fields share theirs.
const shapedClasses = new BoundedCache<Guard['cls']>();

export interface InstanceMaker {
  (): Instance;
  /** Set by the first call, if a call does nothing but construct this class. */
  bareClass?: Guard['cls'];
}

/**
 * Makes empty instances of one shape, on which assigning any key of `shape.fields` is a plain, fast
 * write. A key that is not `certain` reads as undefined if the reply leaves it out.
 */
export function instanceMaker(
  guard: Guard,
  shape: Shape,
  certain: ReadonlySet<string>,
): InstanceMaker {
  const plain = plainClass(guard, shape);
  const cls = plain ?? shapedClassFor(guard, shape);
  const canUseNew = !!plain || isNative(cls);
  const construct = canUseNew ? (): Instance => new cls() : constructCompiled(guard, cls);
  // With useDefineForClassFields, or an initialiser, the constructor hides a field's guard.
  const hidesGuard = (instance: Instance, key: string): boolean =>
    guard.names.has(key) &&
    !certain.has(key) &&
    (guard.properties.has(key) || instance[key] === undefined);
  const leftoversOf = (first: Instance): string[] => {
    const keys = Object.keys(first);
    for (const key of plain ? [] : keys) {
      if (!guard.names.has(key)) reserve(Object.getPrototypeOf(first) as object, key);
    }
    const hiding = keys.filter(key => hidesGuard(first, key));
    if (canUseNew && !plain && !hiding.length) make.bareClass = cls;
    return hiding;
  };
  let leftovers: string[] | undefined;
  // This holds no closure: V8 would allocate its scope on every call, used or not.
  const make: InstanceMaker = () => {
    const instance = construct();
    leftovers ??= leftoversOf(instance);
    for (let i = leftovers.length; i--;) {
      // Keep the key on a plain instance, so that it equals one that the user constructs.
      if (plain) instance[leftovers[i]!] = undefined;
      else delete instance[leftovers[i]!];
    }
    if (plain) setShape(instance, shape);
    return instance;
  };
  return make;
}

/** The user's own class, prepared for use without a subclass, if it can hold the shape's fields. */
function plainClass(guard: Guard, shape: Shape): Guard['plain'] {
  const { plain } = guard;
  if (!plain || mirrored(guard, shape).length) return undefined;
  const prototype = plain.prototype as object;
  if ([...shape.fields.keys()].some(key => blocksWrites(prototype, key))) return undefined;
  carryShapes(prototype);
  markForTools(prototype);
  mark(prototype, COUNTS_AS, countsAs);
  return plain;
}

/** The renamed properties whose fields were selected only under their own names, with those names. */
function mirrored({ properties, names }: Guard, { fields }: Shape): [string, string][] {
  return [...properties].flatMap(([key, property]) => {
    const { name } = property.definition;
    const isElsewhere = names.has(key) && !fields.has(key) && fields.get(name)?.name === name;
    return isElsewhere && mirrors(property) ? [[key, name]] : [];
  });
}

function countsAs(this: object, other: Class): boolean {
  const shape = shapeOf(this);
  const guard = shape && guardFor(shape.registry, shape.type, shape.classes, 'undefined');
  return !!guard?.cls.prototype[COUNTS_AS](other);
}

function shapedClassFor(guard: Guard, shape: Shape): Guard['cls'] {
  const fields = [...shape.fields].map(([key, f]) => [key, f.name, nameOf(f.definition.type)]);
  return shapedClasses.get(guard, fields.sort().join(), () => shapedClass(guard, shape));
}

function shapedClass(guard: Guard, shape: Shape): Guard['cls'] {
  const Shaped = class extends guard.cls {};
  const { prototype } = Shaped;
  Reflect.deleteProperty(prototype, 'constructor');
  carryShapes(prototype, shape);
  for (const key of shape.fields.keys()) {
    if (blocksWrites(prototype, key)) defineData(prototype, key, undefined, false);
    reserve(prototype, key);
  }
  // These getters go in front of the proxy so that `in` sees them, which immer's drafts need.
  for (const [key, name] of mirrored(guard, shape)) {
    defineFallback(prototype, key, function () {
      return this[name];
    });
  }
  return Shaped;
}

/**
 * Defines `key` on `prototype`, so that writing it does not reach the guards' proxy, which is slow.
 */
function reserve(prototype: object, key: string): void {
  if (!(key in prototype)) defineData(prototype, key, undefined, false);
}

/** Whether a class and all that it extends are written with `class`, as the engine sees them. */
function isNative(cls: object): boolean {
  // The end of the chain is `Function.prototype`, of whichever realm.
  if (!Object.hasOwn(cls, 'prototype')) return true;
  return (
    /^class\b/.test(Function.prototype.toString.call(cls)) && isNative(Object.getPrototypeOf(cls))
  );
}

/**
 * Where Babel or SWC has turned a class into a function, `super()` makes an instance of
 * `this.constructor`. That names the user's class, so the hidden ones would be lost.
 */
function constructCompiled(guard: Guard, Shaped: Guard['cls']): () => Instance {
  const base: Guard['cls'] = Object.getPrototypeOf(guard.cls);
  return () => Object.setPrototypeOf(Reflect.construct(base, [], Shaped), Shaped.prototype);
}

/** Whether assigning `key` would fail, as with a getter that has no setter, or with `__proto__`. */
function blocksWrites(prototype: object, key: string): boolean {
  for (let from = prototype; from; from = Object.getPrototypeOf(from)) {
    const descriptor = Object.getOwnPropertyDescriptor(from, key);
    if (descriptor) return key === '__proto__' || !(descriptor.writable || descriptor.set);
  }
  return false;
}
