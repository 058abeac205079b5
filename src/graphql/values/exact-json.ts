// JSON with numbers that `JSON.parse` rounds and `JSON.stringify` cannot write.
import { ExactNumber, numberOf } from './exact-number';
import { isRecord } from './json-value';

/** Which numbers are kept: integers past 2^53, as bigints, or every number as it is written. */
export type Exactness = 'integers' | 'numbers';

// Strings and whole numbers are matched too, so that digits inside them are passed over.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
// A quick test for numbers that may lose digits: any but a short integer. It may match inside
// strings.
const SUSPECT = /[:,[]\s*(?:-0|-?\d+[.eE][\d.eE+-]+|-?\d{16,})(?=\s*[,\]}])/g;

/**
 * Restores the numbers in `rounded` that `JSON.parse` could not keep exactly, from the original
 * `text`.
 */
export function restoreNumbers(rounded: unknown, text: string, exactness: Exactness): unknown {
  const isLost = (token: string): boolean => {
    const kind = typeof numberOf(token);
    return kind === 'bigint' || (kind === 'object' && exactness === 'numbers');
  };
  const mayBeLost =
    exactness === 'numbers'
      ? text.match(SUSPECT)?.some(found => isLost(found.slice(1).trim()))
      : /\d{16}/.test(text);
  if (!mayBeLost) return rounded;
  const quoted = text.replace(TOKEN, token =>
    token[0] !== '"' && isLost(token) ? `"${token}"` : token,
  );
  const merge = (plain: unknown, exact: unknown): unknown =>
    typeof plain === 'number' && typeof exact === 'string'
      ? numberOf(exact)
      : mapChildren(plain, (child, key) => merge(child, (exact as Record<string, unknown>)[key]));
  return merge(rounded, JSON.parse(quoted));
}

/** `value` as `JSON.parse` would have given it. */
export function roundNumbers(value: unknown): unknown {
  if (typeof value !== 'object' && typeof value !== 'bigint') return value;
  const isExact = typeof value === 'bigint' || value instanceof ExactNumber;
  return isExact ? Number(value) : mapChildren(value, roundNumbers);
}

/** `value` with only its bigints left exact. */
export function roundFractions(value: unknown): unknown {
  return value instanceof ExactNumber ? Number(value) : mapChildren(value, roundFractions);
}

/** `value` with the text of each number in the number's place. */
export function numbersAsText(value: unknown): unknown {
  const isNumber = ['number', 'bigint'].includes(typeof value) || value instanceof ExactNumber;
  return isNumber ? String(value) : mapChildren(value, numbersAsText);
}

/** JSON text in which a bigint or an exact number is a bare number. A file is written as `null`. */
export function stringifyExact(value: unknown): string {
  if (typeof value === 'bigint' || value instanceof ExactNumber) return String(value);
  if (Array.isArray(value)) return `[${value.map(stringifyExact).join()}]`;
  if (!isRecord(value)) return value instanceof Blob ? 'null' : JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}:${stringifyExact(item)}`);
  return `{${members.join()}}`;
}

export function mapChildren(
  value: unknown,
  map: (child: unknown, key: string | number) => unknown,
): unknown {
  if (Array.isArray(value)) return value.map(map);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, map(item, key)]));
}
