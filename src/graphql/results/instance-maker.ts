import { type Shape, SHAPE } from '../values/shape';
import { defineData, type Guard, type Instance } from './guard-class';

/**
 * Makes empty instances of one shape, on which assigning any key of `shape.fields` is a plain, fast
 * write. A key that is not `certain` reads as undefined if the reply leaves it out.
 */
export function instanceMaker(
  guard: Guard,
  shape: Shape,
  certain: ReadonlySet<string>,
): () => Instance {
  const Shaped = class extends guard.cls {};
  const { prototype } = Shaped;
  Reflect.deleteProperty(prototype, 'constructor');
  Object.defineProperty(prototype, SHAPE, { value: shape });
  for (const key of shape.fields.keys()) {
    if (guard.names.has(key) || blocksWrites(prototype, key)) {
      defineData(prototype, key, undefined, false);
    }
  }

  // With useDefineForClassFields, or an initialiser, the constructor hides a field's guard.
  const hidesGuard = (instance: Instance, key: string): boolean =>
    guard.names.has(key) &&
    !certain.has(key) &&
    (guard.properties.has(key) || instance[key] === undefined);
  const construct = isNative(Shaped)
    ? (): Instance => new Shaped()
    : constructCompiled(guard, Shaped);
  let leftovers: string[] | undefined;
  return () => {
    const instance = construct();
    leftovers ??= Object.keys(instance).filter(key => hidesGuard(instance, key));
    for (let i = leftovers.length; i--;) delete instance[leftovers[i]!];
    return instance;
  };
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

/** A getter with no setter would refuse the data; `__proto__` would take it for a prototype. */
function blocksWrites(prototype: object, key: string): boolean {
  for (let from = prototype; from; from = Object.getPrototypeOf(from)) {
    const descriptor = Object.getOwnPropertyDescriptor(from, key);
    if (descriptor) return key === '__proto__' || !(descriptor.writable || descriptor.set);
  }
  return false;
}
