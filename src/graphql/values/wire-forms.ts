// Remembers the text that a value was loaded from, such as a `Date`'s microseconds, in a hidden
// slot. As long as the value is unchanged, it is sent back exactly as it came.
import type { ExactNumber } from './exact-number';
import { hiddenSlot } from './hidden-slot';

interface WireText {
  readonly text: string;
  /** The value's time or `href` when it was loaded. */
  readonly state: unknown;
  /** What it was loaded as, since another kind of scalar may read the text another way. */
  readonly kind: string;
}

const texts = /* @__PURE__ */ hiddenSlot<WireText>();

/** For each object or list in a loaded JSON value, its members that were rounded, by key. */
export const roundedMembers = /* @__PURE__ */ hiddenSlot<ReadonlyMap<string, ExactNumber>>();

function stateOf(value: object): unknown {
  return (value as Partial<Date>).getTime?.() ?? (value as URL).href;
}

/** Makes `value` remember the text that it was loaded from, and returns it. */
export function remember<T extends Date | URL>(value: T, text: string, kind: string): T {
  texts.set(value, { text, state: stateOf(value), kind });
  return value;
}

/** The text that `value` came from, if it has not changed since, and was loaded as `kind`. */
export function wireText(value: unknown, kind?: string): string | undefined {
  const known = typeof value === 'object' && value ? texts.get(value) : undefined;
  const fits = known && (kind ?? known.kind) === known.kind;
  return fits && known.state === stateOf(value as object) ? known.text : undefined;
}
