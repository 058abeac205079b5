// One entry seen through one shape: its snapshot, kept until a slot that it reads changes.
import { LoadError } from '../../core/http/load-errors';
import { redactError } from '../../core/http/redact';
import type { Instance } from '../../graphql/results/guard-class';
import { Originals } from '../../graphql/results/originals';
import { hiddenSlot } from '../../graphql/values/hidden-slot';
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
import type { FieldShape, ObjectShape, Position } from '../records/shapes';
import { cameTogether } from '../records/together';

/** Bits of a view's `status`. The first two pass from a view to those that hold it. */
export const MISSING = 1;
export const FAILED = 2;
export const GONE = 4;
const DIRTY = 8;

/** The entry that a snapshot was made from, which it need not show the key of. */
export const entryOf = hiddenSlot<Entry>();

export class View {
  /** The latest whole snapshot. It outlasts a time of being incomplete, so that it can come back. */
  snapshot: Instance | undefined = undefined;
  status = DIRTY;
  /** What the snapshot's properties were made from, if they do not show it themselves. */
  inputs: readonly unknown[] | undefined = undefined;
  /** Most views have one holder, which then needs no set. */
  parents: View | Set<View> | undefined = undefined;
  isWatched = false;
  /** The last collection that found it in use. */
  mark = 0;

  constructor(
    readonly entry: Entry,
    readonly shape: ObjectShape,
    public next: View | undefined,
  ) {}
}

export function firstView(entry: Entry): View | undefined {
  return entry.views as View | undefined;
}

export function viewOf(entry: Entry, shape: ObjectShape): View {
  for (let view = firstView(entry); view; view = view.next) if (view.shape === shape) return view;
  return (entry.views = new View(entry, shape, firstView(entry))) as View;
}

/** Marks a view and all that hold it as out of date. Their next reading links them again. */
export function soil(view: View, watched: Set<View>): void {
  if (view.isWatched) watched.add(view);
  view.status = DIRTY;
  const { parents } = view;
  view.parents = undefined;
  if (parents instanceof View) soil(parents, watched);
  else for (const parent of parents ?? []) soil(parent, watched);
}

/** Brings a view up to date. @throws LoadError if a transform or a constructor does. */
export function read(view: View): View {
  if (view.status === DIRTY) view.status = build(view);
  return view;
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
  const { parents } = view;
  const { view: parent } = reading;
  if (!parents) view.parents = parent;
  else if (parents instanceof Set) parents.add(parent);
  else if (parents !== parent) view.parents = new Set([parents, parent]);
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
