import type { Class } from '../../../graphql/decorators/metadata';
import type { Instance } from '../../../graphql/results/guard-class';
import type { Cache } from '../cache';
import { positionOfClass } from '../../records/class-position';
import type { Position } from '../../records/shapes';
import { findNamed } from '../drafts/objects';
import { GONE, type Memo, memoOf, MISSING } from '../snapshots/memo';
import { type Host, Watcher } from './watcher';

/**
 * Watches one object through one class. The state is its snapshot, `undefined` until it is loaded,
 * or null once it is deleted.
 */
export class ObjectWatcher extends Watcher<Instance | null | undefined> {
  /** The latest complete snapshot, with its cache, so that it is not shown after `clear`. */
  #last: { readonly cache: Cache; readonly snapshot: Instance | undefined } | undefined;

  constructor(
    host: Host,
    readonly cls: Class,
    readonly key: unknown,
    readonly released: () => void = () => {},
  ) {
    super(host);
  }

  get position(): Position {
    return positionOfClass(this.host.cache.shapes, this.cls);
  }

  /** Looked up each time, since a hint may now refer to another record. */
  get memo(): Memo | undefined {
    const { record } = findNamed(this.host.cache.records, this.cls, this.key);
    const { position } = this;
    return record && memoOf(record, position.shapeFor(record.type));
  }

  get state(): Instance | null | undefined {
    const { cache } = this.host;
    const { memo } = this;
    try {
      if (memo && cache.read(memo).status & GONE) return null;
      if (memo && !(memo.status & MISSING)) this.#last = { cache, snapshot: memo.snapshot };
    } catch (error) {
      this.host.report(error);
    }
    return this.#last?.cache === cache ? this.#last.snapshot : undefined;
  }

  /** Always a new version. This watcher has only one listener, so comparing would save nothing. */
  protected get version(): readonly unknown[] {
    return [{}];
  }

  stateFor(): Instance | null | undefined {
    return this.state;
  }

  /** With an interface's class or a hint, there may be no record to watch until the object comes. */
  review(): void {
    const { memo } = this;
    const isWaiting = !memo || (memo.record.identity === 'hint' && !this.state);
    if (this.isWatched && isWaiting) this.host.awaitingWrites.add(this);
  }
}
