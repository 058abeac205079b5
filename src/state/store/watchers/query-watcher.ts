// One query in a store: its state, and the requests that keep its data complete and fresh.
import type { ErrorResponse } from '../../../graphql/operation/errors';
import type { Plan } from '../../../graphql/operation/plan';
import type { Delivery } from '../../../graphql/operation/reply-reader';
import { tick } from '../../../graphql/operation/tag';
import type { Instance } from '../../../graphql/results/guard-class';
import { covers } from '../../records/coverage';
import { commitReply, stageReply } from '../../records/reply';
import { TrackedRequest } from '../../records/tracked-request';
import { linkFoundObjects } from '../found-objects';
import type { StagedPage } from '../lists/pages';
import type { Settings } from '../options';
import type { Reason, RequestLog } from '../requests/request-log';
import { send, type Sender, type Sending } from '../requests/send';
import type { Source } from '../requests/source';
import { isNewer, isYoung, someStale } from '../snapshots/freshness';
import { FAILED, type Memo, memoOf, MISSING } from '../snapshots/memo';
import { snapshotOfReply } from '../snapshots/own-reply';
import { Flight } from './flight';
import { type ConnectionState, type FetchPolicy, type QueryState, sameState } from './states';
import { type Causes, type Host, Watcher } from './watcher';

export interface QueryHost extends Host {
  readonly executor: Sender;
  readonly settings: Settings;
  readonly log: RequestLog;
  /** Notifies the listeners of all that has changed. */
  flush(causes?: Causes): void;
  /** Counts objects that may have become garbage. */
  wrote(count: number, isFirst: boolean): void;
  /** Called when nobody watches or awaits the query any more. */
  deactivate(query: QueryWatcher): void;
}

export type State = QueryState<Instance> | ConnectionState<unknown, Instance>;

/** The errors that came with a request's data, if any did. */
export type Outcome = Promise<ErrorResponse | undefined>;

/** One request that a query sends. */
export interface Asking {
  readonly plan: Plan;
  /** Whether the reply adds to the query's data, as a further page does, rather than replace it. */
  readonly isMore?: boolean;
  /** The plan to read the reply with, if not `plan`. */
  readonly readAs?: Plan | undefined;
  /** If set, receives the reply, which is not recorded until its `record` is called. */
  readonly hold?: (reply: HeldReply) => void;
}

export interface HeldReply {
  readonly delivery: Delivery;
  /** @param how Calls `commit`, and may change the staged root first. */
  record(how: (staged: StagedPage) => void): void;
}

export const NO_CAUSES: Causes = new Set();

export class QueryWatcher extends Watcher<State> {
  /** The request for the whole query, or for a connection's first page. */
  flight: Flight | undefined;
  /** The request for a connection's next or previous page. */
  more: Flight | undefined;
  /** How many objects this query's replies have written, as an estimate for garbage collection. */
  weight = 0;
  /** The latest complete snapshot, which stays on show while some of the data is missing. */
  #last: Instance | undefined;
  #error: Error | undefined;
  /** Whether the last reply had errors. Only then may the state show nulls that errors left. */
  #hasFailed = false;
  #state: State | undefined;
  /** The tick at which the latest request began. */
  #askedAt = 0;
  /** The tick at which the latest request ended. */
  #landedAt = 0;
  /** The tick at which the latest successful request began. A further page does not count. */
  #answeredAt = 0;
  /** The tick at which a draft last invalidated this query. */
  #invalidatedAt = -1;
  readonly #schedule = (): void => this.host.schedule(this);

  constructor(
    override readonly host: QueryHost,
    public source: Source,
  ) {
    super(host);
  }

  get memo(): Memo {
    const { root } = this.host.cache.records;
    return memoOf(root, this.source.top.shapeFor(root.type));
  }

  get isBusy(): boolean {
    return !!(this.flight ?? this.more);
  }

  /**
   * The data, if the store has all of it. A null left by an error counts only with `allowsFailed`.
   */
  snapshot(allowsFailed: boolean): Instance | undefined {
    const { status, snapshot } = this.#read();
    return status & (allowsFailed ? MISSING : MISSING | FAILED) ? undefined : snapshot;
  }

