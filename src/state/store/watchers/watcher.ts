import { tick } from '../../../graphql/operation/tag';
import type { Cache } from '../cache';
import { callSafely } from '../call-safely';
import type { Memo } from '../snapshots/memo';

/** What a watcher needs from its store. */
export interface Host {
  readonly cache: Cache;
  /** Watchers by the memo that they show, to find those that a change reaches. */
  readonly watching: Map<Memo, Set<Watcher<unknown>>>;
  /**
   * The watchers to schedule after the next write of any kind, even one that dirties none of their
   * memos.
   */
  readonly awaitingWrites: Set<Watcher<unknown>>;
  /** Has `watcher` reviewed and its listeners notified in the next flush. */
  schedule(watcher: Watcher<unknown>): void;
  /** Receives what a listener throws. */
  report(error: unknown): void;
}

/**
 * The queries whose refetches led to a change. They are not refetched because of that change, which
 * keeps two queries from refetching each other for ever.
 */
export type Causes = ReadonlySet<object>;

interface Listener<State> {
  call(state: State): unknown;
  /** The last state that it was given. */
  seen: unknown;
  /** When it began to listen. */
  readonly since: number;
}

/** A query, object or event whose state is passed to listeners. */
export abstract class Watcher<State> {
  readonly #listeners = new Set<Listener<State>>();
  /** The listeners that have not been called yet. */
  readonly #newcomers = new Set<Listener<State>>();
  #lastVersion: readonly unknown[] = [];
  #memo: Memo | undefined;

  constructor(readonly host: Host) {}

  get isWatched(): boolean {
    return this.#listeners.size > 0;
  }

  get listenerCount(): number {
    return this.#listeners.size;
  }

  /** The memo that it shows at present. */
  abstract get memo(): Memo | undefined;

  abstract get state(): State;

  /**
   * The values that the listeners' states depend on. If none has changed, `notify` skips the old
   * listeners.
   */
  protected abstract get version(): readonly unknown[];

  /** The state for a listener that started at the tick `since`, and was last given `seen`. */
  abstract stateFor(since: number, seen?: unknown): State;

  /** Called before the listeners are notified of a change. */
  abstract review(causes: Causes): void;

  /** Called when the last listener has left. */
  protected abstract released(): void;

  /** Calls `listener` in the next flush, and then on each change. */
  listen(call: (state: State) => void): () => void {
    const listener = { call, seen: this, since: tick() };
    this.#listeners.add(listener);
    this.#newcomers.add(listener);
    this.host.schedule(this);
    return () => {
      this.#newcomers.delete(listener);
      if (!this.#listeners.delete(listener) || this.isWatched) return;
      this.#follow(undefined);
      this.host.awaitingWrites.delete(this);
      this.released();
    };
  }

  notify(): void {
    this.#follow(this.isWatched ? this.memo : undefined);
    if (!this.isWatched) return;
    const { version } = this;
    const isSame = version.every((part, i) => part === this.#lastVersion[i]);
    this.#lastVersion = version;
    for (const listener of isSame ? this.#newcomers : this.#listeners) {
      this.#newcomers.delete(listener);
      // Read for each, since a listener may have changed the store.
      const state = this.stateFor(listener.since, listener.seen);
      if (state === listener.seen) continue;
      listener.seen = state;
      callSafely(
        () => listener.call(state),
        error => this.host.report(error),
      );
    }
  }

  #follow(memo: Memo | undefined): void {
    const { watching } = this.host;
    const old = this.#memo;
    if (memo === old) return;
    if (old && watching.get(old)!.delete(this) && !watching.get(old)!.size)
      old.isWatched = !watching.delete(old);
    if (memo) {
      watching.set(memo, (watching.get(memo) ?? new Set<Watcher<unknown>>()).add(this));
      memo.isWatched = true;
    }
    this.#memo = memo;
  }
}
