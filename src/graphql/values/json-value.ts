import { hiddenStateOf, hidesState } from '../../core/http/hidden-state';
import type { Path } from '../../core/http/value-path';
import { checkDepth } from '../registry/selection-errors';
import { withoutUndefined } from './emptied';
import { ExactNumber } from './exact-number';
import { Placeholder } from './placeholder';
import { refuseValue } from './refusal';
import { shapeOf } from './shape';
import { roundedMembers, wireText } from './wire-forms';

/** Called for each value that plain JSON cannot hold. Its result replaces the value. */
export type OnSpecial = (value: bigint | ExactNumber | Blob | Placeholder, path: Path) => unknown;

/** A copy of `value` as JSON. What `JSON.stringify` would drop or garble is refused. */
export function toJson(
  value: unknown,
  path: Path,
  maxDepth: number,
  onSpecial: OnSpecial = special => special,
): unknown {
  const copy = (item: unknown, at: Path, depth: number): unknown => {
    if (item == null) return null;
    if (typeof item === 'string' || typeof item === 'boolean' || Number.isFinite(item)) return item;
    if (typeof item === 'bigint' || [ExactNumber, Placeholder, Blob].some(c => item instanceof c)) {
      return onSpecial(item as bigint, at);
    }
    checkDepth('input', depth, maxDepth, at);
    const rounded = typeof item === 'object' ? roundedMembers.get(item) : undefined;
    const member = (x: unknown, key: string | number): unknown => {
      const exact = rounded?.get(String(key));
      return copy(exact && Number(exact) === x ? exact : x, [...at, key], depth + 1);
    };
    if (Array.isArray(item)) return Array.from(item, member);
    const { toJSON } = item as { toJSON?: unknown };
    const json: unknown =
      typeof toJSON === 'function' ? (wireText(item) ?? toJSON.call(item)) : undefined;
    // An invalid Date turns into null.
    if (json != null) return copy(json, at, depth + 1);
    if (!isRecord(item)) {
      // Keys inside a JSON scalar are user data, so the error's path stops before them.
      refuseValue(`Expected a JSON value, got ${describeValue(item)}`, path);
    }
    if (hidesState(item) && !shapeOf(item)) {
      refuseValue(
        hiddenStateOf(item),
        path,
        ' Give it a toJSON method, or its scalar a class with "dump".',
      );
    }
    return withoutUndefined(Object.entries(item), member);
  };
  return copy(value, path, 1);
}

/** Whether `value` is an ordinary object, and not an array, a `Date`, a `Map` or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function sameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof ExactNumber) return b instanceof ExactNumber && a.text === b.text;
  const comparable = Array.isArray(a) ? Array.isArray(b) : isRecord(a) && isRecord(b);
  if (!comparable) return false;
  const [one, other] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  const keys = Object.keys(one);
  return (
    keys.length === Object.keys(other).length &&
    keys.every(key => Object.hasOwn(other, key) && sameJson(one[key], other[key]))
  );
}

/** Describes a value's type for an error message, without revealing the value. */
export function describeValue(value: unknown): string {
  if (value == null) return value === null ? 'null' : 'nothing';
  if (typeof value === 'number') {
    if (Number.isInteger(value)) return 'an integer';
    return Number.isFinite(value) ? 'a fraction' : String(value);
  }
  if (Array.isArray(value)) return 'a list';
  if (isRecord(value)) return 'an object';
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  return `a ${typeof value === 'object' ? tag : typeof value}`;
}
