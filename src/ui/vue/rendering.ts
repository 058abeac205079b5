// Tells where a component is being rendered. These functions are called during `setup`.
import { getCurrentInstance, inject, onServerPrefetch, ssrContextKey } from 'vue';

/** A server never unmounts a component, so nothing that needs cleaning up may start there. */
export function isOnServer(): boolean {
  return !!inject(ssrContextKey, null);
}

/** Only a component that takes over a server's HTML has an element before it is mounted. */
export function isHydrating(): boolean {
  const component = getCurrentInstance();
  return !!component?.vnode.el && !component.isMounted;
}

/** Returns `undefined` if there is nothing left to load. */
type Load = () => Promise<unknown> | undefined;

const loads = new WeakMap<object, Load[]>();

/**
 * Makes the server wait for a component's queries, including one that depends on another's data.
 */
export function prefetch(load: Load): void {
  const component = getCurrentInstance();
  if (!component) return;
  if (loads.has(component)) return void loads.get(component)!.push(load);
  const all = [load];
  loads.set(component, all);
  onServerPrefetch(async () => {
    for (;;) {
      const pending = all.flatMap(one => one() ?? []);
      if (!pending.length) return;
      await Promise.all(pending);
    }
  });
}
