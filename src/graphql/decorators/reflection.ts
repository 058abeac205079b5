import type * as polyfill from 'reflect-metadata/no-conflict';
import { downloadsCode } from '../../platform';
import { installPolyfill } from './polyfill';

interface Reflection {
  defineMetadata(key: string, value: unknown, target: object): void;
  getMetadata: typeof polyfill.getMetadata;
  getOwnMetadata: typeof polyfill.getOwnMetadata;
}

const SHARED = Symbol.for('snugql:reflection');
const host = Reflect as unknown as typeof polyfill & { [SHARED]?: Reflection };

/** A minimal metadata store, so that a page with no decorators does not need the polyfill. */
function ownReflection(): Reflection {
  const tables = new WeakMap<object, Record<string, unknown>>();
  const getOwnMetadata = (key: string, target: object): unknown => tables.get(target)?.[key];
  const getMetadata = (key: string, target: object | null): unknown =>
    target
      ? (getOwnMetadata(key, target) ?? getMetadata(key, Object.getPrototypeOf(target)))
      : undefined;
  return {
    defineMetadata: (key, value, target) =>
      tables.set(target, { ...tables.get(target), [key]: value }),
    getMetadata,
    getOwnMetadata,
  };
}

/**
 * The metadata store that all copies of snugql share. Its functions are captured now, because a
 * polyfill that loads later may replace the global ones with an empty store.
 */
function share(): Reflection {
  const { defineMetadata, getMetadata, getOwnMetadata } = host;
  return (host[SHARED] ??=
    'defineMetadata' in Reflect
      ? { defineMetadata, getMetadata, getOwnMetadata }
      : ownReflection());
}

// In a bundle, only the modules that need the polyfill install it, so the store is chosen on first
// use.
let chosen: Reflection | undefined;
if (!downloadsCode) {
  installPolyfill();
  chosen = share();
}

export const reflection: Reflection = {
  defineMetadata: (key, value, target) => (chosen ??= share()).defineMetadata(key, value, target),
  getMetadata: (key: string, target: object) => (chosen ??= share()).getMetadata(key, target),
  getOwnMetadata: (key: string, target: object) => (chosen ??= share()).getOwnMetadata(key, target),
};

/** The type that the compiler emitted for a property, which it gave to the global functions. */
export function designTypeOf(prototype: object, property: string | symbol): unknown {
  return host.getOwnMetadata('design:type', prototype, property);
}
