import type { Delivery } from '../../../graphql/operation/reply-reader';
import type { Instance } from '../../../graphql/results/guard-class';
import type { Write } from '../../records/order';
import { confirmedValues } from '../../records/record';
import { stageReply } from '../../records/reply';
import type { Source } from '../requests/source';
import { memoOf } from './memo';
import { read } from './read-memo';

/** The writes that `snapshotOfReply` has staged, whose records are never committed. */
export const ownReplies = new WeakSet<Write>();

/**
 * Rule 4, a mutation's result is its own reply: a snapshot of exactly what the server returned,
 * whatever the records hold by now.
 */
export function snapshotOfReply(
  { top, topOf }: Source,
  delivery: Delivery,
  write: Write,
): Instance {
  // The copy tells these records from those that were committed.
  const own = { ...write };
  ownReplies.add(own);
  const reply = stageReply(top.owner.keys, topOf(delivery.plan), delivery, own);
  const [root, ...others] = reply.flatMap(staged => staged.roots);
  for (const other of others) Object.assign(root!.values, other.values);
  return read(memoOf(root!, top.shapeFor(top.type)), confirmedValues).snapshot!;
}
