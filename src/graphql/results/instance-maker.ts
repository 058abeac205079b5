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
  let leftovers: string[] | undefined;
  return () => {
    const instance = new Shaped();
    leftovers ??= Object.keys(instance).filter(key => hidesGuard(instance, key));
    for (let i = leftovers.length; i--;) delete instance[leftovers[i]!];
    return instance;
  };
}

/** A getter with no setter would refuse the data; `__proto__` would take it for a prototype. */
function blocksWrites(prototype: object, key: string): boolean {
  for (let from = prototype; from; from = Object.getPrototypeOf(from)) {
    const descriptor = Object.getOwnPropertyDescriptor(from, key);
    if (descriptor) return key === '__proto__' || !(descriptor.writable || descriptor.set);
  }
  return false;
}
