// Reads times as RFC 3339, RFC 9557, Postgres, .NET, Java, Rails, Python and Go write them. An
// engine's own parser would take a time with no offset in the machine's zone, and guess at the rest.

/** A time as it was written. */
export interface WrittenTime {
  /** Milliseconds since 1970, or NaN if no `Date` can hold it. With no offset, it is taken as UTC. */
  readonly time: number;
  /** Midnight UTC of the day that was written. */
  readonly day: number;
  readonly hasClock: boolean;
  /** The digits of its seconds that come after the milliseconds. */
  readonly finer: string;
}

const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';
const PLAIN = /^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{3,})?Z$/;
const WRITTEN =
  /^([+-]?\d{4,})[-/](\d\d)[-/](\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?)?(?: ?(?:(?:Z|UTC?|GMT)|(?:[A-Z]{2,5} ?)?([+-])(\d\d)(?::?(\d\d)(?::?(\d\d(?:\.\d+)?))?)?(?: (?!BC)[A-Z]{2,5}| [+-]\d+)?)(?:\[[^\]]+\])*)?( BC)?$/i;

/** A fast path: milliseconds since 1970 for the commonest format, or NaN for any other. */
export function plainTime(text: string): number {
  if (!PLAIN.test(text)) return NaN;
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  const hour = twoDigits(text, 11);
  const minute = twoDigits(text, 14);
  const second = twoDigits(text, 17);
  const year = twoDigits(text, 0) * 100 + twoDigits(text, 2);
  if (!isDay(year, month, day) || hour > 23 || minute > 59 || second > 59) return NaN;
  const milli = text.length > 20 ? twoDigits(text, 20) * 10 + text.charCodeAt(22) - 48 : 0;
  // `Date.UTC` is a call out of compiled code. Years start in March here, so that a leap day comes last.
  const years = month > 2 ? year : year - 1;
  const leaps = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const days = years * 365 + leaps + (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day - 719_469;
  return (((days * 24 + hour) * 60 + minute) * 60 + second) * 1000 + milli;
}

function twoDigits(text: string, at: number): number {
  return text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;
}

function isDay(year: number, month: number, day: number): boolean {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month === 2 ? 28 + +isLeap : 30 + ((month + (month >> 3)) & 1);
  return month >= 1 && month <= 12 && day >= 1 && day <= days;
}

/** The spellings with no separators or with a month's name, in the order of ISO 8601. */
function inIsoOrder(text: string): string {
  const numeric = (year: string, month: string, day: string): string =>
    [year, MONTHS.indexOf(month) / 3 + 1, day].map(part => String(part).padStart(2, '0')).join('-');
  return text
    .replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/, '$1-$2-$3T$4:$5:$6')
    .replace(/^(?:\w{3}, )?(\d\d?) (\w{3}) (\d{4})/, (_, d, m, y) => numeric(y, m, d))
    .replace(/^\w{3} (\w{3}) +(\d\d?)( .+) (\d{4})$/, (_, m, d, t, y) => numeric(y, m, d) + t);
}

/**
 * Returns `undefined` if `text` is not a date or a time. A zone's abbreviation is accepted only
 * beside an offset, because most are ambiguous.
 */
export function parseTime(text: string): WrittenTime | undefined {
  if (/^[+-]?infinity$/i.test(text)) return { time: NaN, day: NaN, hasClock: true, finer: '' };
  // The offset of .NET's old JSON form only says where the time was taken.
  const [, ticks] = /^\/Date\((-?\d+)(?:[+-]\d{4})?\)\/$/.exec(text) ?? [];
  if (ticks) return { time: +new Date(+ticks), day: NaN, hasClock: true, finer: '' };

  const found = WRITTEN.exec(inIsoOrder(text));
  if (!found) return undefined;
  const [, , , , clock, , , fraction = '', sign, , , , bc] = found;
  const part = (index: number): number => +(found[index] ?? 0);
  // Postgres has no year 0: its 1 BC is ISO 8601's year 0.
  const [year, month, date] = [bc ? 1 - part(1) : part(1), part(2), part(3)];
  const [hour, minute, second] = [part(4), part(5), part(6)];
  const isClock =
    hour < 24 ? minute < 60 && second <= 60 : hour === 24 && !(minute + second + +fraction);
  if (!isDay(year, month, date) || !isClock || part(9) > 23 || part(10) > 59 || part(11) >= 60) {
    return undefined;
  }
  // `Date.UTC` would read the year 44 as 1944.
  const day = new Date(0).setUTCFullYear(year, month - 1, date);
  // A `Date` has no leap second, so that becomes the last moment of its minute.
  const millis = second === 60 ? 59_999 : second * 1000 + +fraction.slice(0, 3).padEnd(3, '0');
  const offset = (sign === '-' ? -1000 : 1000) * (part(9) * 3600 + part(10) * 60 + part(11));
  const time = +new Date(Math.floor(day + (hour * 60 + minute) * 60_000 + millis - offset));
  return { time, day, hasClock: clock !== undefined, finer: fraction.slice(3) };
}
