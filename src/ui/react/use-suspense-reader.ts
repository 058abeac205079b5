import { useEffect, useState } from 'react';
import type { QueryWatcher } from '../../state/store/watchers/query-watcher';
import { QueryReader, type State } from './query-reader';
import { Suspension, suspensionOf } from './suspension';
import type { UseQueryOptions } from './use-query';
import { useReader } from './use-reader';

class SuspenseReader extends QueryReader {
  /** Once data is on the screen, a failure is returned in `error` and not thrown. */
  #hasShown = false;

  get suspension(): Suspension | undefined {
    return suspensionOf(this.reading.store.core, this.reading.key);
  }

  /**
   * Returns the state to render, or else throws: a promise for Suspense, or an error for a
   * boundary.
   */
  settle(state: State, waits: Set<Suspension>): State {
    const { store, key, isOn, given, caller } = this.reading;
    // While hydrating, `state` has only the server's data, and the store may have more.
    const found = state.data === undefined ? this.getState() : state;
    if (!isOn || (this.#hasShown && found.data !== undefined)) return found;
    const { query } = this;
    const allowsFailed = store.core.source(given, caller).plan.errorPolicy === 'all';
    const isReady = (): boolean => {
      const { data, error } = query.state;
      if (query.hasData(false)) return true;
      // The records may be incomplete after a reply. A watched query then keeps the reply itself.
      return !!data && query.isWatched && (allowsFailed || (!error && !query.isBusy));
    };
    let { suspension } = this;
    if (suspension?.phase === 'failed' && !isReady()) suspension.fail();
    if (found.data !== undefined && (isReady() || found.data !== query.state.data)) return found;
    if (suspension?.phase !== 'pending')
      suspension = new Suspension(store.core, query, key, isReady);
    waits.add(suspension);
    suspension.waiters.add(waits);
    throw suspension.promise;
  }

  protected override start(query: QueryWatcher): void {
    const { suspension } = this;
    this.#hasShown = true;
    if (suspension?.phase !== 'loaded') return super.start(query);
    // Deferred, for other components that mount with this one, and for StrictMode's second
    // subscription.
    queueMicrotask(() => suspension.release());
  }

  protected override willSend(query: QueryWatcher): boolean {
    return this.suspension?.phase !== 'loaded' && super.willSend(query);
  }
}

/** Watches a query or a connection, and suspends until there is data. */
export function useSuspenseReader(
  caller: string,
  given: unknown,
  options?: UseQueryOptions,
): [QueryReader, State] {
  const [reader, state] = useReader(SuspenseReader, caller, given, options);
  const [waits] = useState(() => new Set<Suspension>());
  // When the variables change or the component unmounts, release the requests that it waited for.
  useEffect(
    () => () => {
      for (const suspension of waits) {
        suspension.waiters.delete(waits);
        if (suspension.phase === 'pending' && !suspension.waiters.size) suspension.release();
      }
      waits.clear();
    },
    [reader, waits],
  );
  return [reader, reader.settle(state, waits)];
}
