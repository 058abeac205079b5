// One hook's view of one query, in the form that useSyncExternalStore takes.
import { UsageError } from '../../core/http/errors';
import type { Operation } from '../../graphql/operation/operation';
import { tick } from '../../graphql/operation/tag';
import type { Connection } from '../../graphql/paging/connection';
import type { Cache } from '../../state/store/cache';
import type { StoreCore } from '../../state/store/core';
import type { QueryWatcher } from '../../state/store/watchers/query-watcher';
import { quiet } from '../../state/store/quiet';
import {
  type ConnectionState,
  type FetchPolicy,
  sameState,
} from '../../state/store/watchers/states';
import type { Store } from '../../state/store/store';
import type { Handover } from './handover';

export type State = ConnectionState<unknown, unknown>;

const IDLE: State = {
  data: undefined,
  error: undefined,
  loading: false,
  nodes: /* @__PURE__ */ Object.freeze([]),
  hasMore: false,
  hasPrevious: false,
  loadingMore: false,
};
const WAITING: State = { ...IDLE, loading: true };

/** What each query showed when it was first hydrated, for boundaries that are hydrated later. */
const hydrated = new WeakMap<Cache, Map<string, State>>();

export interface Reading {
  readonly store: Store;
  readonly handover: Handover | undefined;
  /** The hook's name, for error messages. */
  readonly caller: string;
  readonly given: unknown;
  readonly key: string;
  readonly isOn: boolean;
  readonly policy: FetchPolicy;
}

export class QueryReader {
  /** Set while the reader is subscribed. */
  #watched: QueryWatcher | undefined;
  #since = 0;
  #state: State | undefined;
  #serverState: State | undefined;

  constructor(readonly reading: Reading) {}

  /**
   * Looked up each time until it is watched, since a store may drop a query that nobody watches.
   */
  get query(): QueryWatcher {
    return this.#watched ?? this.#queryIn(this.reading.store.core);
  }

  readonly subscribe = (changed: () => void): (() => void) => {
    const { store, key, isOn } = this.reading;
    if (!isOn) return () => {};
    const { core } = store;
    if (this.#serverState) {
      const states = hydrated.get(core.cache) ?? new Map<string, State>();
      hydrated.set(core.cache, states.set(key, this.#serverState));
    }
    const query = (this.#watched = this.query);
    this.start(query);
    this.#since = tick();
    const stop = core.listen(query, changed);
    return () => {
      this.#watched = undefined;
      stop();
    };
  };

  readonly getState = (): State => {
    if (!this.reading.isOn) return IDLE;
    return this.#keep(
      this.#watched ? (this.#watched.stateFor(this.#since) as State) : this.#expected(),
    );
  };

  /**
   * The state for server rendering and hydration. It ignores `maxAge`, the policy and errors, since
   * those could differ between the server and the browser.
   */
  readonly getServerState = (): State => {
    const { store, handover, key, isOn } = this.reading;
    if (!isOn) return IDLE;
    if (this.#serverState) return this.#serverState;
    const query = this.#queryIn(handover?.core ?? store.core);
    const state = query.hasData(false)
      ? { ...(query.state as State), error: undefined, loading: false }
      : WAITING;
    const first = handover ? undefined : hydrated.get(store.core.cache)?.get(key);
    return (this.#serverState = this.#keep(first ?? state));
  };

  readonly refetch = (): Promise<unknown> =>
    this.#send('refetch', (store, given) =>
      store.fetch(given as Operation<unknown>, { policy: 'network-only' }),
    );

  readonly loadMore = (): Promise<unknown> =>
    this.#send('loadMore', (store, given) => store.loadMore(given as Connection<unknown>));

  readonly loadPrevious = (): Promise<unknown> =>
    this.#send('loadPrevious', (store, given) => store.loadPrevious(given as Connection<unknown>));

  poll(): void {
    this.#watched?.refresh('poll');
    this.reading.store.core.flush();
  }

  protected start(query: QueryWatcher): void {
    query.start(this.reading.policy);
  }

  protected willSend(query: QueryWatcher): boolean {
    return this.reading.policy !== 'cache-first' || !query.isFresh();
  }

  /** The state that subscribing will lead to, so that subscribing causes no render. */
  #expected(): State {
    const { query } = this;
    const state = query.state as State;
    const isInUse = query.isWatched || query.isBusy;
    const willSend = this.willSend(query);
    // An unused query forgets its last data and error when it is started.
    const known = isInUse || query.hasData(true) ? state : IDLE;
    const error = isInUse && !willSend ? state.error : undefined;
    return { ...known, error, loading: willSend || query.isBusy };
  }

  #keep(given: State): State {
    const old = this.#state ?? IDLE;
    // If the store has dropped the query and made it again, `nodes` is a new but equal array.
    const nodes = (given.data === old.data ? old.nodes : given.nodes) ?? IDLE.nodes;
    const state = { ...IDLE, ...given, nodes };
    return sameState(old, state) ? old : (this.#state = state);
  }

  #queryIn(core: StoreCore): QueryWatcher {
    return core.query(this.reading.given, this.reading.caller);
  }

  #send(name: string, send: (store: Store, given: unknown) => Promise<unknown>): Promise<unknown> {
    const { store, given, caller } = this.reading;
    return quiet(
      given
        ? send(store, given)
        : Promise.reject(new UsageError(`${name} has nothing to send: ${caller} has no query.`)),
    );
  }
}
