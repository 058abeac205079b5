import { unfit } from './built-in-scalars';
import type { KindOptions, Kinds } from './scalar-kinds';
import { days, moments } from './time-conversions';

/** Sends a string to the server unchecked, for values such as Linear's duration `-P2W`. */
function orText({ load, dump }: KindOptions): KindOptions {
  return { load, dump: value => (typeof value === 'string' ? value : dump!(value)) };
}

function sinceEpoch(unit: number): KindOptions {
  return {
    load(value) {
      const date = new Date(typeof value === 'number' ? Math.round(value * unit) : NaN);
      return Number.isNaN(+date) ? unfit('a time since 1970', value) : date;
    },
    dump(value) {
      const time = (value as Partial<Date>).getTime?.() ?? NaN;
      return Number.isNaN(time) ? unfit('a Date', value) : Math.floor(time / unit);
    },
  };
}

export const TIME_KINDS = {
  DateTime: name => moments(name),
  DateTimeOrText: name => orText(moments(name)),
  LocalDateTime: name => moments(name, 'local'),
  Date: days,
  DateOrText: name => orText(days(name)),
  UnixSeconds: () => sinceEpoch(1000),
  UnixMilliseconds: () => sinceEpoch(1),
} satisfies Kinds;
