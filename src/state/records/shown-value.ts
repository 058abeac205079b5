// Chooses which of two raced values a stale field shows. This only avoids a flicker until the field
// has been refetched, and never decides that a value is up to date.
//
// A reply may bring a new value, or only repeat an old one: a slow `setBody` may return the title
// from before a `setTitle`. So a reply's value is shown if it seems to be new, and no write that
// was sent later seems to have set the field.
import type { Stamp, Write } from './order';
import { jsonOfLeaf, sameValue, type Value } from './record';

/** How many of a field's former values are remembered. */
const MAX_REPLACED = 4;

type Mutation = Pick<Write, 'sent' | 'given'>;

function wasGiven({ given }: Mutation, value: Value): boolean {
  const json = jsonOfLeaf(value);
  return !!given && (typeof json !== 'object' || !json) && given.has(String(json));
}

/** Whether `value`, which `write` has brought, is shown in place of `known`. */
export function showsRaced(
  known: Value,
  { write: last, lastSet }: Stamp,
  value: Value,
  write: Write,
  inFlight: Iterable<Mutation>,
): boolean {
  const isOldValue = lastSet?.replaced.some(old => sameValue(old as Value, value));
  if (write.kind === 'query') return write.sent > last.sent && isOldValue === false;
  if (write.kind !== 'mutation' || (lastSet?.sent ?? 0) > write.sent) return false;
  for (const other of [last, ...inFlight])
    if (other.sent > write.sent && wasGiven(other, known)) return false;
  return wasGiven(write, value) || !isOldValue;
}

/** The field's `lastSet` now that it shows `value`, which `write` has brought. */
export function lastSetBy(
  known: Value,
  { lastSet }: Stamp,
  value: Value,
  write: Write,
): Stamp['lastSet'] {
  const isSame = sameValue(known, value);
  if (isSame && !wasGiven(write, value)) return lastSet;
  // An event may be the echo of a mutation that is older than all that are in flight.
  const sent = Math.max(lastSet?.sent ?? 0, write.kind === 'event' ? 0 : write.sent);
  const replaced = [...(isSame ? [] : [known]), ...(lastSet?.replaced ?? [])];
  return { sent, replaced: replaced.slice(0, MAX_REPLACED) };
}