  #read(): Memo {
    const { cache } = this.host;
    const memo = cache.read(this.memo);
    return memo.status & MISSING && linkFoundObjects(cache.records, memo) ? cache.read(memo) : memo;
  }

  /** Whether there is a snapshot. An error in building it is left for `state` to report. */
  hasData(allowsFailed: boolean): boolean {
    try {
      return !!this.snapshot(allowsFailed);
    } catch {
      return false;
    }
  }

  get state(): State {
    let error = this.#error;
    try {
      this.#last = this.snapshot(this.#hasFailed) ?? this.#last;
    } catch (thrown) {
      // Reuse an equal error, so that the state stays the same object.
      error =
        this.#state?.error?.message === (thrown as Error).message
          ? this.#state.error
          : (thrown as Error);
    }
    const state = this.extend({ data: this.#last, error, loading: this.isBusy });
    return sameState(this.#state, state) ? this.#state! : (this.#state = Object.freeze(state));
  }

  protected get version(): readonly unknown[] {
    return [this.state, this.flight?.forOthers];
  }

  /**
   * A new watcher's request does not make the older watchers `loading`. Otherwise a parent that
   * shows a spinner would unmount the child that sent the request, and remount it, in an endless
   * loop.
   */
  stateFor(since: number, seen?: unknown): State {
    const { state, flight } = this;
    const isOlderWatcher = flight?.forOthers && since < flight.startedAt;
    const own = isOlderWatcher
      ? Object.freeze({ ...state, ...flight.forOthers, loading: this.isLoadingMore })
      : state;
    return sameState(seen as State, own) ? (seen as State) : own;
  }

  /** Whether the store can answer the query without a request. */
  isFresh(): boolean {
    const { maxAge } = this.host.settings;
    if (this.#isInvalid) return false;
    return !this.#status && (maxAge === Infinity || isYoung(this.memo, maxAge));
  }

  /**
   * The memo's status. An error in building the snapshot is left for `state` to report, and does
   * not count as missing data, since no request would fix it.
   */
  get #status(): number {
    const { memo } = this;
    try {
      return this.#read().status;
    } catch {
      return covers(memo.record, memo.shape.fields) ? 0 : MISSING;
    }
  }

  /** Sends the query if `policy` calls for that. */
  start(policy: FetchPolicy, isForWatcher = true): Flight | undefined {
    const { isWatched, isBusy } = this;
    if (!isWatched && !isBusy) this.#forget();
    if (policy === 'cache-first' && this.isFresh()) return undefined;
    const error = this.#error;
    const isRefetch = policy === 'network-only' && !isForWatcher;
    const flight = this.request(isRefetch ? 'refetch' : (this.#reasonToSend() ?? 'policy'));
    if (!isForWatcher) flight.forOthers = undefined;
    else if (isWatched && !isBusy) flight.forOthers = { error };
    this.host.schedule(this);
    return flight;
  }

  /** Whether a draft has invalidated this query since it was last sent. */
  get #mustSendAgain(): boolean {
    return this.#invalidatedAt > this.#askedAt;
  }

  /** Whether no reply has come for this query since a draft invalidated it. */
  get #isInvalid(): boolean {
    return this.#invalidatedAt > this.#answeredAt;
  }

  /** Why the cache cannot answer the query, or `undefined` if it can. */
  #reasonToSend(): Reason | undefined {
    const status = this.#status;
    if (status) return status & (MISSING | FAILED) ? 'missing' : 'stale';
    return this.isFresh() ? undefined : this.#isInvalid ? 'stale' : 'maxAge';
  }

  /**
   * Sends the query unless it is in flight, as for a poll. Nobody awaits the request, so it is
   * cancelled when the last watcher leaves.
   */
  refresh(reason: Reason): void {
    if (!this.isBusy) this.request(reason);
  }

  /** Has the query sent again: at once if it is in use, and otherwise when it is next asked for. */
  invalidate(): void {
    const { root, stale } = this.host.cache.records;
    this.#invalidatedAt = tick();
    // Nothing will refetch it now, so the records are marked too. `extract` then keeps the mark.
    if (!this.isWatched) for (const key of this.memo.shape.fieldKeys) stale.markField(root, key);
    this.host.schedule(this);
  }

  /**
   * Called before the store drops this watcher. The data outlives it, so if the query is invalid,
   * every field that it shows is marked stale.
   */
  drop(): void {
    if (!this.#isInvalid) return;
    const { root, stale } = this.host.cache.records;
    covers(root, this.memo.shape.fields, (record, { fieldKey }) => {
      if (!record.isShared) stale.markField(record, fieldKey, this.#invalidatedAt);
      return true;
    });
  }

  /**
   * Joins the request in flight, or starts a new one if there is none or the store has changed
   * since it was sent.
   */
  request(reason: Reason, causes = NO_CAUSES): Flight {
    const old = this.flight;
    if (old && old.startedAt > this.host.cache.lastChange && this.canJoin(old, reason)) return old;
    const flight = (this.flight = new Flight(reason));
    const fetch = this.planFetch(flight, causes, old ?? this.more);
    old?.handOver(flight);
    // A page in flight belongs to the old list, so it is cancelled.
    this.more?.handOver(flight);
    this.more = undefined;
    this.#askedAt = flight.startedAt;
    void this.runFlight(flight, causes, fetch);
    return flight;
  }

  /**
   * Refetches if the query's data has become stale or incomplete. If a request is in flight, that
   * is decided after its reply, unless the query itself was invalidated.
   */
  review(causes: Causes): void {
    if (this.#mustSendAgain && (this.isWatched || this.isBusy)) this.request('stale', causes);
    if (!this.isWatched || this.isBusy) return;
    // Another request has since brought the data that this query failed to get.
    if (this.#error && isNewer(this.memo, this.#landedAt)) {
      this.#error = undefined;
      this.#hasFailed = false;
    }
    if (this.#error) this.host.awaitingWrites.add(this);
    if (
      this.#last
        ? this.#isIncomplete(causes) || this.#isStale()
        : this.#error && this.#hasInvalidatedRootField()
    )
      this.request(this.#reasonToSend() ?? 'stale', new Set([...causes, this]));
  }

  #isIncomplete(causes: Causes): boolean {
    const { memo } = this;
    const status = this.#status;
    // If only an optimistic update makes the data incomplete, no request would help.
    const isMissing = !!(status & MISSING) && !covers(memo.record, memo.shape.fields);
    // A null left by another query's error counts as missing.
    if (!isMissing && (this.#error || !(status & FAILED))) return false;
    return this.#askedAt < this.host.cache.lastChange || (!causes.has(this) && !this.#error);
  }

  /**
   * Whether data became stale since the last request. A record that a mutation in flight may change
   * again is left until that mutation ends.
   */
  #isStale(): boolean {
    const { records, optimistic } = this.host.cache;
    return someStale(
      this.memo,
      optimistic.valuesOf,
      this.#askedAt,
      record => !records.isAboutToChange(record, this.#schedule),
    );
  }

  /**
   * Whether a root field was invalidated since the last request, for a query that has no data yet.
   */
  #hasInvalidatedRootField(): boolean {
    const { stale, root } = this.host.cache.records;
    return [...this.memo.shape.fieldKeys].some(
      key => stale.timeOfType(root.type, key) > this.#askedAt,
    );
  }

  /** Cancels requests and forgets all state, but keeps the listeners. */
  reset(source: Source, reason: Error): void {
    this.flight?.cancel(reason);
    this.more?.cancel(reason);
    this.flight = this.more = undefined;
    this.#forget();
    this.#invalidatedAt = -1;
    this.weight = 0;
    this.source = source;
  }

  /** Cancels what nobody waits for. */
  released(): void {
    // Deferred, since a listener may leave and come straight back, as in React's StrictMode.
    queueMicrotask(() => {
      if (this.isWatched) return;
      for (const name of ['flight', 'more'] as const) {
        if (this[name]?.isAwaited !== false) continue;
        this[name].cancel();
        this[name] = undefined;
      }
      this.host.deactivate(this);
    });
  }

  protected get isLoadingMore(): boolean {
    return false;
  }

  /** Whether the request in flight will do for one that is wanted for `reason`. */
  protected canJoin(_flight: Flight, _reason: Reason): boolean {
    return true;
  }

  protected extend(state: QueryState<Instance>): State {
    return state;
  }

  /** Returns the function that fetches the whole query. */
  protected planFetch(flight: Flight, causes: Causes, _replaced?: Flight): () => Outcome {
    return () => this.send(flight, causes, { plan: this.source.plan });
  }

  #forget(): void {
    this.#last = this.#error = undefined;
    this.#hasFailed = false;
  }

  protected async runFlight(flight: Flight, causes: Causes, run: () => Outcome): Promise<void> {
    const { host } = this;
    const { queries } = host.cache;
    this.#error = undefined;
    host.schedule(this);
    queries.add(flight);
    let failure: [] | [unknown] = [];
    let error: unknown;
    try {
      error = await run();
    } catch (thrown) {
      failure = [(error = thrown)];
    }
    queries.delete(flight);
    if (flight.signal.aborted) return;
    if (!error && flight === this.flight) this.#answeredAt = flight.startedAt;
    this.flight = this.more = undefined;
    this.#error = error as Error | undefined;
    this.#hasFailed = !!error;
    this.#landedAt = tick();
    // Settle waiters before notifying listeners, since a listener's refetch would clear the error.
    flight.land(...failure);
    host.schedule(this);
    host.flush(causes);
    if (!this.isWatched) host.deactivate(this);
  }

  protected async send(
    { signal, reason }: Flight,
    causes: Causes,
    { plan, isMore, readAs, hold }: Asking,
  ): Outcome {
    const { host, source } = this;
    const { cache } = host;
    const { records } = cache;
    const take: Sending['take'] = (delivery, write) => {
      const reply = stageReply(
        records.keys,
        source.topOf(readAs ?? delivery.plan),
        delivery,
        write,
      );
      const commit = (): void => {
        const { count } = commitReply(records, reply, records.root);
        host.wrote(count, !this.weight);
        this.weight = isMore ? this.weight + count : Math.max(count, 1);
      };
      const record: HeldReply['record'] = how => {
        cache.change(() => {
          how({ root: reply[0]!.roots[0]!, commit });
          cache.listEdits.redo(write, isMore ? source.key : undefined);
        });
        // Newer writes may have left the records incomplete for this query. Then show the reply
        // itself.
        this.#last ??= this.snapshot(true) ?? snapshotOfReply(source, delivery, write);
      };
      if (hold) return hold({ delivery, record });
      record(commit);
      // The last part is flushed by `runFlight`, so listeners see it and `loading: false` as one change.
      if (delivery.isPartial) host.flush(causes);
    };
    // The store shares equal requests itself, so this one must not join an older one in flight.
    const track = (): TrackedRequest => new TrackedRequest(records, Infinity);
    const sending = send(host.executor, records.keys, { plan, signal, track, take });
    return host.log.add(plan, reason, sending, signal);
  }
}
