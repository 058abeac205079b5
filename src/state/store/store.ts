import type { Executor } from '../../core/executor/executor';
import { checkCallbacks } from '../../core/http/check-callbacks';
import { UsageError } from '../../core/http/errors';
import { inspect } from '../../core/http/inspect';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { Class } from '../../graphql/decorators/metadata';
import type { Subscription } from '../../graphql/live/subscription';
import type { ErrorResponse } from '../../graphql/operation/errors';
import type { Operation } from '../../graphql/operation/operation';
import type { Connection } from '../../graphql/paging/connection';
import { Registry } from '../../graphql/registry/registry';
import type { Schema } from '../../graphql/schema/schema';
import type { Api, WithoutClasses } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import { isProduction } from '../../platform';
import { instantWrite } from '../records/order';
import type { RepositoryDefinition } from '../repository/definition';
import type { Signatures, Writer } from '../repository/repository-types';
import { StoreCore } from './core';
import type { Draft } from './drafts/draft';
import { DraftWriter } from './drafts/draft-writer';
import { reloadedCore } from './hot-reload';
import { type Inspection, inspectStore } from './inspect';
import { mutate, type MutateOptions } from './mutate';
import {
  checkPolicy,
  FETCH_OPTIONS,
  type FetchOptions,
  settingsOf,
  type StoreOptions,
  WATCH_OPTIONS,
  type WatchOptions,
} from './options';
import { quiet } from './quiet';
import { reloadingWriter } from './reloading-writer';
import type { RepositoryOptions } from './repository-writer';
import { extract } from './stored/extract';
import { subscribe, SUBSCRIBE_OPTIONS, type SubscribeOptions } from './subscribe';
import type { ConnectionWatcher } from './watchers/connection-watcher';
import type { Flight } from './watchers/flight';
import { ObjectWatcher } from './watchers/object-watcher';
import { type Observable, observable } from './watchers/observable';
import type { QueryWatcher } from './watchers/query-watcher';
import type { ConnectionState, DataOf, QueryState } from './watchers/states';

/**
 * A normalized cache that returns frozen instances of your classes. An object that has not changed
 * stays the same instance, and a watcher is notified only when its own data changes.
 *
 * @example
 * ```ts
 * const store = new Store(schema, executor, { maxAge: 60_000 });
 * const stop = store.watch(schema.query(_ => _.issues(Issue)), ({ data }) => render(data));
 * ```
 */
export class Store<in out A extends Api = Untyped> {
  #core: StoreCore;
  #followsReloads = false;
  readonly #subscriptions = new Set<() => void>();

  constructor(schema: Schema<A>, executor: Pick<Executor, 'execute'>, options?: StoreOptions) {
    if (!schema?.registry || typeof executor?.execute !== 'function') {
      throw new UsageError('A Store takes a Schema and an Executor.');
    }
    this.#core = new StoreCore(schema.registry, executor, settingsOf(options));
  }

  /** @internal */
  get core(): StoreCore {
    return this.#core;
  }

  /**
   * @internal Lets this store switch to the new schema after a hot reload, because a UI framework
   * keeps the store. Without this call, the store refuses operations of a second schema.
   */
  followReloads(): void {
    this.#followsReloads = true;
  }

  /** @internal Whether a schema was made after this store, as happens in a hot reload. */
  get mayBeOutdated(): boolean {
    return !isProduction && this.#followsReloads && Registry.count > this.#core.latestSchema;
  }

  /**
   * @internal The core that runs an operation. The first one after a hot reload replaces the core.
   */
  coreFor(given: unknown): StoreCore {
    if (isProduction || !this.mayBeOutdated) return this.#core;
    return (this.#core = reloadedCore(this, given) ?? this.#core);
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** Resolves with a query's result as a snapshot. By default it uses cached data if it can. */
  fetch<T>(query: Operation<T>, options?: FetchOptions): Promise<T>;
  /** Resolves with all the cached pages of a connection, or fetches the first if there are none. */
  fetch<Data>(connection: Connection<unknown, Data>, options?: FetchOptions): Promise<Data>;
  fetch(given: unknown, options: FetchOptions = {}): Promise<unknown> {
    warnOfUnknownOptions('store.fetch', options, FETCH_OPTIONS);
    const { policy = 'cache-first', signal } = options;
    return this.#await(given, 'fetch', signal, query => {
      const isShown = checkPolicy(policy) === 'cache-and-network' && query.snapshot(false);
      const flight = query.start(policy, false);
      // Join the request, so that it is not cancelled for lack of anyone waiting for it.
      if (isShown) void quiet(flight!.join(() => {}));
      return isShown ? undefined : flight;
    });
  }

  /**
   * Fetches a connection's next page, adds it to the list, and resolves with the connection's data.
   * After the last page, it sends no request.
   */
  loadMore<Data>(
    connection: Connection<unknown, Data>,
    options?: Pick<FetchOptions, 'signal'>,
  ): Promise<Data> {
    return this.#grow(connection, 'loadMore', options) as Promise<Data>;
  }

