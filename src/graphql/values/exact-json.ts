// JSON with integers past 2^53, which `JSON.parse` rounds and `JSON.stringify` cannot write.
import { isRecord } from './json-value';

// Strings and whole numbers are matched too, so that digits inside them are passed over.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** `rounded`, which was parsed from `text`, with a bigint for each integer that lost digits. */
export function restoreIntegers(rounded: unknown, text: string): unknown {
  if (!/\d{16}/.test(text)) return rounded;
  const quoted = text.replace(TOKEN, token =>
    /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(+token) ? `"${token}"` : token,
  );
  const merge = (plain: unknown, exact: unknown): unknown =>
    typeof plain === 'number' && typeof exact === 'string'
      ? BigInt(exact)
      : mapChildren(plain, (child, key) => merge(child, (exact as Record<string, unknown>)[key]));
  return merge(rounded, JSON.parse(quoted));
}

/** `value` as `JSON.parse` would have given it. */
export function roundIntegers(value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : mapChildren(value, roundIntegers);
}

/** JSON text in which a bigint is a bare number. A file is written as `null`. */
export function stringifyExact(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map(stringifyExact).join()}]`;
  if (!isRecord(value)) return value instanceof Blob ? 'null' : JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}:${stringifyExact(item)}`);
  return `{${members.join()}}`;
}

function mapChildren(
  value: unknown,
  map: (child: unknown, key: string | number) => unknown,
): unknown {
  if (Array.isArray(value)) return value.map(map);
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, map(item, key)]));
}
