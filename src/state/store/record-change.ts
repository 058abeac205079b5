// Records a mutation's reply or a subscription's event, together with the changes from `update`.
import type { Delivery } from '../../graphql/operation/reply-reader';
import type { Instance } from '../../graphql/results/guard-class';
import { UNKNOWN, type Write } from '../records/order';
import type { Reach } from '../records/reach';
import { ObjectRecord } from '../records/record';
import { commitReply, recordsIn, stageReply } from '../records/reply';
import type { StoreCore } from './core';
import type { Draft } from './drafts/draft';
import { DraftWriter } from './drafts/draft-writer';
import type { Source } from './requests/source';
import { memoOf, MISSING } from './snapshots/memo';
import { snapshotOfReply } from './snapshots/own-reply';

/** An error from `update` is returned in `failure`, not thrown, since the reply was recorded. */
export interface Recorded {
  readonly result?: Instance;
  /** The reply's root, through which its objects can be watched. */
  readonly root?: ObjectRecord;
  readonly failure?: [unknown];
}

/**
 * @param reach The objects that a mutation may have changed. Without an `update`, those that the
 * reply does not return become stale.
 */
export function recordChange(
  core: StoreCore,
  source: Source,
  delivery: Delivery,
  write: Write,
  update?: (draft: Draft, result: Instance) => void,
  reach?: Reach,
): Recorded {
  const { cache } = core;
  const { records } = cache;
  const reply = stageReply(records.keys, source.topOf(delivery.plan), delivery, write);
  return cache.change(() => {
    const returned = reach && !update ? recordsIn(reply) : undefined;
    const root = new ObjectRecord(source.top.type, UNKNOWN);
    const { count, isExact } = commitReply(records, reply, root);
    core.wrote(count + 1, false);
    let outcome: Recorded;
    try {
      // If the records match the reply exactly, the result reuses the snapshots that watchers get.
      const memo =
        isExact &&
        cache.optimistic.isEmpty &&
        cache.read(memoOf(root, source.top.shapeFor(root.type)));
      outcome = {
        result:
          memo && !(memo.status & MISSING)
            ? memo.snapshot
            : snapshotOfReply(source, delivery, write),
      };
    } catch (error) {
      outcome = { failure: [error] };
    }
    cache.listEdits.redo(write);
    if (returned) reach!.markUnreturned(records.stale, returned, false);
    try {
      const { result } = outcome;
      if (update && result)
        core.confirm(new DraftWriter(core, draft => update(draft, result)), write);
      return { ...outcome, root };
    } catch (error) {
      return { failure: [error] };
    } finally {
      core.followFirstPages(source.top, write);
    }
  });
}
