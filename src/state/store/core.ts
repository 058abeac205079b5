// The internals of a `Store`. It holds the cache and the watchers, notifies watchers of changes,
// and decides which queries are kept and when garbage is collected.
import { SnugqlError } from '../../core/http/errors';
import { Registry } from '../../graphql/registry/registry';
import type { Write } from '../records/order';
import type { Position } from '../records/shapes';
import { Cache } from './cache';
import { collect } from './collect';
import type { DraftWriter } from './drafts/draft-writer';
import { followFirstPage } from './lists/first-page';
import { keepPages } from './lists/keep-pages';
import type { Reader } from './lists/variants';
import type { RefetchEvent, Settings } from './options';
import { listenToPage } from './refetch-on';
import { RequestLog } from './requests/request-log';
import type { Sender } from './requests/send';
import { type Source, sourceOf } from './requests/source';
import type { Memo } from './snapshots/memo';
import { restore } from './stored/restore';
import { ConnectionWatcher } from './watchers/connection-watcher';
import { type QueryHost, QueryWatcher } from './watchers/query-watcher';
import type { Causes, Watcher } from './watchers/watcher';

/** Garbage is collected only when more than this many objects may be unused. */
const MIN_GARBAGE = 1000;

export function clearedError(): Error {
  return Object.assign(new SnugqlError('The store was cleared.'), { name: 'AbortError' });
}

export class StoreCore implements QueryHost {
  cache: Cache;
  readonly watching = new Map<Memo, Set<Watcher<unknown>>>();
  /** The watchers of single objects, and of events. */
  readonly objects = new Set<Watcher<unknown> & { readonly position: Position }>();
  readonly log = new RequestLog();
  /** Counts the flushes, so that the devtools panel can tell when to render again. */
  flushCount = 0;
  /** The `serial` of the newest schema at the time when this core was made. */
  readonly latestSchema = Registry.count;
  readonly awaitingWrites = new Set<Watcher<unknown>>();
  readonly #queries = new Map<string, QueryWatcher>();
  /** The user's operation that created each watcher. `clear` needs it to make a new source. */
  readonly #given = new WeakMap<QueryWatcher, unknown>();
  /** The queries that nobody watches or awaits, least recently used first. */
  readonly #inactive = new Set<QueryWatcher>();
  readonly #scheduled = new Set<Watcher<unknown>>();
  /** The function that stops each listener of a query. */
  readonly #listeners = new Set<() => void>();
  #leavePage: (() => void) | undefined;
  #sources = new WeakMap<object, Source>();
  #isFlushing = false;
  /**
   * How many objects may have become garbage since the last collection, and how many survived it.
   */
  #garbage = 0;
  #size = 0;
  /** Restored data that no query uses is kept until this many more queries have been created. */
  #restoredFor = 0;

  constructor(
    readonly registry: Registry,
    readonly executor: Sender,
    readonly settings: Settings,
    /** Callbacks that `clear` calls, so that a UI binding can drop data of its own. */
    readonly cleared = new Set<() => void>(),
    /** Callbacks that are called soon after a hot reload has replaced this core. */
    readonly replaced = new Set<() => void>(),
  ) {
    this.cache = new Cache(registry);
  }

  get watchedQueries(): QueryWatcher[] {
    return [...this.#queries.values()].filter(query => query.isWatched);
  }

  readers(): Reader[] {
    const { root: record } = this.cache.records;
    const queries = [...this.#queries.values()].map(query => {
      const { source } = query;
      return { record, position: source.top, source, busy: query.isBusy ? query : undefined };
    });
    const objects = [...this.objects].flatMap(({ memo, position }) =>
      memo ? { record: memo.record, position } : [],
    );
    return [...queries, ...objects];
  }

