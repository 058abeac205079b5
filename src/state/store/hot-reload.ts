// Hot reload runs a module again, and with it `createSchema`, while the app keeps its store.
import type { Class } from '../../graphql/decorators/metadata';
import { Operation } from '../../graphql/operation/operation';
import { connectionSources } from '../../graphql/paging/connection-source';
import type { Registry } from '../../graphql/registry/registry';
import { positionOfClass } from '../records/class-position';
import { StoreCore } from './core';
import type { Draft } from './drafts/draft';
import { extract } from './stored/extract';

/** A store, as far as a hot reload concerns it. */
export interface Reloading {
  readonly core: StoreCore;
  readonly mayBeOutdated: boolean;
  coreFor(given: unknown): StoreCore;
  update(change: (draft: Draft) => void): void;
}

/**
 * If `given` is of a schema that has replaced the store's, gives a core for it with the same data.
 * That is a schema of the same API, made after the store was. Any other is a mistake, and stays an error.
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
    // What one server has said is not true of another.
    if (next.url === core.registry.url) reloaded.restore(extract(core.cache.records));
  } catch {
    // The data no longer fits the schema, so the screens fetch it again.
  }
  // A mutation in flight is recorded in the old core, which no screen shows any more.
  for (const mutation of core.cache.mutations)
    mutation.onEnd = () => store.update(draft => draft.invalidate(next.root('query').name));
  // Not at once, since this may be in a render.
  queueMicrotask(() => [...core.replaced].forEach(tell => tell()));
  return reloaded;
}

/** Whether a class may be of a schema from a hot reload, which no operation has brought to the store yet. */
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
