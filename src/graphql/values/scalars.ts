// Ready-made scalar classes. Each is made by a pure call, so a bundle holds only those it uses.
import { namedClass } from '../decorators/metadata';
import { Scalar, type ScalarOptions } from '../decorators/scalar';

/** Marks a class that carries the types of its conversion. */
export const CONVERTS = /* @__PURE__ */ Symbol('converts');

/** A scalar class that says, for generated types, what it loads as and what it accepts. */
export interface ScalarClass<Name extends string, Loaded, Input = Loaded> {
  new (): object;
  readonly typeName: Name;
  readonly [CONVERTS]: { loaded: Loaded; input: Input };
  /** The same conversion for a scalar of another name, such as `URLScalar.named('URI')`. */
  named<const Other extends string>(name: Other): ScalarClass<Other, Loaded, Input>;
}

/** Any value that JSON can hold. */
export type JSONValue =
  string | number | boolean | null | JSONValue[] | { [key: string]: JSONValue };

/**
 * Makes the class that `@Scalar` would, and keeps the conversion's types, which a decorator cannot.
 *
 * @example
 * ```ts
 * const Cents = defineScalar('Money', { load: (s: string) => Math.round(+s * 100), dump: c => `${c / 100}` });
 * ```
 */
export function defineScalar<const Name extends string, Wire, Loaded, Input = Loaded>(
  name: Name,
  options: Omit<ScalarOptions<Wire, Loaded, Input>, 'name'>,
): ScalarClass<Name, Loaded, Input> {
  const cls = namedClass(name);
  Scalar({ ...options, name })(cls);
  const named = (other: string): unknown => defineScalar(other, options);
  return Object.assign(cls, { typeName: name, [CONVERTS]: true, named }) as never;
}

const DAY = /^\d{4}-\d\d-\d\d$/;
const INSTANT = /^(\d{4}-\d\d-\d\d)[Tt ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)([Zz]|[+-]\d\d:?\d\d)?$/;

function parseDay(text: unknown): Date {
  const date = new Date(typeof text === 'string' && DAY.test(text) ? text : NaN);
  // Engines turn February 30 into a day in March.
  if (date.toJSON()?.slice(0, 10) === text) return date;
  throw new TypeError('Expected a day written as YYYY-MM-DD');
}

function parseInstant(text: unknown): Date {
  // JavaScript reads a time with no offset in the machine's zone, which the server cannot mean.
  const [, day, time, offset = 'Z'] = INSTANT.exec(typeof text === 'string' ? text : '') ?? [];
  const date = new Date(`${day}T${time}${offset.toUpperCase()}`);
  if (Number.isNaN(+date)) throw new TypeError('Expected an ISO 8601 date and time');
  parseDay(day);
  return date;
}

function toISO(date: Date): string {
  if (typeof date.toISOString !== 'function') throw new TypeError('Expected a Date');
  return date.toISOString();
}

function toBigInt(value: unknown): bigint {
  const isDigits = typeof value === 'string' && /^-?\d+$/.test(value);
  if (isDigits || typeof value === 'bigint' || Number.isSafeInteger(value)) {
    return BigInt(value as string);
  }
  throw new TypeError('Expected an integer with all its digits');
}

/** `DateTime` as a `Date`. A time with no offset is taken as UTC. */
export const DateTimeScalar: ScalarClass<'DateTime', Date> = /* @__PURE__ */ defineScalar(
  'DateTime',
  { load: parseInstant, dump: toISO },
);

/** `Date`, written `YYYY-MM-DD`, as a `Date` at midnight UTC. A `Date` is sent as its UTC day. */
export const DateScalar: ScalarClass<'Date', Date> = /* @__PURE__ */ defineScalar('Date', {
  load: parseDay,
  dump: (date: Date) => toISO(date).split('T')[0],
});

/** `URL` as a `URL`. It also accepts the text of one. */
export const URLScalar: ScalarClass<'URL', URL, URL | string> = /* @__PURE__ */ defineScalar(
  'URL',
  {
    load: (text: string) => new URL(text),
    dump: (url: URL | string) => new URL(url).href,
  },
);

/** `BigInt` as a `bigint`, from a string or a bare number with every digit. Sent as a string. */
export const BigIntScalar: ScalarClass<'BigInt', bigint, bigint | number> =
  /* @__PURE__ */ defineScalar('BigInt', {
    exactIntegers: true,
    load: toBigInt,
    dump: (value: bigint | number) => String(toBigInt(value)),
  });

/** `JSON` as whatever JSON it holds. */
export const JSONScalar: ScalarClass<'JSON', JSONValue> = /* @__PURE__ */ defineScalar('JSON', {});