  /**
   * Updates the connections whose first page is in the reply to a change. `top` is the selection of
   * that change.
   */
  followFirstPages(top: Position, write: Write): void {
    for (const source of this.#connections())
      followFirstPage(this.cache.records, source, top, write);
  }

  source(given: unknown, method: string): Source {
    let source = this.#sources.get(given as object);
    if (!source) {
      source = sourceOf(this.cache.shapes, given, 'query', method);
      this.#sources.set(given as object, source);
    }
    return source;
  }

  /** The one watcher for all operations equal to `given`. It is inactive until it is watched or sent. */
  query(given: unknown, method: string): QueryWatcher {
    const source = this.source(given, method);
    let query = this.#queries.get(source.key);
    if (!query) {
      query = source.connection
        ? new ConnectionWatcher(this, source)
        : new QueryWatcher(this, source);
      this.#queries.set(source.key, query);
      this.#given.set(query, given);
      this.#restoredFor--;
    }
    this.deactivate(query);
    return query;
  }

  deactivate(query: QueryWatcher): void {
    const inactive = this.#inactive;
    inactive.delete(query);
    if (this.#queries.get(query.source.key) !== query) return;
    inactive.add(query);
    for (const oldest of inactive) {
      if (inactive.size <= this.settings.keep || oldest === query) break;
      inactive.delete(oldest);
      // A query that is in use stays. It is deactivated again when that use ends.
      if (oldest.isWatched || oldest.isBusy) continue;
      oldest.drop();
      this.#queries.delete(oldest.source.key);
      this.#garbage += oldest.weight + 1;
    }
    this.#collectIfDue();
  }

  activate(query: QueryWatcher): void {
    this.#inactive.delete(query);
  }

  /** Activates a query, and calls `listener` at once and then on each change. */
  listen(query: QueryWatcher, listener: Parameters<QueryWatcher['listen']>[0]): () => void {
    this.activate(query);
    const stop = query.listen(listener);
    const { refetchOn } = this.settings;
    this.#listeners.add(stop);
    if (refetchOn.length)
      this.#leavePage ??= listenToPage(refetchOn, event => this.#refetch(event));
    this.flush();
    return () => {
      stop();
      if (!this.#listeners.delete(stop) || this.#listeners.size) return;
      this.#leavePage?.();
      this.#leavePage = undefined;
    };
  }

  confirm(draft: DraftWriter, write: Write): void {
    draft.confirm(write);
    this.wrote(draft.edits.length + draft.listEdits.length, false);
  }

  wrote(count: number, isFirst: boolean): void {
    if (isFirst) this.#size += count;
    else this.#garbage += count;
    for (const watcher of this.awaitingWrites) this.schedule(watcher);
    this.awaitingWrites.clear();
  }

  /** Adds the data of an extracted store. The watchers are notified in the next flush. */
  restore(text: string): void {
    const { cache } = this;
    const kept = this.#connections().map(source => keepPages(cache.records, source));
    cache.change(() => {
      restore(cache, text);
      for (const putBack of kept) putBack();
    });
    this.#restoredFor = this.settings.keep + 1;
    this.wrote(0, true);
  }

  schedule(watcher: Watcher<unknown>): void {
    this.#scheduled.add(watcher);
  }

  report(error: unknown): void {
    try {
      this.settings.onError(error);
    } catch {
      // `onError` itself threw. There is nowhere to report that, and other listeners must still
      // run.
    }
  }

  flush(causes: Causes = new Set()): void {
    // If a listener changes the store, the loop that is already running picks that change up.
    if (this.#isFlushing || this.cache.isChanging) return;
    this.#isFlushing = true;
    this.flushCount++;
    try {
      while (this.cache.dirty.size || this.#scheduled.size) {
        for (const memo of this.cache.dirty)
          for (const watcher of this.watching.get(memo) ?? []) this.schedule(watcher);
        this.cache.dirty.clear();
        for (const watcher of [...this.#scheduled]) {
          watcher.review(causes);
          this.#scheduled.delete(watcher);
          watcher.notify();
        }
      }
    } finally {
      this.#isFlushing = false;
    }
    this.#collectIfDue();
  }

  /** Starts again with an empty cache, and returns the queries that are still watched. */
  clear(): QueryWatcher[] {
    const queries = [...this.#queries.values()];
    this.cache = new Cache(this.registry);
    this.#sources = new WeakMap();
    this.#queries.clear();
    this.#inactive.clear();
    this.log.entries.length = 0;
    this.#garbage = this.#size = this.#restoredFor = 0;
    const reason = clearedError();
    for (const query of queries) {
      query.reset(
        query.isWatched ? this.source(this.#given.get(query), 'clear') : query.source,
        reason,
      );
      if (query.isWatched) this.#queries.set(query.source.key, query);
    }
    for (const watcher of [...this.#queries.values(), ...this.objects]) this.schedule(watcher);
    for (const forget of [...this.cleared]) forget();
    return [...this.#queries.values()];
  }

  #connections(): Source[] {
    return [...this.#queries.values()].flatMap(({ source }) => (source.connection ? source : []));
  }

  #refetch(event: RefetchEvent): void {
    const isYoung = (query: QueryWatcher): boolean =>
      this.settings.maxAge < Infinity && query.isFresh() && !query.state.error;
    for (const query of this.watchedQueries) if (!isYoung(query)) query.refresh(event);
    this.flush();
  }

  #collectIfDue(): void {
    const { cache } = this;
    if (cache.isChanging || this.#isFlushing) return;
    cache.listEdits.prune(Math.min(cache.oldest(cache.queries), cache.oldest(cache.mutations)));
    if (this.#garbage <= Math.max(MIN_GARBAGE, this.#size / 2)) return;
    const queries = [...this.#queries.values()];
    const memos = [...queries, ...this.objects].flatMap(watcher => watcher.memo ?? []);
    this.#size = collect(
      cache,
      memos,
      queries.map(query => query.source),
      this.#restoredFor > 0,
    );
    this.#garbage = 0;
  }
}
