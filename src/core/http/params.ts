import { type InterfaceTyped, type TextValue, entriesOf, textOf } from './value-text';

/** The value of a query parameter. A list repeats the name; `null` and `undefined` omit it. */
export type ParamValue =
  string | number | boolean | null | undefined | readonly (string | number | boolean)[];

/** Query parameters by name. */
export type Params = Readonly<Record<string, ParamValue>>;

/**
 * Query parameters as a record or as pairs, which covers `URLSearchParams` and `Map`. A `Date` is
 * sent as ISO text.
 */
export type ParamsLike =
  | Readonly<Record<string, TextValue | readonly TextValue[] | null | undefined>>
  | Iterable<readonly [string, TextValue | readonly TextValue[] | null | undefined]>
  | InterfaceTyped;

type Entry = readonly [string, ParamValue];

// A record cannot hold the order of `a=1&b=2&a=3`, by which some servers group values.
const orders = /* @__PURE__ */ new WeakMap<object, Entry[]>();

/** The parameters in the order in which they are sent. */
export function inOrder(params: Params): Entry[] {
  return orders.get(params) ?? Object.entries(params);
}

function checked([name, value]: readonly [string, unknown]): Entry {
  const plain = (item: unknown): string | number | boolean =>
    typeof item === 'number' || typeof item === 'boolean'
      ? item
      : textOf(item, `Parameter "${name}"`);
  return [name, value == null ? value : Array.isArray(value) ? value.map(plain) : plain(value)];
}

/** `given` as a frozen record of plain values, set over those of `base`. */
export function toParams(given: ParamsLike, base: Params = {}): Params {
  const entries = (orders.get(given) ?? entriesOf(given, 'params')).map(checked);
  const named = new Map<string, ParamValue>();
  for (const [name, value] of entries) {
    named.set(name, named.has(name) ? [named.get(name) ?? [], value ?? []].flat() : value);
  }
  const params = Object.freeze({ ...base, ...Object.fromEntries(named) });
  if (Symbol.iterator in given || orders.has(given) || orders.has(base)) {
    orders.set(params, [...inOrder(base).filter(([name]) => !named.has(name)), ...entries]);
  }
  return params;
}
