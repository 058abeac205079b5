// Rule 1, order: which of two writes to a field is the newer.
//
// A write has two times on the logical clock `tick`: when its request was sent, and when its reply
// *landed* (arrived). The server ran it at some moment in between.
//
// 1. The write that was sent later wins, so a slow reply cannot undo a later one.
// 2. If one write was sent while the other, a change such as a mutation, was still in flight, the
//    two have *raced*: the server may have run either first. If their values differ, the field is
//    stale.
//
// Restored data has no times on this clock, so `compareRestored` orders it by wall-clock time.
import { tick } from '../../graphql/operation/tag';
import { now } from '../../platform';

/** Where some values came from, and when. */
export interface Write {
  /** Mutations, events and drafts are *changes*. */
  readonly kind: 'query' | 'mutation' | 'event' | 'draft' | 'restored';
  readonly sent: number;
  readonly landed: number;
  /** When the server was asked, in milliseconds since 1970. `maxAge` counts from here. */
  readonly fetchedAt: number;
  /** For a mutation, the values among its arguments, as text. */
  readonly given?: ReadonlySet<string>;
  /** For a query, the arguments that look like scopes but were not declared so. */
  readonly likelyScopes?: ReadonlyMap<string, string>;
  /**
   * For restored data: `fetchedAt` by the clock of the machine that fetched it, and whether that
   * clock is known to be ahead of ours.
   */
  readonly foreign?: { readonly time: number; readonly isAhead: boolean };
}

/** What a field remembers of the writes that it has had. The fields of one reply share one stamp. */
export interface Stamp {
  /** The write that was sent last. */
  readonly write: Write;
  /** When the latest change to the field landed, or 0 if it has had none. */
  readonly changeLanded: number;
  /** The field is stale until it has a write that was sent after this time. */
  readonly staleAt: number;
  /**
   * Set if the value is incomplete: an error left a null in it, or it is a list that is still
   * streaming.
   */
  readonly gap?: 'failed' | 'streaming';
  /**
   * For shown-value.ts, while mutations are in flight: when the value was last set, and its earlier
   * values.
   */
  readonly lastSet?: { readonly sent: number; readonly replaced: readonly unknown[] };
}

export function isChange({ kind }: Write): boolean {
  return kind !== 'query' && kind !== 'restored';
}

/** An event or a draft, which is sent and lands at one moment. */
export function instantWrite(kind: 'event' | 'draft', time = tick()): Write {
  return { kind, sent: time, landed: time, fetchedAt: now() };
}

export function newStamp(write: Write): Stamp {
  return { write, changeLanded: isChange(write) ? write.landed : 0, staleAt: -1 };
}

/** The stamp of a record that was made from a key alone, and that no reply has brought yet. */
export const UNKNOWN = /* @__PURE__ */ newStamp({
  kind: 'query',
  sent: 0,
  landed: 0,
  fetchedAt: 0,
});

/** The time of a mark that makes all earlier writes stale, and not this one. */
export function justBefore({ sent }: Write): number {
  return sent - 0.5;
}

export function isStale({ write, staleAt }: Stamp): boolean {
  return write.sent <= staleAt;
}

/** Whether a value with this stamp can answer a `fetch` or a `find`. */
export function isTrusted(stamp: Stamp): boolean {
  return !stamp.gap && !isStale(stamp);
}

/** Whether `write` wins over a field's current value. A later part of the same reply wins too. */
export function isLater(known: Stamp, write: Write): boolean {
  return write.foreign ? compareRestored(known, write) === 'later' : write.sent >= known.write.sent;
}

export function hasRaced(known: Stamp, write: Write): boolean {
  if (write.foreign) return compareRestored(known, write) === 'unknown';
  if (known.write.foreign && isChange(write) && known.write.landed > write.sent) return true;
  if (write.sent > known.write.sent) return known.changeLanded > write.sent;
  return write.sent < known.write.sent && isChange(write) && write.landed > known.write.sent;
}

/** The stamp of a field that had `known`, once a write with the stamp `incoming` has reached it. */
export function nextStamp(known: Stamp, incoming: Stamp): Stamp {
  const changeLanded = Math.max(known.changeLanded, incoming.changeLanded);
  if (!isLater(known, incoming.write))
    return changeLanded === known.changeLanded ? known : { ...known, changeLanded };
  // Restored data keeps the field's `sent` time, or else a slow, older reply could undo it.
  const { sent } = known.write;
  const write = incoming.write.sent < sent ? { ...incoming.write, sent } : incoming.write;
  const isPlain = changeLanded === incoming.changeLanded && write.sent > known.staleAt;
  return isPlain && write === incoming.write ? incoming : { ...known, write, changeLanded };
}

/** Whether restored data is from after `time`, by a clock that is not known to be ahead of ours. */
export function looksNewer({ foreign }: Pick<Write, 'foreign'>, time: number): boolean {
  return !foreign!.isAhead && foreign!.time > time;
}

/**
 * Orders restored data against a field's current value. For a restored write, `landed` is the
 * earliest time at which the data is known to have existed.
 */
function compareRestored(known: Stamp, write: Write): 'later' | 'older' | 'unknown' {
  if (known === UNKNOWN) return 'later';
  const { foreign, sent, fetchedAt } = known.write;
  const { time } = write.foreign!;
  if (foreign ? time < foreign.time : write.landed < sent) return 'older';
  // If two extracts have different values from the same fetch, a draft changed one of them.
  if (time === foreign?.time) return known.changeLanded ? 'older' : 'unknown';
  // Clocks are not reliable enough to let restored data undo a change that was made here.
  if (known.changeLanded) return 'unknown';
  return foreign || looksNewer(write, fetchedAt) ? 'later' : 'unknown';
}
