import type { Instance } from '../../graphql/results/guard-class';
import { current, type Entry } from '../records/entry';
import type { Position } from '../records/shapes';
import type { Cache } from './cache';
import { read } from './read-view';
import { GONE, MISSING, type View, viewOf } from './view';
import { type Host, Watch } from './watch';

/** Finds an object in a cache, which `clear` may have replaced. */
export type Locate = (cache: Cache) => [Entry | undefined, Position];

/** One object as one class: its snapshot, null once it is deleted, and `undefined` until it is known. */
export class ObjectWatch extends Watch<Instance | null | undefined> {
  #found: { cache: Cache; entry: Entry; position: Position } | undefined;
  #last: Instance | undefined;

  constructor(
    host: Host,
    readonly locate: Locate,
    readonly released: () => void = () => {},
  ) {
    super(host);
  }

  /** With an interface's class there is no entry to watch until the object comes, and tells its type. */
  get isWaiting(): boolean {
    return !this.#found;
  }

  get view(): View | undefined {
    const { cache } = this.host;
    if (this.#found?.cache !== cache || !current(this.#found.entry).isLive) {
      const [entry, position] = this.locate(cache);
      this.#found = entry && { cache, entry, position };
      this.#last = undefined;
    }
    const entry = this.#found && current(this.#found.entry);
    return entry && viewOf(entry, this.#found!.position.shapeFor(entry.type));
  }

  get state(): Instance | null | undefined {
    const { view } = this;
    try {
      if (view && read(view).status === GONE) return null;
      if (view && !(view.status & MISSING)) this.#last = view.snapshot;
    } catch (error) {
      this.host.report(error);
    }
    return this.#last;
  }

  stateFor(): Instance | null | undefined {
    return this.state;
  }

  review(): void {}
}
