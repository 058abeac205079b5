import type { ScalarOptions } from '../decorators/scalar';
import { Unfit, unfit } from './built-in-scalars';
import { mapChildren } from './exact-json';
import { ExactNumber } from './exact-number';
import { roundedMembers } from './wire-forms';

const DECIMAL = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|Infinity|NaN)$/i;

function toBigInt(value: unknown): bigint {
  const isDigits = typeof value === 'string' && /^-?\d+$/.test(value);
  if (isDigits || typeof value === 'bigint' || Number.isSafeInteger(value)) {
    return BigInt(value as string);
  }
  throw new Unfit('Expected an integer with all its digits');
}

/** A `bigint`, from a string or a bare number. `send` gives it the form that the server takes. */
export function wideIntegers(
  send: (value: bigint) => unknown,
): ScalarOptions<unknown, bigint, bigint | number> {
  return { exactIntegers: true, load: toBigInt, dump: value => send(toBigInt(value)) };
}

/** The text of a decimal that was given as text or as a number. */
export function decimalText(value: unknown): string {
  if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
    throw new Unfit('Expected a decimal, got an integer that lost digits. Give it as text');
  }
  const isPrimitive = ['string', 'number', 'bigint'].includes(typeof value);
  return isPrimitive && DECIMAL.test(String(value)) ? String(value) : unfit('a decimal', value);
}

/** A number, which Hasura may send as text, as it must for NaN and the infinities. */
export function loadNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  return typeof value === 'string' && DECIMAL.test(value) ? +value : unfit('a number', value);
}

export function dumpNumber(value: unknown): unknown {
  if (typeof value !== 'number') unfit('a number', value);
  return Number.isFinite(value) ? value : String(value);
}

/**
 * Loads JSON with bigints. An inexact fraction is rounded, but its original text is remembered for
 * the object that holds it, so that it can be sent back unchanged.
 */
export function loadJson(value: unknown): unknown {
  if (value instanceof ExactNumber) return Number(value);
  const exact = new Map<string, ExactNumber>();
  const loaded = mapChildren(value, (child, key) => {
    if (child instanceof ExactNumber) exact.set(String(key), child);
    return loadJson(child);
  });
  if (exact.size) roundedMembers.set(loaded as object, exact);
  return loaded;
}

/**
 * Like `loadJson`, for an unknown scalar. It may be a decimal, so a number that would lose digits
 * loads as text.
 */
export function loadUnknown(value: unknown): unknown {
  return value instanceof ExactNumber && losesDigits(value.text) ? value.text : loadJson(value);
}

function losesDigits(text: string): boolean {
  const digitsOf = (written: string): string =>
    written.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
  const digits = digitsOf(text);
  // C prints the double 0.1 as 0.10000000000000001. That loses nothing, so compare at the same
  // length.
  return (
    !!digits &&
    (digits.length > 17 || digitsOf((+text).toExponential(digits.length - 1)) !== digits)
  );
}
