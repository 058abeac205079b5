// Makes a view's snapshot, from as much of the last one as still holds.
import { LoadError } from '../../core/http/load-errors';
import { redactError } from '../../core/http/redact';
import { Originals } from '../../graphql/results/originals';
import { jsonOf, mayBeNull } from '../records/coverage';
import {
  current,
  Entry,
  isGone,
  isList,
  jsonOfLeaf,
  Leaf,
  Unsure,
  type Value,
} from '../records/entry';
import type { FieldShape, Position } from '../records/shapes';
import { cameTogether } from '../records/together';
import { DIRTY, entryOf, FAILED, GONE, link, MISSING, type View, viewOf } from './view';

/** Brings a view up to date. @throws LoadError if a transform or a constructor does. */
export function read(view: View): View {
  if (view.status === DIRTY) view.status = patched(view) ? 0 : build(view);
  return view;
}

/** Swaps the changed snapshots in, which spares a long list a look at each of its rows. */
function patched(view: View): boolean {
  const { patches, snapshot: old, shape } = view;
  view.patches = undefined;
  if (!patches || view.inputs || shape.hasTransform) return false;
  const inputs = shape.fields.map(({ key }) => old![key]);
  for (const [inner, was] of patches) {
    link(inner, view);
    if (inner.entry.into || read(inner).status) return false;
    shape.fields.forEach(
      ({ position }, i) => position && (inputs[i] = swap(inputs[i], was, inner.snapshot)),
    );
  }
  if (shape.fields.some(({ key }, i) => inputs[i] !== old![key])) make(view, inputs);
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

/** What the values of one view have shown so far. */
interface Reading {
  readonly view: View;
  status: number;
}

function build(view: View): number {
  const { entry, shape, snapshot: old, inputs: before } = view;
  if (entry.goneAt) return GONE;
  const { fields } = shape;
  const reading: Reading = { view, status: cameTogether(entry, fields) ? 0 : MISSING };
  const inputs = new Array<unknown>(fields.length);
  let isSame = !!old;
  // It goes on past what is missing, so as to hear of changes to the rest.
  for (let i = 0; i < fields.length; i++) {
    const field = fields[i]!;
    const value = entry.values[field.slot];
    const was = before ? before[i] : old?.[field.key];
    let input: unknown;
    if (value === undefined) reading.status |= field.isOptional ? 0 : MISSING;
    else input = typeof value === 'object' && value ? convert(value, field, reading, was) : value;
    if (input === ABSENT) {
      if (field.slot === 'node' && isGone(entry)) return GONE;
      if (!mayBeNull(field.definition.type)) reading.status |= MISSING;
      input = null;
    }
    inputs[i] = input;
    isSame &&= input === was;
  }
  if (!isSame && !(reading.status & MISSING)) make(view, inputs);
  return reading.status;
}

function convert(value: Value, field: FieldShape, reading: Reading, was: unknown): unknown {
  if (value instanceof Entry) return child(current(value), field.position!, reading);
  if (value instanceof Leaf) return frozen(value.value);
  if (value instanceof Unsure) {
    if (value.why === 'failed') reading.status |= FAILED;
    return convert(value.value, field, reading, was);
  }
  if (!isList(value)) return value;
  const old = Array.isArray(was) ? (was as unknown[]) : undefined;
  const items = new Array<unknown>(value.length);
  let count = 0;
  let isSame = !!old;
  for (const one of value) {
    const item = convert(one, field, reading, old?.[count]);
    if (item === ABSENT) continue;
    isSame &&= item === old![count];
    items[count++] = item;
  }
  if (isSame && count === old!.length) return old;
  items.length = count;
  return Object.freeze(items);
}

function child(entry: Entry, position: Position, reading: Reading): unknown {
  const view = viewOf(entry, position.shapeFor(entry.type));
  link(view, reading.view);
  const { status, snapshot } = read(view);
  if (status === GONE) return ABSENT;
  reading.status |= status;
  return snapshot;
}

/** Constructs a snapshot: a copy of the old one would lack its class's private fields. */
function make(view: View, inputs: readonly unknown[]): void {
  const { entry, shape } = view;
  const { fields } = shape;
  const made = shape.make();
  const json = shape.hasTransform ? jsonOf(entry, fields) : undefined;
  let showsInputs = true;
  for (let i = 0; i < fields.length; i++) {
    const { key, slot, codec, transform, isOneWay } = fields[i]!;
    const input = inputs[i];
    if (input !== undefined) {
      let value = input;
      try {
        made[key] = transform ? (value = transform(copyOf(input), json!) as object) : input;
      } catch (thrown) {
        const cause = redactError(thrown, jsonOf(entry, fields));
        throw new LoadError(String(cause), [entry.type.name, key], { cause });
      }
      if (isOneWay)
        Originals.set(made, key, { value, source: codec ? jsonOfLeaf(entry.values[slot]) : input });
    }
    showsInputs &&= made[key] === input;
  }
  entryOf.set(made, entry);
  view.inputs = showsInputs ? undefined : inputs;
  view.snapshot = Object.freeze(made);
}

/** A transform may sort its list in place, as it can outside a store. */
function copyOf(input: unknown): unknown {
  return Array.isArray(input) ? input.map(copyOf) : input;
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
