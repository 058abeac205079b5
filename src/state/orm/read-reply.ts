import type { Delivery } from '../../graphql/operation/reply-reader';
import { bind } from '../records/bind';
import type { Commit } from '../records/commit';
import { Entry } from '../records/entry';
import type { Shapes } from '../records/shapes';
import { slotsByKey, stageReply } from '../records/stage-reply';
import type { Sent } from './fetch-entities';

/** Records an operation's reply, and gives its data with the manager's instances in it. */
export function readReply(
  shapes: Shapes,
  delivery: Delivery,
  { stamp, instances }: Sent,
): object | undefined {
  const { plan, selected, willThrow } = delivery;
  if (selected.registry !== shapes.registry) return undefined;
  const top = shapes.top(selected.root, bind(selected, plan.variables, slotsByKey));
  // Only objects with keys are remembered, so each reply has a root of its own.
  const root = new Entry(selected.root, stamp);
  let commit: Commit | undefined;
  for (const staged of stageReply(shapes.keys, top, delivery, stamp)) {
    commit = instances.records.commit(staged, root, commit);
  }
  instances.sync();
  return willThrow ? root : instances.instanceOf(root, top.shapeFor(root.type), { commit });
}
