// Builds a memo's snapshot, and reuses every part of the previous one that has not changed.
import { assignFrom } from '../../records/assign-record';
import { mayBeNull } from '../../records/coverage';
import { isStale, isTrusted } from '../../records/order';
import { DELETED, isGone, isList, Leaf, ObjectRecord, resolve } from '../../records/record';
import type { Value, ValueReader } from '../../records/record';
import type { FieldShape } from '../../records/shapes';
import { cameTogether } from '../../records/together';
import { DIRTY, FAILED, GONE, link, type Memo, memoOf, MISSING, recordOf, UNTRUSTED } from './memo';

/** Brings a memo up to date. @throws LoadError if a transform or a constructor throws. */
export function read(memo: Memo, valuesOf: ValueReader): Memo {
  if (memo.status === DIRTY) memo.status = patched(memo, valuesOf) ? 0 : build(memo, valuesOf);
  return memo;
}

/**
 * A fast path that swaps in only the changed child snapshots, without reading every row of a long
 * list.
 */
function patched(memo: Memo, valuesOf: ValueReader): boolean {
  const { patches, snapshot: old, shape } = memo;
  memo.patches = undefined;
  if (!patches || memo.inputs || shape.hasTransform) return false;
  const inputs = shape.fields.map(({ key }) => old![key]);
  for (const [inner, was] of patches) {
    link(inner, memo);
    if (inner.record.mergedInto || read(inner, valuesOf).status) return false;
    shape.fields.forEach(
      ({ position }, i) => position && (inputs[i] = swap(inputs[i], was, inner.snapshot)),
    );
  }
  if (shape.fields.some(({ key }, i) => inputs[i] !== old![key])) make(memo, inputs, valuesOf);
  return true;
}

function swap(input: unknown, was: unknown, now: unknown): unknown {
  if (!Array.isArray(input)) return input === was ? now : input;
  const list = input as unknown[];
  if (was === now) return list;
  if (Array.isArray(list.find(item => item !== null))) {
    const rows = list.map(row => swap(row, was, now));
    return rows.some((row, i) => row !== list[i]) ? Object.freeze(rows) : list;
  }
  let at = list.indexOf(was);
  if (at < 0) return list;
  const copy = [...list];
  for (; at >= 0; at = copy.indexOf(was, at + 1)) copy[at] = now;
  return Object.freeze(copy);
}

/** Stands for an object that no longer exists. */
const ABSENT = Symbol();

/** One memo as it is being built. */
interface Reading {
  readonly memo: Memo;
  readonly valuesOf: ValueReader;
  status: number;
}

function build(memo: Memo, valuesOf: ValueReader): number {
  const { record, shape, snapshot: old, inputs: before } = memo;
  const { stamps } = record;
  const values = valuesOf(record);
  const existence = record.identity === 'none' ? undefined : stamps?.[DELETED];
  const reading: Reading = {
    memo,
    valuesOf,
    status: existence && isStale(existence) ? UNTRUSTED : 0,
  };
  if (values[DELETED]) return GONE | reading.status;
  const { fields } = shape;
  if (!cameTogether(record, fields)) reading.status |= MISSING;
  const inputs = new Array<unknown>(fields.length);
  let isSame = !!old;
  // Continue past a missing field, so that the other children are linked and report their changes.
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i]!;
    const value = values[field.fieldKey];
    const stamp = stamps?.[field.fieldKey];
    const was = before ? before[i] : old?.[field.key];
    if (stamp && !isTrusted(stamp))
      reading.status |= UNTRUSTED | (stamp.gap === 'failed' ? FAILED : 0);
    let input: unknown;
    if (value === undefined) reading.status |= field.isOptional ? UNTRUSTED : MISSING;
    else input = typeof value === 'object' && value ? convert(value, field, reading, was) : value;
    if (input === ABSENT) {
      if (field.fieldKey === 'node' && isGone(record, valuesOf))
        return GONE | (reading.status & UNTRUSTED);
      if (!mayBeNull(field.definition.type)) reading.status |= MISSING;
      input = null;
    }
    inputs[i] = input;
    isSame &&= input === was;
  }
  if (!isSame && !(reading.status & MISSING)) make(memo, inputs, valuesOf);
  return reading.status;
}

function convert(value: Value, field: FieldShape, reading: Reading, was: unknown): unknown {
  if (value instanceof ObjectRecord) {
    const memo = memoOf(resolve(value), field.position!.shapeFor(value.type));
    link(memo, reading.memo);
    const { status, snapshot } = read(memo, reading.valuesOf);
    reading.status |= status & ~GONE;
    return status & GONE ? ABSENT : snapshot;
  }
  if (value instanceof Leaf) return frozen(value.value);
  if (!isList(value)) return value;
  const old = Array.isArray(was) ? (was as unknown[]) : undefined;
  const items = new Array<unknown>(value.length);
  let count = 0;
  let isSame = !!old;
  for (let i = 0; i < value.length; i++) {
    const one = value[i]!;
    const item = convert(one, field, reading, isList(one) ? old?.[count] : undefined);
    if (item === ABSENT) continue;
    isSame &&= item === old![count];
    items[count++] = item;
  }
  if (isSame && count === old!.length) return old;
  items.length = count;
  return Object.freeze(items);
}

/** Constructs a snapshot: a copy of the old one would lack its class's private fields. */
function make(memo: Memo, inputs: readonly unknown[], valuesOf: ValueReader): void {
  const { record, shape } = memo;
  const { fields } = shape;
  const made = shape.make();
  let showsInputs = true;
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i]!;
    const input = inputs[i];
    if (input !== undefined && field.isPlain) made[field.key] = input;
    else if (input !== undefined) assignFrom(record, valuesOf, made, fields, field, input);
    showsInputs &&= made[field.key] === input;
  }
  recordOf.set(made, record);
  memo.inputs = showsInputs ? undefined : inputs;
  memo.snapshot = Object.freeze(made);
}

/** Freezes lists and plain objects, at any depth. An instance, such as a `Date`, is left alone. */
function frozen(value: unknown): unknown {
  if (typeof value !== 'object' || !value || value instanceof Date || Object.isFrozen(value))
    return value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (!Array.isArray(value) && prototype && Object.getPrototypeOf(prototype)) return value;
  for (const member of Object.values(Object.freeze(value))) frozen(member);
  return value;
}
