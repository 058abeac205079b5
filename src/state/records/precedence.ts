// Which of two writes to a slot is the older. That is the one whose request was sent first, but a
// query that is sent while a mutation is on its way may be answered before that takes effect. It
// shows this by still having the value from before.
import { Entry, isList, sameValue, type Stamp, Unsure, type Value } from './entry';

/** Whether a value can be compared with another, whatever slot holds it. */
function standsAlone(value: Value): boolean {
  if (value instanceof Entry) return value.isKeyed;
  return isList(value) ? value.every(standsAlone) : !(value instanceof Unsure);
}

/** @param resolve Turns the staged value into one that leads to live entries. */
export function isOlder(
  stamp: Stamp,
  known: Stamp,
  staged: Value,
  resolve: (staged: Value) => Value,
): boolean {
  if (!stamp.order) return stamp.at <= known.at;
  if (stamp.order < known.order) {
    return !(stamp.until && (known.since ?? Infinity) < stamp.order && standsAlone(staged));
  }
  const overlaps = !stamp.until && stamp.order < (known.until ?? 0);
  return overlaps && standsAlone(staged) && sameValue(known.replaced, resolve(staged));
}

/** Makes the stamps of one reply's writes, and shares them where it can. */
export class Stamper {
  #last: [known: Stamp, given: Stamp, made: Stamp] | undefined;

  changed(stamp: Stamp, replaced: Value | undefined): Stamp {
    return stamp.until && replaced !== undefined ? { ...stamp, replaced } : stamp;
  }

  unchanged(stamp: Stamp, known: Stamp): Stamp {
    if (stamp.order === known.order && stamp.until) return known;
    if (stamp.until || stamp.order <= known.order) return stamp;
    if (this.#last?.[0] !== known || this.#last[1] !== stamp) {
      this.#last = [known, stamp, { ...stamp, since: known.since ?? known.order }];
    }
    return this.#last[2];
  }
}
