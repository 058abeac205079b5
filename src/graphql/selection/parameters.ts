// The values that the function of a class with parameters is called with.
import { DEFAULT_MAX_DEPTH } from '../registry/schema-options';
import { checkDepth } from '../registry/selection-errors';

/** Stands for values that are not known. It can be read, called, spread and computed with. */
export const ANY_VALUE: object = /* @__PURE__ */ new Proxy(() => ANY_VALUE, {
  get(self, key): unknown {
    if (key === Symbol.toPrimitive) return () => 0;
    if (key === Symbol.toStringTag) return 'Object';
    return typeof key === 'string' || key === Symbol.iterator ? self() : undefined;
  },
});

/**
 * Copies what `$with` was given, so that the caller may change it later, and makes a key that only
 * equal values share. A value that cannot be copied, such as a file or a placeholder, is kept as it
 * is, and then there is no key.
 */
export function copyValues(given: object): { values: object; key?: string } {
  const parts: unknown[] = [];
  let isComparable = true;
  const copy = (value: unknown, depth: number): unknown => {
    checkDepth('input', depth, DEFAULT_MAX_DEPTH, ['$with']);
    const inner = (item: unknown): unknown => copy(item, depth + 1);
    const tag = Object.prototype.toString.call(value);
    parts.push(tag);
    if (Object(value) !== value) parts.push(String(value));
    else if (Array.isArray(value)) {
      parts.push(value.length);
      return Array.from(value, inner);
    } else if (value instanceof Set) return new Set(inner([...value]) as unknown[]);
    else if (Object.getPrototypeOf(value) === Date.prototype)
      return new Date(inner(+value!) as number);
    else if (isPlain(value as object)) {
      parts.push(Object.keys(value!));
      return Object.fromEntries(Object.entries(value!).map(([key, item]) => [key, inner(item)]));
    } else isComparable = false;
    return value;
  };
  const values = copy(given, 1) as object;
  return { values, key: isComparable ? JSON.stringify(parts) : undefined };
}

function isPlain(value: object): boolean {
  // The `$` of a prepared operation looks like an empty object, but returns a value for any key.
  const hasEveryKey = (value as Record<symbol, unknown>)[Symbol.toStringTag];
  return !hasEveryKey && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);
}
