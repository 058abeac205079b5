import { inspect } from '../../core/http/inspect';
import type { Class } from '../decorators/metadata';
import type { Registry } from '../registry/registry';

/** Every type's class by name. A class is made only when it is read. */
export function typeTable(registry: Registry): Readonly<Record<string, Class>> {
  const has = (_: object, key: string | symbol): boolean => registry.definitions.has(key as string);
  const get = (target: object, key: string | symbol): unknown =>
    has(target, key) ? registry.classOf(key as string) : undefined;
  // Node's console bypasses a proxy and inspects its target.
  const shown = { [inspect]: (): string[] => [...registry.definitions.keys()] };
  return new Proxy<Record<string, Class>>(shown as never, {
    has,
    get,
    set: () => false,
    ownKeys: () => [...registry.definitions.keys()],
    getOwnPropertyDescriptor: (target, key) =>
      has(target, key)
        ? { value: get(target, key), enumerable: true, configurable: true }
        : undefined,
  });
}
