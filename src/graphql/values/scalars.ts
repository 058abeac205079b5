// Ready-made scalar classes. Each is made by a pure call, so a bundle holds only those it uses.
import { Unfit } from './built-in-scalars';
import { defineScalar, scalarClass, type ScalarClass } from './define-scalar';
import { wideIntegers } from './number-conversions';
import { days, keepAsText, moments } from './time-conversions';
import { remember, wireText } from './wire-forms';

/** Any value that JSON can hold. */
export type JSONValue =
  string | number | boolean | null | JSONValue[] | { [key: string]: JSONValue };

/**
 * `DateTime` as a `Date`, which is sent back exactly as it came unless it is changed. A time with
 * no offset is taken as UTC. It also accepts the text of a time.
 */
export const DateTimeScalar: ScalarClass<'DateTime', Date, Date | string> =
  /* @__PURE__ */ scalarClass('DateTime', moments);

/** `Date`, written `YYYY-MM-DD`, as a `Date` at midnight UTC. A `Date` is sent as its UTC day. */
export const DateScalar: ScalarClass<'Date', Date, Date | string> = /* @__PURE__ */ scalarClass(
  'Date',
  days,
);

/** `URL` as a `URL`, for a scalar whose values are all absolute. It also accepts the text of one. */
export const URLScalar: ScalarClass<'URL', URL, URL | string> = /* @__PURE__ */ scalarClass(
  'URL',
  name => ({
    load(text: string) {
      try {
        return remember(new URL(text), text, 'url');
      } catch {
        throw new Unfit(`Expected an absolute URL. ${keepAsText(name)}`);
      }
    },
    dump: (url: URL | string) => wireText(url, 'url') ?? new URL(url).href,
  }),
);

/** `BigInt` as a `bigint`, from a string or a bare number with every digit. Sent as a string. */
export const BigIntScalar: ScalarClass<'BigInt', bigint, bigint | number> =
  /* @__PURE__ */ scalarClass('BigInt', () => wideIntegers(String));

/** `JSON` as whatever JSON it holds. */
export const JSONScalar: ScalarClass<'JSON', JSONValue> = /* @__PURE__ */ defineScalar('JSON', {});
