// An open panel polls the store. The store has no event for all changes, so that it costs nothing
// when there is no panel.
import type { StoreCore } from '../../state/store/core';
import type { Inspection } from '../../state/store/inspect';

const INTERVAL = 100;

/**
 * The next poll waits this many times as long as the last took, so that a large store does not
 * freeze the page.
 */
const REST = 8;

interface Inspected {
  readonly core: StoreCore;
  inspect(): Inspection;
}

/** Calls `show` at once, and soon after each change, until the returned function is called. */
export function followStore(store: Inspected, show: (inspection: Inspection) => void): () => void {
  let seen: readonly unknown[] = [];
  let timer: ReturnType<typeof setTimeout>;
  function poll(): void {
    const startedAt = performance.now();
    const version = versionOf(store.core);
    try {
      if (version.some((part, i) => part !== seen[i])) show(store.inspect());
    } finally {
      seen = version;
      timer = setTimeout(poll, Math.max(INTERVAL, REST * (performance.now() - startedAt)));
    }
  }
  poll();
  return () => clearTimeout(timer);
}

/**
 * Values that change whenever the store does. `flushCount` covers everything except a watcher that
 * leaves and a request that is cancelled.
 */
function versionOf(core: StoreCore): unknown[] {
  return [
    core,
    core.flushCount,
    core.objects.size,
    core.watchedQueries.map(query => query.listenerCount).join(),
    core.log.entries.at(-1),
    core.log.entries.map(entry => entry.status).join(),
  ];
}
