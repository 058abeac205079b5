import type { TypeRef } from '../../graphql/registry/introspection';
import { nullable, printType } from '../../graphql/registry/type-ref';
import { unfit } from '../../graphql/values/built-in-scalars';
import { mapChildren, roundNumbers } from '../../graphql/values/exact-json';
import type { Codec } from '../../graphql/values/leaf-codec';
import { Leaf, type Value } from './record';

function load(json: unknown, ref: TypeRef, codec: Codec): unknown {
  const present = nullable(ref);
  if (json === null) return present === ref ? null : unfit(printType(ref), json);
  const { ofType } = present;
  if (!ofType) return codec.load!(json);
  return Array.isArray(json) ? loadItems(json, ofType, codec) : unfit(printType(ref), json);
}

function loadItems(json: readonly unknown[], ref: TypeRef, codec: Codec): unknown[] {
  return json.map(item => load(item, ref, codec));
}

/** A leaf field's value. `isExact` says whether `raw` may hold exact numbers. */
export function toLeaf(raw: unknown, ref: TypeRef, codec: Codec, isExact: boolean): Value {
  const json = isExact && typeof raw !== 'string' ? (codec.fromExact ?? roundNumbers)(raw) : raw;
  const value = load(json, ref, codec);
  const isScalar = value === null || (typeof value !== 'object' && typeof value !== 'bigint');
  return isScalar && value === json ? (value as Value) : new Leaf(json, value);
}

export function copyOf(json: unknown): unknown {
  return mapChildren(json, copyOf);
}

/**
 * A copy of a leaf's value for a mutable instance, so that changing it affects no other instance.
 */
export function ownValue(leaf: Leaf, ref: TypeRef, codec: Codec): unknown {
  const { json, value } = leaf;
  leaf.value = undefined;
  return value !== undefined && typeof json !== 'object' ? value : load(copyOf(json), ref, codec);
}

/** Converts a loaded value back to JSON, with `convert` for each item in any lists. */
export function toLeafJson(
  value: unknown,
  ref: TypeRef,
  convert: (value: unknown) => unknown,
): unknown {
  const { ofType } = nullable(ref);
  if (value == null) return null;
  if (!ofType) return convert(value);
  return Array.isArray(value)
    ? value.map(item => toLeafJson(item, ofType, convert))
    : unfit(printType(ref), value);
}
