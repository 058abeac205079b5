import type { ScalarOptions } from '../decorators/scalar';
import { Unfit, unfit } from './built-in-scalars';
import { parseTime, plainTime } from './parse-time';
import { remember, wireText } from './wire-forms';

type TimeConversion = ScalarOptions<unknown, Date, Date | string>;

const A_TIME = 'an ISO 8601 date and time';
const A_DAY = 'a day written as YYYY-MM-DD';

/** The advice for a value that the class of the scalar `name` cannot hold. */
export function keepAsText(name: string): string {
  return `To keep ${name} as text, add defineScalar('${name}', {}) to "types", or generate with --scalar ${name}=String`;
}

function loadTime(value: unknown, name: string, kind: string): Date {
  const isDay = kind === 'day';
  const written = typeof value === 'string' ? parseTime(value) : undefined;
  if (written && Number.isNaN(written.time)) {
    throw new Unfit(`No Date can hold an endless or so distant a time. ${keepAsText(name)}`);
  }
  if (!written || written.hasClock === isDay) {
    throw new Unfit(`Expected ${isDay ? A_DAY : A_TIME}. ${keepAsText(name)}`);
  }
  return remember(new Date(isDay ? written.day : written.time), value as string, kind);
}

/** A `Date` in UTC, with the finer digits of any text that it came from. */
function toISO(date: unknown, expected: string): string {
  if (typeof (date as Date).toISOString !== 'function') unfit(`a Date, or ${expected}`, date);
  const [iso, text] = [(date as Date).toISOString(), wireText(date)];
  return text ? iso.replace('Z', `${parseTime(text)?.finer ?? ''}Z`) : iso;
}

function checkedText(text: string, isRight: boolean, expected: string): string {
  if (isRight) return text;
  throw new Unfit(`Expected a Date, or ${expected}`);
}

/**
 * The conversion for a point in time. A `'local'` one has no zone, and is held as if it were UTC.
 */
export function moments(name: string, kind: 'instant' | 'local' = 'instant'): TimeConversion {
  return {
    load(value) {
      const time = typeof value === 'string' ? plainTime(value) : NaN;
      if (Number.isNaN(time)) return loadTime(value, name, kind);
      const date = new Date(time);
      // `toISOString` reproduces this format, so the text need not be remembered.
      const isOwn = (value as string).length === 24 && kind === 'instant';
      return isOwn ? date : remember(date, value as string, kind);
    },
    dump(value) {
      if (typeof value === 'string') return checkedText(value, !!parseTime(value), A_TIME);
      return (
        wireText(value, kind) ?? toISO(value, A_TIME).slice(0, kind === 'local' ? -1 : undefined)
      );
    },
  };
}

/** A day, as midnight UTC. */
export function days(name: string): TimeConversion {
  return {
    load: value => loadTime(value, name, 'day'),
    dump(value) {
      if (typeof value !== 'string')
        return wireText(value, 'day') ?? toISO(value, A_DAY).split('T')[0];
      const written = parseTime(value);
      return checkedText(
        value,
        !!written && (!written.hasClock || Number.isNaN(written.time)),
        A_DAY,
      );
    },
  };
}
