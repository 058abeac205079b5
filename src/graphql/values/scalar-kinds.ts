// The conversions that `scalars: 'common'` and `--scalar Name=Kind` choose from. Generated modules
// name them, so a kind is never renamed or dropped.
import type { Class, TypeDeclaration } from '../decorators/metadata';
import { BUILT_IN_SCALARS, unfit } from './built-in-scalars';
import { type Conversion, scalarClass } from './define-scalar';
import {
  decimalText,
  dumpNumber,
  loadJson,
  loadNumber,
  loadUnknown,
  wideIntegers,
} from './number-conversions';
import { days, moments } from './time-conversions';

/** Any value that JSON can hold, with a `bigint` for each integer past 2^53. */
export type ExactJSONValue =
  string | number | bigint | boolean | null | ExactJSONValue[] | { [key: string]: ExactJSONValue };

/** What each kind loads as, and what it accepts. */
export interface KindTypes {
  DateTime: Conversion<Date, Date | string>;
  DateTimeOrText: Conversion<Date, Date | string>;
  LocalDateTime: Conversion<Date, Date | string>;
  Date: Conversion<Date, Date | string>;
  DateOrText: Conversion<Date, Date | string>;
  UnixSeconds: Conversion<Date, Date>;
  UnixMilliseconds: Conversion<Date, Date>;
  BigInt: Conversion<bigint, bigint | number>;
  Long: Conversion<bigint, bigint | number>;
  Decimal: Conversion<string, string | number | bigint>;
  BareDecimal: Conversion<string, string | number | bigint>;
  Number: Conversion<number, number>;
  String: Conversion<string, string>;
  JSON: Conversion<ExactJSONValue, NonNullable<unknown>>;
  Unknown: Conversion<unknown, NonNullable<unknown>>;
}

export type ScalarKind = keyof KindTypes;

type Options = Pick<TypeDeclaration, 'exactIntegers' | 'exactNumbers' | 'takesExactJson'> & {
  load?(value: unknown): unknown;
  dump?(value: unknown): unknown;
};

/** Any text goes to the server unchecked, as Linear's `-P2W` must. */
function orText({ load, dump }: Options): Options {
  return { load, dump: value => (typeof value === 'string' ? value : dump!(value)) };
}

function sinceEpoch(unit: number): Options {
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

const text = (value: unknown): unknown => BUILT_IN_SCALARS.get('String')!.load!(value);
const same = (value: unknown): unknown => value;

export const KINDS: Record<ScalarKind, (name: string) => Options> = {
  DateTime: name => moments(name),
  DateTimeOrText: name => orText(moments(name)),
  LocalDateTime: name => moments(name, 'local'),
  Date: days,
  DateOrText: name => orText(days(name)),
  UnixSeconds: () => sinceEpoch(1000),
  UnixMilliseconds: () => sinceEpoch(1),
  BigInt: () => wideIntegers(String),
  Long: () => wideIntegers(same),
  Decimal: () => ({ exactNumbers: 'load', load: text, dump: decimalText }),
  BareDecimal: () => ({ exactNumbers: true, load: text, dump: decimalText }),
  Number: () => ({ load: loadNumber, dump: dumpNumber }),
  String: () => BUILT_IN_SCALARS.get('String')!,
  JSON: () => ({ takesExactJson: true, load: loadJson, dump: same }),
  Unknown: () => ({ takesExactJson: true, load: loadUnknown, dump: same }),
};

/** The class of what a kind loads as; none for those that may be anything. */
export function valueClassOf(kind: ScalarKind): Class | undefined {
  if (/Date|Unix/.test(kind)) return Date;
  if (/Decimal|String/.test(kind)) return String;
  if (/BigInt|Long/.test(kind)) return BigInt as unknown as Class;
  return kind === 'Number' ? Number : undefined;
}

/** The class that converts the scalar `name` as `kind`. */
export function classOfKind(name: string, kind: ScalarKind): Class {
  return scalarClass(name, (): object => ({
    ...KINDS[kind](name),
    loadsAs: valueClassOf(kind) ?? 'json',
  }));
}
