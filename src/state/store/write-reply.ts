import type { Delivery } from '../../graphql/operation/reply-reader';
import type { Instance } from '../../graphql/results/guard-class';
import { bind } from '../records/bind';
import type { Commit } from '../records/commit';
import { Entry, type Stamp } from '../records/entry';
import { slotsByKey, stageReply } from '../records/stage-reply';
import { Cache } from './cache';
import { read } from './read-view';
import type { Source } from './source';
import { MISSING, viewOf } from './view';

/** The reply as a snapshot by itself, for when newer writes have left the records short of it. */
export function snapshotAlone({ plan }: Source, delivery: Delivery, stamp: Stamp): Instance {
  const { shapes, records } = new Cache(plan.selected!.registry);
  const { root: type } = delivery.selected;
  const top = shapes.top(type, bind(plan.selected!, plan.variables, slotsByKey));
  const root = new Entry(type, stamp);
  for (const staged of stageReply(shapes.keys, top, delivery, stamp)) records.commit(staged, root);
  return read(viewOf(root, top.shapeFor(type))).snapshot!;
}

/** Records the reply to a mutation, or an event, whose root is not kept. Gives its snapshot. */
export function writeResult(
  cache: Cache,
  source: Source,
  delivery: Delivery,
  stamp: Stamp,
): [() => Instance, number] {
  const root = new Entry(delivery.selected.root, stamp);
  let commit: Commit | undefined;
  for (const staged of stageReply(
    cache.shapes.keys,
    source.topOf(delivery.plan),
    delivery,
    stamp,
  )) {
    commit = cache.records.commit(staged, root, commit);
  }
  const snapshot = (): Instance => {
    const view = read(viewOf(root, source.top.shapeFor(root.type)));
    return view.status & MISSING ? snapshotAlone(source, delivery, stamp) : view.snapshot!;
  };
  return [snapshot, commit?.count ?? 0];
}
