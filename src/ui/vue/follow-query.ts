// Watches whichever query a getter currently returns, until the effect scope ends.
import {
  computed,
  type ComputedRef,
  getCurrentInstance,
  onActivated,
  onDeactivated,
  onMounted,
  onScopeDispose,
  shallowRef,
  toValue,
  triggerRef,
  watch,
} from 'vue';
import { UsageError } from '../../core/http/errors';
import type { Operation } from '../../graphql/operation/operation';
import type { Connection } from '../../graphql/paging/connection';
import type { QueryWatcher } from '../../state/store/watchers/query-watcher';
import type { ConnectionState, QueryState } from '../../state/store/watchers/states';
import { loadOnServer } from './load-on-server';
import { onClear } from './on-clear';
import { useStore } from './provide-store';
import { type GivenOptions, intervalOf, policyOf } from './query-options';
import { isHydrating, isOnServer, prefetch } from './rendering';
import { type MaybeOperation, useWanted, type Wanted } from './wanted';

export type State = QueryState<unknown> & Partial<ConnectionState<unknown, unknown>>;

export interface Followed {
  readonly state: ComputedRef<State>;
  readonly previousData: ComputedRef<unknown>;
  readonly wanted: ComputedRef<Wanted>;
  /** Set only on a server. Fetches the current query, unless it has been fetched already. */
  readonly load?: () => Promise<void> | undefined;
  refetch(): Promise<unknown>;
  loadMore(): Promise<unknown>;
  loadPrevious(): Promise<unknown>;
}

interface Received {
  readonly of?: Wanted;
  readonly state: State;
  /** The last data of the queries that were watched before this one. */
  readonly earlier?: unknown;
}

const IDLE: State = { data: undefined, error: undefined, loading: false };

export function followQuery(
  method: 'useQuery' | 'useSuspenseQuery' | 'useConnection' | 'useSuspenseConnection',
  given: MaybeOperation<object>,
  options: GivenOptions,
): Followed {
  const store = useStore();
  const isServer = isOnServer();
  const wanted = useWanted(
    given,
    () => toValue(toValue(options)?.skip),
    operation => {
      const { key, connection } = store.coreFor(operation).source(operation, method);
      if (connection || !method.endsWith('Connection')) return key;
      throw new UsageError(`${method} takes what schema.paginate makes.`);
    },
  );
  // Read the options now, so that a mistake in them throws from `setup`.
  void [policyOf(options), intervalOf(options)];

  const received = shallowRef<Received>({ state: IDLE });
  // A plain copy of `received`. The store calls listeners inside whichever effect changed it, and
  // reading the ref there would make that effect depend on it.
  let last = received.value;
  function receive(of: Wanted, state: State): void {
    const earlier = last.of === of ? last.earlier : (last.state.data ?? last.earlier);
    received.value = last = { of, state, earlier };
  }
  onClear(store.core, () => (received.value = last = { of: last.of, state: IDLE }));

  // Requests wait for Vue's next flush, so that two variables which change together send only one.
  // The state changes at once, to what the new watcher will start with.
  const state = computed((): State => {
    const { operation, error } = wanted.value;
    if (received.value.of === wanted.value) return received.value.state;
    if (!operation) return { ...IDLE, error };
    const query = store.core.query(operation, method);
    const whole = query.hasData(!isServer) ? query.state : undefined;
    const willSend = !isServer && (policyOf(options) !== 'cache-first' || !query.isFresh());
    return { ...IDLE, ...whole, error: undefined, loading: !whole || willSend };
  });
  const previousData = computed(() => {
    const { of, state, earlier } = received.value;
    return of === wanted.value ? earlier : (state.data ?? earlier);
  });

  let current:
    { of: Wanted; query?: QueryWatcher; stop?: () => void; requests: AbortController } | undefined;
  let hasEnded = false;

  function leave(): void {
    current?.stop?.();
    current?.requests.abort();
  }

  function follow(sends = true): void {
    const of = wanted.value;
    if (current?.of === of || hasEnded) return;
    leave();
    const next: typeof current = (current = { of, requests: new AbortController() });
    if (!of.operation) return receive(of, { ...IDLE, error: of.error });
    if (isServer) return;
    const query = (next.query = store.core.query(of.operation, method));
    if (sends || !query.hasData(false)) query.start(policyOf(options));
    next.stop = store.core.listen(query, state => receive(of, state));
  }

  /**
   * Never rejects, since Vue would report a rejection from `@click="refetch"` as an unhandled
   * error. A failure is in the state.
   */
  async function send(
    start: (operation: never, signal: AbortSignal) => Promise<unknown>,
  ): Promise<unknown> {
    follow();
    const { of, requests } = current!;
    if (!of.operation || hasEnded) return undefined;
    try {
      await start(of.operation as never, requests.signal);
    } catch {
      return undefined;
    }
    if (isServer) triggerRef(received);
    return store.core.query(of.operation, method).state.data;
  }

  const fetch = (policy: 'cache-first' | 'network-only'): Promise<unknown> =>
    send((query: Operation<unknown>, signal) => store.fetch(query, { policy, signal }));
  const followed = {
    state,
    previousData,
    wanted,
    refetch: () => fetch('network-only'),
    loadMore: () => send((list: Connection<unknown>, signal) => store.loadMore(list, { signal })),
    loadPrevious: () =>
      send((list: Connection<unknown>, signal) => store.loadPrevious(list, { signal })),
  };

  if (isServer) {
    let loaded: Wanted | undefined;
    const load = (): Promise<void> | undefined => {
      const of = wanted.value;
      if (of === loaded || !of.operation) return undefined;
      loaded = of;
      return loadOnServer(store, of.operation, policyOf(options)).then(state => {
        if (method.includes('Suspense')) return receive(of, state);
        // The failure is not rendered, because the browser will not know of it and its first render
        // must match. The browser sends the query again.
        if (state.error) store.core.report(state.error);
        triggerRef(received);
      });
    };
    prefetch(load);
    return { ...followed, load };
  }

  const isActive = shallowRef(true);
  const hydrates = isHydrating();
  const refreshStale = (): void => {
    if (state.value.data && !state.value.loading) void fetch('cache-first');
  };
  follow(!hydrates);
  // A page that KeepAlive deactivates often reads the next page's route first. `onDeactivated` runs
  // only at the end of Vue's flush, so wait for that before sending anything.
  watch([isActive, wanted], () => Promise.resolve().then(() => isActive.value && follow()));
  watch(
    [wanted, () => (isActive.value ? intervalOf(options) : 0)],
    ([{ operation }, interval], _, onCleanup) => {
      if (!operation || !interval) return;
      const timer = setInterval(() => {
        follow();
        current!.query?.refresh('poll');
        store.core.flush();
      }, interval);
      onCleanup(() => clearInterval(timer));
    },
    { immediate: true },
  );
  onScopeDispose(() => {
    hasEnded = true;
    leave();
  });
  if (getCurrentInstance()) {
    if (hydrates) onMounted(refreshStale);
    onDeactivated(() => (isActive.value = false));
    onActivated(() => {
      if (!isActive.value) refreshStale();
      isActive.value = true;
    });
  }
  return followed;
}