  /**
   * Fetches the page before a connection's first row, and adds it to the list. Use it for a
   * connection that starts at a cursor, an offset or a later page. For a connection that pages
   * backward with `last`, use `loadMore`.
   */
  loadPrevious<Data>(
    connection: Connection<unknown, Data>,
    options?: Pick<FetchOptions, 'signal'>,
  ): Promise<Data> {
    return this.#grow(connection, 'loadPrevious', options) as Promise<Data>;
  }

  /**
   * Returns a query's cached data, even if stale, or `undefined` if any of it is missing. It never
   * sends a request.
   */
  read<T>(query: Operation<T>): DataOf<T> | undefined;
  /** Returns all the cached pages of a connection, or `undefined`. It never sends a request. */
  read<Data>(connection: Connection<unknown, Data>): Data | undefined;
  read(given: unknown): unknown {
    const core = this.coreFor(given);
    return core
      .query(given, 'read')
      .snapshot(core.source(given, 'read').plan.errorPolicy === 'all');
  }

  /**
   * Calls `listener` at once and then on each change, until the returned function is called. It
   * fetches as `policy` says, and again whenever some of the data goes missing or becomes stale.
   */
  watch<T>(
    query: Operation<T>,
    listener: (state: QueryState<DataOf<T>>) => void,
    options?: WatchOptions,
  ): () => void;
  /**
   * Watches a connection. Its state also has the `nodes`, and says whether there are more pages.
   */
  watch<Node, Data>(
    connection: Connection<Node, Data>,
    listener: (state: ConnectionState<Node, Data>) => void,
    options?: WatchOptions,
  ): () => void;
  watch(given: unknown, listener: (state: never) => void, options: WatchOptions = {}): () => void {
    warnOfUnknownOptions('store.watch', options, WATCH_OPTIONS);
    const { policy = 'cache-first' } = options;
    const core = this.coreFor(given);
    checkListener(listener);
    const query = core.query(given, 'watch');
    query.start(checkPolicy(policy));
    return core.listen(query, listener as () => void);
  }

  /**
   * Watches one object, and calls `listener` at once and then on each change. The listener gets
   * `undefined` until the store has all the class's fields, and null once the object is deleted.
   * This never sends a request.
   *
   * @param key The object's key, or a snapshot of it.
   */
  watchObject<T extends object>(
    cls: Class<T>,
    key: unknown,
    listener: (object: T | null | undefined) => void,
  ): () => void {
    const core = this.#core;
    checkListener(listener);
    const watcher: ObjectWatcher = new ObjectWatcher(core, cls, key, () =>
      core.objects.delete(watcher),
    );
    // Reading `memo` now makes a wrong class or key throw to the caller.
    void watcher.memo;
    core.objects.add(watcher);
    const stop = watcher.listen(listener as () => void);
    core.flush();
    return stop;
  }

  /**
   * Returns the states of `watch` as an observable, which works as a Svelte store and with RxJS's
   * `from`. Each subscriber starts a watch of its own.
   */
  observe<T>(query: Operation<T>, options?: WatchOptions): Observable<QueryState<DataOf<T>>>;
  /** Returns the states of a watched connection as an observable. */
  observe<Node, Data>(
    connection: Connection<Node, Data>,
    options?: WatchOptions,
  ): Observable<ConnectionState<Node, Data>>;
  observe(given: unknown, options?: WatchOptions): Observable<unknown> {
    this.coreFor(given).source(given, 'observe');
    return observable(listener => this.watch(given as Operation<unknown>, listener, options));
  }

  /**
   * Sends a mutation, caches the objects in its reply, and resolves with a snapshot of that reply.
   *
   * @example
   * ```ts
   * await store.mutate(schema.mutation(_ => _.close({ id }, Issue)), {
   *   optimistic: draft => draft.edit(Issue, id, { state: 'CLOSED' }),
   *   update: (draft, result) => draft.remove(open, 'issues', result.close),
   * });
   * ```
   */
  mutate<T>(
    mutation: Operation<T>,
    options: MutateOptions<DataOf<T>, WithoutClasses<A>> = {},
  ): Promise<T> {
    return mutate(
      this.coreFor(mutation),
      mutation,
      options as MutateOptions<unknown>,
    ) as Promise<T>;
  }

  /**
   * Returns the `create`, `update` and `remove` methods that a repository definition declares.
   * `update` and `remove` are optimistic. `options` say what else each method changes, such as
   * lists.
   *
   * @example
   * ```ts
   * await store.repository(Issues).update(issue, { title: 'New' });
   * ```
   */
  repository<T, S extends Signatures>(
    definition: RepositoryDefinition<T, S>,
    options?: NoInfer<RepositoryOptions<T, S, WithoutClasses<A>>>,
  ): Writer<T, S> {
    return reloadingWriter(this, definition, () => options) as Writer<T, S>;
  }

