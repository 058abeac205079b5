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
 * A normalized cache whose reads are frozen instances of your classes. What has not changed keeps
 * its identity, and a watcher hears only of changes to its own data.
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

  /** @internal A framework keeps a store across a hot reload. Any other store refuses a second schema. */
  followReloads(): void {
    this.#followsReloads = true;
  }

  /** @internal Whether a schema has been made since its own, which may be that one after a hot reload. */
  get mayBeOutdated(): boolean {
    return !isProduction && this.#followsReloads && Registry.count > this.#core.latestSchema;
  }

  /** @internal The core for an operation. After a hot reload, that is a new one. */
  coreFor(given: unknown): StoreCore {
    if (isProduction || !this.mayBeOutdated) return this.#core;
    return (this.#core = reloadedCore(this, given) ?? this.#core);
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** A query's result as the executor would give it, but as a snapshot, and from the store if it can. */
  fetch<T>(query: Operation<T>, options?: FetchOptions): Promise<T>;
  /** A connection's data: all the pages that the store has, or else the first. */
  fetch<Data>(connection: Connection<unknown, Data>, options?: FetchOptions): Promise<Data>;
  fetch(given: unknown, options: FetchOptions = {}): Promise<unknown> {
    warnOfUnknownOptions('store.fetch', options, FETCH_OPTIONS);
    const { policy = 'cache-first', signal } = options;
    return this.#await(given, 'fetch', signal, query => {
      const isShown = checkPolicy(policy) === 'cache-and-network' && query.snapshot(false);
      const flight = query.start(policy, false);
      // Nobody may be watching, and it is to land all the same.
      if (isShown) void quiet(flight!.join(() => {}));
      return isShown ? undefined : flight;
    });
  }

  /** Adds a connection's next page to its list, and gives its data. After the last page it sends nothing. */
  loadMore<Data>(
    connection: Connection<unknown, Data>,
    options?: Pick<FetchOptions, 'signal'>,
  ): Promise<Data> {
    return this.#grow(connection, 'loadMore', options) as Promise<Data>;
  }

  /**
   * Adds the page before a connection's first row, for one that starts at a cursor, an offset or a
   * later page. For one that is walked backward with `last`, that is what `loadMore` does.
   */
  loadPrevious<Data>(
    connection: Connection<unknown, Data>,
    options?: Pick<FetchOptions, 'signal'>,
  ): Promise<Data> {
    return this.#grow(connection, 'loadPrevious', options) as Promise<Data>;
  }

  /** A snapshot of the query's data, stale or not, if the store has all of it. It never sends. */
  read<T>(query: Operation<T>): DataOf<T> | undefined;
  /** The same for all the pages of a connection that have been loaded. */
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
  /** The same for a connection, whose state also has its `nodes`, and tells whether there are more. */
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
   * Calls `listener` at once and then on each change with one object: `undefined` until the store
   * has all of the class's fields, and null once it is deleted. It never sends.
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
    // A mistake in the class or the key is thrown here.
    void watcher.memo;
    core.objects.add(watcher);
    const stop = watcher.listen(listener as () => void);
    core.flush();
    return stop;
  }

  /** The states that `watch` gives, as a Svelte store and for RxJS's `from`. Each subscriber watches. */
  observe<T>(query: Operation<T>, options?: WatchOptions): Observable<QueryState<DataOf<T>>>;
  /** The same for a connection. */
  observe<Node, Data>(
    connection: Connection<Node, Data>,
    options?: WatchOptions,
  ): Observable<ConnectionState<Node, Data>>;
  observe(given: unknown, options?: WatchOptions): Observable<unknown> {
    this.coreFor(given).source(given, 'observe');
    return observable(listener => this.watch(given as Operation<unknown>, listener, options));
  }

  /**
   * Sends a mutation, records the objects in its reply, and gives a snapshot of that reply.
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
   * The `create`, `update` and `remove` that a definition declares. The last two are optimistic.
   * `options` say what else each changes, such as lists.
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

  /** Records each event of a subscription, until the returned function or `clear` is called. */
  subscribe<T>(
    subscription: Subscription<T> | Operation<T>,
    options: SubscribeOptions<DataOf<T>, WithoutClasses<A>> = {},
  ): () => void {
    warnOfUnknownOptions('store.subscribe', options, SUBSCRIBE_OPTIONS);
    checkCallbacks(options, 'update', 'onData', 'onError', 'onEnd', 'onReconnect');
    const stop: () => void = subscribe(
      this.coreFor(subscription),
      subscription,
      options as SubscribeOptions<unknown>,
      () => this.#subscriptions.delete(stop),
    );
    this.#subscriptions.add(stop);
    return stop;
  }

  /** Changes the store. Watchers are told once, when `change` has returned. */
  update(change: (draft: Draft<WithoutClasses<A>>) => void): void {
    const core = this.#core;
    try {
      core.cache.change(() => core.confirm(new DraftWriter(core, change), instantWrite('draft')));
    } finally {
      core.flush();
    }
  }

  /** The confirmed data as versioned JSON text, which is safe inside a `<script>` element. */
  extract(): string {
    return extract(this.#core.cache.records);
  }

  /**
   * Adds what `extract` gave. Of two values for one field, the one that was fetched later stays.
   * Where two machines' clocks leave that in doubt, or the text contradicts a change that was made
   * here, the field is stale.
   *
   * @throws LoadError if the text is damaged or no longer fits the schema. The store is then as it was.
   */
  restore(text: string): void {
    this.#core.restore(text);
    this.#core.flush();
  }

  /**
   * Forgets everything, as on signing out. Queries in flight are cancelled and subscriptions end. A
   * mutation that still waits is never sent, and the reply to one in flight is not recorded. Watchers
   * stay, with no data.
   */
  clear(options: { readonly refetch?: boolean } = {}): void {
    warnOfUnknownOptions('store.clear', options, { refetch: true } satisfies OptionNames<
      typeof options
    >);
    for (const stop of this.#subscriptions) stop();
    for (const query of this.#core.clear()) if (options.refetch) query.request('refetch');
    this.#core.flush();
  }

  /** The objects, lists, watchers, optimistic updates and latest requests, as plain data to look at. */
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

  /** Starts what `start` starts, and gives the result once that has landed. */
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
