import { describeValue } from './json-value';
import type { Codec } from './leaf-codec';

/** Thrown by the built-in conversions, whose messages never hold a value. */
export class Unfit extends Error {}

export function unfit(expected: string, value: unknown): never {
  throw new Unfit(`Expected ${expected}, got ${describeValue(value)}`);
}

function string(value: unknown): unknown {
  return typeof value === 'string' ? value : unfit('a String', value);
}

function boolean(value: unknown): unknown {
  return typeof value === 'boolean' ? value : unfit('a Boolean', value);
}

function float(value: unknown): unknown {
  return Number.isFinite(value) ? value : unfit('a Float', value);
}

function dumpInt(value: unknown): unknown {
  if (!Number.isInteger(value)) unfit('an Int', value);
  if (((value as number) | 0) === value) return value;
  throw new Unfit('Expected an Int, got an integer that does not fit in 32 bits');
}

// Some servers exceed 32 bits in an Int, with ids and byte counts. Any safe integer is accepted.
function loadInt(value: unknown): unknown {
  return Number.isSafeInteger(value) ? value : unfit('an Int', value);
}

function id(value: unknown): unknown {
  if (typeof value === 'string') return value;
  if (Number.isSafeInteger(value) || typeof value === 'bigint') return String(value);
  if (Number.isInteger(value)) throw new Unfit('Expected an ID, got an integer that lost digits');
  return unfit('an ID (a string or an integer)', value);
}

export const BUILT_IN_SCALARS: ReadonlyMap<string, Codec> = new Map<string, Codec>([
  ['String', { load: string, dump: string, keepsStrings: true }],
  ['Boolean', { load: boolean, dump: boolean }],
  ['Float', { load: float, dump: float }],
  ['Int', { load: loadInt, dump: dumpInt }],
  ['ID', { load: id, dump: id, keepsStrings: true }],
]);