  /**
   * Writes each event of a subscription to the cache, until the returned function or `clear` is
   * called.
   */
  subscribe<T>(
    subscription: Subscription<T> | Operation<T>,
    options: SubscribeOptions<DataOf<T>, WithoutClasses<A>> = {},
  ): () => void {
    warnOfUnknownOptions('store.subscribe', options, SUBSCRIBE_OPTIONS);
    checkCallbacks(options, 'update', 'onData', 'onError', 'onEnd', 'onConnect', 'onReconnect');
    const stop: () => void = subscribe(
      this.coreFor(subscription),
      subscription,
      options as SubscribeOptions<unknown>,
      () => this.#subscriptions.delete(stop),
    );
    this.#subscriptions.add(stop);
    return stop;
  }

  /**
   * Changes the cached data through a draft. Watchers are notified once, after `change` returns.
   */
  update(change: (draft: Draft<WithoutClasses<A>>) => void): void {
    const core = this.#core;
    try {
      core.cache.change(() => core.confirm(new DraftWriter(core, change), instantWrite('draft')));
    } finally {
      core.flush();
    }
  }

  /**
   * Returns the cached data, without optimistic updates, as versioned JSON text for `restore`. The
   * text is safe to put inside a `<script>` element.
   */
  extract(): string {
    return extract(this.#core.cache.records);
  }

  /**
   * Adds the data that `extract` returned. If the store already has a value for a field, the one
   * that was fetched later wins. The field becomes stale if the clocks of two machines leave that
   * unclear, or if the text contradicts a change that was made in this store.
   *
   * @throws LoadError if the text is damaged or no longer fits the schema. Nothing changes then.
   */
  restore(text: string): void {
    this.#core.restore(text);
    this.#core.flush();
  }

  /**
   * Forgets all data, as on signing out. It cancels the queries in flight and ends subscriptions. A
   * queued mutation is never sent, and the reply to one in flight is not cached. Watchers stay
   * active with no data, and `refetch: true` sends their queries again.
   */
  clear(options: { readonly refetch?: boolean } = {}): void {
    warnOfUnknownOptions('store.clear', options, { refetch: true } satisfies OptionNames<
      typeof options
    >);
    for (const stop of this.#subscriptions) stop();
    for (const query of this.#core.clear()) if (options.refetch) query.request('refetch');
    this.#core.flush();
  }

  /**
   * Returns the objects, lists, watchers, optimistic updates and latest requests, for debugging.
   */
  inspect(): Inspection {
    return inspectStore(this.#core);
  }

  /** @internal What `console.log` shows in Node: counts, and none of the data. */
  [inspect](): string {
    const counts = Object.entries(this.inspect()).map(([name, all]) => `${name}: ${all.length}`);
    return `Store { ${counts.join(', ')} }`;
  }

  #grow(
    given: unknown,
    end: 'loadMore' | 'loadPrevious',
    options?: Pick<FetchOptions, 'signal'>,
  ): Promise<unknown> {
    warnOfUnknownOptions(end, options, { signal: true } satisfies OptionNames<
      NonNullable<typeof options>
    >);
    return this.#await(given, end, options?.signal, query => {
      if (!query.source.connection)
        throw new UsageError(`${end} takes what schema.paginate makes.`);
      return (query as ConnectionWatcher).grow(end);
    });
  }

  /** Calls `start`, waits for the request that it returns, if any, and resolves with the result. */
  #await(
    given: unknown,
    method: string,
    signal: AbortSignal | undefined,
    start: (query: QueryWatcher) => Flight | undefined,
  ): Promise<unknown> {
    const core = this.coreFor(given);
    try {
      signal?.throwIfAborted();
      const query = core.query(given, method);
      const { plan, connection } = core.source(given, method);
      const flight = start(query);
      const outcome = (): unknown => {
        const { data, error } = flight
          ? query.state
          : { data: query.snapshot(true), error: undefined };
        const errors = (error as ErrorResponse | undefined)?.errors ?? [];
        if (error && !(plan.errorPolicy === 'all' && errors.length && (data || !connection)))
          throw error;
        return plan.errorPolicy === 'all' && !connection ? { data: data ?? null, errors } : data;
      };
      return flight
        ? flight.join(outcome, signal, () => query.released())
        : Promise.resolve(outcome());
    } catch (error) {
      return Promise.reject(error);
    } finally {
      core.flush();
    }
  }
}

/**
 * The type of the drafts that a schema's store gives, for a helper function that takes one.
 *
 * @example
 * ```ts
 * const close = (draft: DraftOf<typeof schema>, id: string) => draft.edit(Row, id, { state: 'CLOSED' });
 * ```
 */
export type DraftOf<S> = S extends Schema<infer A> ? Draft<WithoutClasses<A>> : never;

function checkListener(listener: unknown): void {
  if (typeof listener !== 'function')
    throw new UsageError('A watch takes a function as its listener.');
}
