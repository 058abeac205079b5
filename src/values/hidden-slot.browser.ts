import type { HiddenSlot } from './hidden-slot';

/** A page loads few results, so the smaller code is worth more than the faster. */
export function hiddenSlot<Value>(): HiddenSlot<Value> {
  return new WeakMap<object, Value>();
}
