// Decides whether a query's cached data is fresh enough, or must be refetched.
import { now } from '../../../platform';
import { covers } from '../../records/coverage';
import { isStale, isTrusted } from '../../records/order';
import { DELETED, type ObjectRecord, someRecord, type ValueReader } from '../../records/record';
import { type Memo, memoOf, UNTRUSTED } from './memo';

/** Whether all that a memo shows was fetched less than `maxAge` milliseconds ago. */
export function isYoung({ record: root, shape }: Memo, maxAge: number): boolean {
  const oldest = now() - maxAge;
  return covers(
    root,
    shape.fields,
    // A shared record is never written again, so it is as old as the link to it.
    (record, { fieldKey }) =>
      fieldKey === '__typename' ||
      record.isShared ||
      record.stampOf(fieldKey).write.fetchedAt > oldest,
  );
}

/** Whether all that a memo shows has come with requests that were sent after `time`. */
export function isNewer({ record: root, shape }: Memo, time: number): boolean {
  return covers(root, shape.fields, (record, { fieldKey }) => {
    const stamp = record.stampOf(fieldKey);
    return (
      isTrusted(stamp) && (fieldKey === '__typename' || record.isShared || stamp.write.sent > time)
    );
  });
}

/** Calls `visit`, until it gives true, with each record in a memo that was marked stale at `time` or later. */
export function someStale(
  { record, shape, status }: Memo,
  valuesOf: ValueReader,
  time: number,
  visit: (record: ObjectRecord) => boolean,
): boolean {
  if (!(status & UNTRUSTED)) return false;
  const isMarked = (fieldKey: string): boolean => {
    const stamp = record.stampOf(fieldKey);
    return isStale(stamp) && stamp.staleAt >= time;
  };
  if ([DELETED, ...shape.fieldKeys].some(isMarked) && visit(record)) return true;
  return shape.fields.some(
    ({ fieldKey, position }) =>
      position &&
      someRecord(valuesOf(record)[fieldKey], child =>
        someStale(memoOf(child, position.shapeFor(child.type)), valuesOf, time, visit),
      ),
  );
}
