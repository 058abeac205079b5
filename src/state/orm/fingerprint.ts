// A fingerprint is a copy of what a value holds, made only to be compared later. That shows an edit
// even where the property still has the same object, as after `due.setDate(1)` or `tags.push('x')`.
import type { Codec } from '../../graphql/values/leaf-codec';
import { rawOf } from '../../graphql/values/raw-of';
import { shapeOf } from '../../graphql/values/shape';
import { ObjectRecord, resolve } from '../records/record';
import { managedOf } from './managed';

/** A primitive, an object that counts by its identity, or a list of fingerprints. */
export type Fingerprint = unknown;

/** @param dump The scalar's conversion to JSON, for a value whose state is private. */
export function fingerprintOf(
  value: unknown,
  dump?: Codec['store'],
  outer?: object[],
): Fingerprint {
  if (typeof value !== 'object' || !value) return value;
  const object = rawOf(value);
  if (shapeOf(object)) {
    // A link to another entity is the same link whichever of its instances it holds.
    const record = managedOf.get(object)?.record;
    return record?.identity === 'key' ? record : object;
  }
  if (object instanceof Date) return ['Date', object.getTime()];
  if (outer?.includes(object)) return 'cycle';
  const inner = (item: unknown, by?: Codec['store']): Fingerprint =>
    fingerprintOf(item, by, [...(outer ?? []), object]);
  if (Array.isArray(object)) return ['list', ...object.map(item => inner(item, dump))];
  if (object instanceof Map || object instanceof Set) return ['entries', inner([...object])];
  const prototype: unknown = Object.getPrototypeOf(object);
  const isPlain = !prototype || !Object.getPrototypeOf(prototype);
  const json = isPlain ? object : jsonOf(object, dump);
  if (json !== object) return ['json', inner(json)];
  const entries = Object.entries(object).filter(([, item]) => item !== undefined);
  if (!isPlain && !entries.length) return object;
  entries.sort(([a], [b]) => (a < b ? -1 : 1));
  return ['object', ...entries.flatMap(([key, item]) => [key, inner(item)])];
}

/** The object as JSON, or the object itself if it has none or if converting it throws. */
function jsonOf(object: { toJSON?: () => unknown }, dump?: Codec['store']): unknown {
  try {
    const dumped = dump ? dump(object) : object;
    return dumped === object && object.toJSON ? object.toJSON() : dumped;
  } catch {
    return object;
  }
}

export function isSame(a: Fingerprint, b: Fingerprint): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (a instanceof ObjectRecord) return b instanceof ObjectRecord && resolve(a) === resolve(b);
  return (
    Array.isArray(a) &&
    Array.isArray(b) &&
    a.length === b.length &&
    a.every((x, i) => isSame(x, b[i]))
  );
}
