import type { Instance } from '../../../graphql/results/guard-class';
import { isGone, type ObjectRecord, someRecord, type ValueReader } from '../../records/record';
import type { Position } from '../../records/shapes';
import { type Memo, memoOf, MISSING } from '../snapshots/memo';
import { type Host, Watcher } from './watcher';

/** Watches a subscription's latest event, whose objects update as the store changes. */
export class EventWatcher extends Watcher<Instance> {
  readonly memo: Memo;
  #last: Instance;

  constructor(
    host: Host,
    root: ObjectRecord,
    readonly position: Position,
    event: Instance,
    readonly released: () => void,
  ) {
    super(host);
    this.memo = memoOf(root, position.shapeFor(root.type));
    this.#last = event;
  }

  /** An event may announce a deletion, so it keeps its last state once its object is deleted. */
  get state(): Instance {
    const { cache } = this.host;
    try {
      const { status, snapshot } = cache.read(this.memo);
      if (!(status & MISSING) && !linksToGone(this.memo, cache.optimistic.valuesOf))
        this.#last = snapshot!;
    } catch (error) {
      this.host.report(error);
    }
    return this.#last;
  }

  protected get version(): readonly unknown[] {
    return [{}];
  }

  stateFor(): Instance {
    return this.state;
  }

  review(): void {}
}

/**
 * Whether one of the event's own objects is deleted. Links beyond an object with a key or hint are
 * not checked: those update as in any query.
 */
function linksToGone({ record, shape }: Memo, valuesOf: ValueReader): boolean {
  return shape.fields.some(
    ({ fieldKey, position }) =>
      position &&
      someRecord(
        valuesOf(record)[fieldKey],
        child =>
          isGone(child, valuesOf) ||
          (child.identity === 'none' &&
            linksToGone(memoOf(child, position.shapeFor(child.type)), valuesOf)),
      ),
  );
}
