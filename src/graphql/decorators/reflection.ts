import * as polyfill from 'reflect-metadata/no-conflict';

type Reflection = Pick<typeof polyfill, 'defineMetadata' | 'getMetadata' | 'getOwnMetadata'>;

const SHARED = Symbol.for('snugql:reflection');
const host = Reflect as unknown as Reflection & { [SHARED]?: Reflection };

// An app's own polyfill stays: replacing it would hide what it holds, or break on what it lacks.
// Only `decorate`, which core-js leaves out, keeps nothing and so can join another's functions.
for (const name of 'defineMetadata' in Reflect ? ['decorate'] : Object.keys(polyfill)) {
  const value = polyfill[name as keyof Reflection];
  if (typeof value === 'function' && !(name in Reflect)) {
    Object.defineProperty(Reflect, name, { value, configurable: true, writable: true });
  }
}

/**
 * Where our declarations are kept, by every copy of snugql. The functions are held here because
 * a polyfill that loads later may replace the global ones with its own, which know nothing.
 */
export const reflection: Reflection = (host[SHARED] ??= {
  defineMetadata: host.defineMetadata,
  getMetadata: host.getMetadata,
  getOwnMetadata: host.getOwnMetadata,
});

/** The type that the compiler emitted for a property, which it gave to the global functions. */
export function designTypeOf(prototype: object, property: string | symbol): unknown {
  return host.getOwnMetadata('design:type', prototype, property);
}
