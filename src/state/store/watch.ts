import { newStamp } from '../records/records';
import type { Cache } from './cache';
import type { View } from './view';

/** What a store's watches need of it. */
export interface Host {
  readonly cache: Cache;
  /** Watches by the view that they show, to find those that a change touches. */
  readonly watching: Map<View, Set<Watch<unknown>>>;
  /** Has `watch` looked at in the next round of telling listeners. */
  touch(watch: Watch<unknown>): void;
  /** Is given what a listener throws. */
  report(error: unknown): void;
}

/** The queries whose repairs have led to a change. None of them is repaired again for it. */
export type Chain = ReadonlySet<object>;

/** Something that listeners are told the states of. */
export abstract class Watch<State> {
  /** Each with the last state that it was given. */
  readonly #listeners = new Set<{ call(state: State): void; seen: unknown; since: number }>();
  #view: View | undefined;

  constructor(readonly host: Host) {}

  get isWatched(): boolean {
    return this.#listeners.size > 0;
  }

  /** The view that it shows at present. */
  abstract get view(): View | undefined;

  abstract get state(): State;

  /** The state for one who has watched from the place `since`, and was last given `seen`. */
  abstract stateFor(since: number, seen?: unknown): State;

  /** Called before the listeners are told of a change. */
  abstract review(chain: Chain): void;

  /** Called when the last listener has left. */
  protected abstract released(): void;

  /** Calls `listener` at once, and then on each change. */
  listen(call: (state: State) => void): () => void {
    const listener = { call, seen: this, since: newStamp().order };
    this.#listeners.add(listener);
    this.host.touch(this);
    return () => {
      if (!this.#listeners.delete(listener) || this.isWatched) return;
      this.#follow(undefined);
      this.released();
    };
  }

  tell(): void {
    this.#follow(this.isWatched ? this.view : undefined);
    for (const listener of this.#listeners) {
      // Read for each, since a listener may have changed the store.
      const state = this.stateFor(listener.since, listener.seen);
      if (state === listener.seen) continue;
      listener.seen = state;
      try {
        listener.call(state);
      } catch (error) {
        this.host.report(error);
      }
    }
  }

  #follow(view: View | undefined): void {
    const { watching } = this.host;
    const old = this.#view;
    if (view === old) return;
    if (old && watching.get(old)!.delete(this) && !watching.get(old)!.size)
      old.isWatched = !watching.delete(old);
    if (view) {
      watching.set(view, (watching.get(view) ?? new Set<Watch<unknown>>()).add(this));
      view.isWatched = true;
    }
    this.#view = view;
  }
}
