// The values that an entity's last write sent, if its reply was lost. A server may save a value in
// another form, such as trimmed, which looks just like a change by somebody else. That is reported
// as a conflict, and this map lets the message name both possible causes.
import type { Property, Sending, Tracker } from './tracker';

export const lostWrites = new WeakMap<Tracker, readonly (readonly [...Property, Sending])[]>();

/** Whether a lost write has sent this property, and no reply has shown that value since. */
export function wasSentByLostWrite(entity: Tracker, key: string): boolean {
  const properties = entity.withParts(key);
  return (lostWrites.get(entity) ?? []).some(
    ([tracker, name, { sent }]) =>
      !tracker.isBase(name, sent) && properties.some(([a, b]) => a === tracker && b === name),
  );
}
