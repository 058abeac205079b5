// Adds fields and classes to an existing instance, for `populate`.
import type { Class } from '../../graphql/decorators/metadata';
import { nameOf } from '../../graphql/registry/type-ref';
import { defineData, guardFor, type Instance } from '../../graphql/results/guard-class';
import { instanceMaker } from '../../graphql/results/instance-maker';
import { setShape, shapeOf } from '../../graphql/values/shape';
import type { ObjectShape } from '../records/shapes';

// A private name, or the helper that tsc, Babel, SWC or esbuild puts in its place.
const USES_PRIVATE = /\.\s*#|private_?(field|method|get|set|wrapper)/i;

/**
 * Adds the fields of a shape to the instance's own shape, which `serialize` and others read. It
 * also gives the instance the methods and properties of the shape's classes.
 */
export function widen(instance: Instance, { loadedAs, byKey }: ObjectShape): void {
  const known = shapeOf(instance)!;
  const added = loadedAs.classes.filter(cls => !(instance instanceof cls));
  const fresh = [...loadedAs.fields].filter(([key, { name, definition }]) => {
    const own = known.fields.get(key);
    return own?.name !== name || nameOf(own.definition.type) !== nameOf(definition.type);
  });
  if (!added.length && !fresh.length) return;
  const shape = {
    ...known,
    classes: [...known.classes, ...added],
    fields: new Map([...known.fields, ...fresh]),
  };
  if (added.length && !known.classes.length) shape.classes = [...loadedAs.classes];
  // Accessors are on the prototype, and so is the `undefined` of a field that the reply left out.
  const needsPrototype =
    added.length || fresh.some(([key]) => !byKey.has(key) || !Object.hasOwn(instance, key));
  const model = (classes: readonly Class[]): Instance =>
    instanceMaker(
      guardFor(shape.registry, shape.type, classes),
      { ...shape, classes },
      new Set(),
    )();
  if (needsPrototype)
    Object.setPrototypeOf(instance, Object.getPrototypeOf(model(shape.classes)) as object);
  for (const cls of added) lend(instance, cls, model([cls]));
  setShape(instance, shape);
}

/**
 * Gives `instance` the members that only the constructor of `cls` can make, by taking them from
 * `model`, a fresh instance of `cls`. Private members and arrow functions stay bound to `model`,
 * which from now on forwards its public properties to `instance`.
 */
function lend(instance: Instance, cls: Class, model: Instance): void {
  for (const [key, value] of Object.entries(model)) {
    if (value !== undefined && !Object.hasOwn(instance, key)) defineData(instance, key, value);
    delete model[key];
  }
  const forward: ProxyHandler<object> = {
    get: (_, key) => Reflect.get(instance, key),
    set: (_, key, value) => Reflect.set(instance, key, value),
    has: (_, key) => key in instance,
  };
  Object.setPrototypeOf(model, new Proxy({}, forward));

  for (let from = cls.prototype; Object.getPrototypeOf(from); from = Object.getPrototypeOf(from)) {
    for (const key of Reflect.ownKeys(from)) {
      const member: Record<string, unknown> = { ...Object.getOwnPropertyDescriptor(from, key) };
      const parts = ['value', 'get', 'set'].filter(part => typeof member[part] === 'function');
      const isShown = parts.every(part => memberOf(instance, key)?.[part] === member[part]);
      if (key === 'constructor' || !isShown) continue;
      if (!parts.some(part => USES_PRIVATE.test(String(member[part])))) continue;
      for (const part of parts) member[part] = (member[part] as () => unknown).bind(model);
      Object.defineProperty(instance, key, member);
    }
  }
}

function memberOf(instance: object, key: PropertyKey): Record<string, unknown> | undefined {
  for (let from = instance; from; from = Object.getPrototypeOf(from)) {
    const descriptor = Object.getOwnPropertyDescriptor(from, key);
    if (descriptor) return { ...descriptor };
  }
  return undefined;
}
