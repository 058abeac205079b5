// How the values of parameters, headers and paths become text.
import { UsageError } from './errors';

/** A value that has one plain form as text. */
export type TextValue = string | number | bigint | boolean | Date | URL;

/**
 * Accepts an object whose type is an interface, which TypeScript does not assign to a `Record`. Its
 * values are checked at run time. Those of a literal are still checked by the compiler.
 */
export type InterfaceTyped = object & {
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.toStringTag]?: never;
  readonly [Symbol.toPrimitive]?: never;
  readonly [Symbol.hasInstance]?: never;
};

/** The built-in kind of `value`, such as `Map`. Unlike `instanceof`, it holds across realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** `value` as text. `place` names it in the error for one that has no text of its own. */
export function textOf(value: unknown, place: string, isHttpDate?: boolean): string {
  if (typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(item => textOf(item ?? '', place)).join();
  const tag = tagOf(value);
  // An object with no prototype cannot be converted at all.
  const converts = !/^(Undefined|Symbol)$|Function$/.test(tag) && Object(value).toString;
  const text = converts ? String(value) : '[object ';
  if (text.startsWith('[object ')) {
    throw new UsageError(`${place} has no form as text (${tag}). Turn it into a string`);
  }
  const date = value as Date;
  // A subclass of Date may have chosen its own form.
  if (tag !== 'Date' || text !== Date.prototype.toString.call(date)) return text;
  if (isNaN(+date)) throw new UsageError(`${place} is an invalid Date`);
  return isHttpDate ? date.toUTCString() : date.toISOString();
}

/** The entries of a record, or of anything that iterates over pairs. */
export function entriesOf(given: unknown, what: string): (readonly [string, unknown])[] {
  if (typeof given === 'object' && given) {
    if (Symbol.iterator in given) {
      const pairs = [...(given as Iterable<[string, unknown]>)];
      if (pairs.every(pair => Array.isArray(pair) && pair.length < 3)) {
        return pairs.map(pair =>
          typeof pair[0] === 'string' ? pair : [textOf(pair[0], `A name in ${what}`), pair[1]],
        );
      }
    } else if (tagOf(given) === 'Object' || Object.keys(given).length) return Object.entries(given);
  }
  throw new UsageError(`${what} must be a record or pairs`);
}
