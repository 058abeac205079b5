import { StoreCore } from '../../state/store/core';
import { restore } from '../../state/store/stored/restore';

/**
 * The data that the server rendered with. React may hydrate a Suspense boundary later than the rest
 * of the page. The store may have changed by then, but the boundary's first render must still match
 * the server's HTML, so it reads a copy of the store.
 */
export class Handover {
  /** Until `HydrateStore` has mounted, no effect below it has run, so no copy is needed yet. */
  isMounted = false;
  #copy: StoreCore | undefined;

  constructor(
    readonly live: StoreCore,
    readonly texts: readonly string[],
  ) {}

  get core(): StoreCore {
    if (!this.isMounted) return this.live;
    if (!this.#copy) {
      const { registry, executor, settings } = this.live;
      this.#copy = new StoreCore(registry, executor, { ...settings, keep: Infinity });
      for (const text of this.texts) restore(this.#copy.cache, text);
    }
    return this.#copy;
  }
}
