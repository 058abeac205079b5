// Hot reload runs a module again, and with it `createSchema`, while the app keeps its store.
import type { Class } from '../../graphql/decorators/metadata';
import { Operation } from '../../graphql/operation/operation';
import { connectionSources } from '../../graphql/paging/connection-source';
import type { Registry } from '../../graphql/registry/registry';
import { positionOfClass } from '../records/class-position';
import { StoreCore } from './core';
import type { Draft } from './drafts/draft';
import { extract } from './stored/extract';

/** The members of a `Store` that hot reloading uses. */
export interface Reloading {
  readonly core: StoreCore;
  readonly mayBeOutdated: boolean;
  coreFor(given: unknown): StoreCore;
  update(change: (draft: Draft) => void): void;
}

/**
 * If the operation `given` was built by a schema that replaces the store's, returns a new core for
 * that schema with the same data. A replacement describes the same API, and was made after the
 * store. Any other schema is the user's mistake, and still causes an error.
 */
export function reloadedCore(store: Reloading, given: unknown): StoreCore | undefined {
  const { core } = store;
  const next =
    given instanceof Operation
      ? given.plan.selected?.registry
      : connectionSources.get(Object(given) as object)?.given()[0];
  if (!next || next.serial <= core.latestSchema || !isSameApi(core.registry, next))
    return undefined;
  const reloaded = new StoreCore(next, core.executor, core.settings, core.cleared, core.replaced);
  try {
    // If the URL has changed, the cached data is from another server and must not be kept.
    if (next.url === core.registry.url) reloaded.restore(extract(core.cache.records));
  } catch {
    // The data does not fit the new schema, so the watchers fetch it again.
  }
  // The reply to a mutation in flight goes to the old core, which nothing shows any more. So the
  // new core refetches its queries when that mutation ends.
  for (const mutation of core.cache.mutations)
    mutation.onEnd = () => store.update(draft => draft.invalidate(next.root('query').name));
  // Deferred, because this may be running during a render.
  queueMicrotask(() => [...core.replaced].forEach(tell => tell()));
  return reloaded;
}

/** Whether `cls` may belong to a hot-reloaded schema that the store has not switched to yet. */
export function isAheadOf({ core, mayBeOutdated }: Reloading, cls: Class): boolean {
  if (!mayBeOutdated) return false;
  try {
    positionOfClass(core.cache.shapes, cls);
    return false;
  } catch {
    return true;
  }
}

function isSameApi(a: Registry, b: Registry): boolean {
  const [few, many] = [a, b].map(one => one.root('query').fields).sort((x, y) => x.size - y.size);
  const shared = [...few!.keys()].filter(name => many!.has(name));
  return shared.length * 2 >= few!.size;
}
