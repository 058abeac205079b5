import { inspect } from './inspect';
import { type InterfaceTyped, type TextValue, entriesOf, textOf } from './value-text';

/** A header's value. A list repeats the header; `null` and `undefined` remove it. */
export type HeaderValue = TextValue | readonly TextValue[] | null | undefined;

/** Headers as a record or as pairs, which covers `HttpHeaders`, `Headers` and `Map`. */
export type HeadersLike =
  Readonly<Record<string, HeaderValue>> | Iterable<readonly [string, HeaderValue]> | InterfaceTyped;

// These take an HTTP date (RFC 9110 5.6.7). Any other gets ISO text, which keeps the milliseconds.
const DATED = /^(date|expires|last-modified|retry-after|if-(range|.+-since))$/;

function textsOf(name: string, value: unknown): string[] {
  return [value ?? []].flat().map(item => textOf(item ?? '', `Header "${name}"`, DATED.test(name)));
}

/** Immutable, case-insensitive headers. Logging them shows the names only. */
export class HttpHeaders implements Iterable<[string, string]> {
  readonly #values: Map<string, readonly string[]>;

  /** @param defaults Headers to keep wherever `headers` does not name them. */
  constructor(headers?: HeadersLike, defaults?: HttpHeaders) {
    const given = new Map<string, readonly string[]>();
    for (const [name, value] of entriesOf(headers ?? {}, 'Headers')) {
      const key = name.toLowerCase();
      const earlier = given.get(key);
      // `concat` is slow, and nearly every header is one string.
      const isPlain = !earlier && typeof value === 'string';
      given.set(key, isPlain ? [value] : (earlier ?? []).concat(textsOf(key, value)));
    }
    this.#values = defaults ? new Map(defaults.#values) : given;
    for (const [key, values] of given) {
      if (values.length) this.#values.set(key, values);
      else this.#values.delete(key);
    }
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** The header's value, with repeats joined by a comma (RFC 9110 5.3). */
  get(name: string): string | undefined {
    return this.#values.get(name.toLowerCase())?.join(', ');
  }

  /** Whether the header is present. */
  has(name: string): boolean {
    return this.#values.has(name.toLowerCase());
  }

  /** Each `Set-Cookie` apart, as it is the one header that cannot be joined. */
  getSetCookie(): string[] {
    return this.#values.get('set-cookie')?.slice() ?? [];
  }

  /** Lower-case names with their values. */
  *[Symbol.iterator](): Generator<[string, string], void, undefined> {
    for (const [name, values] of this.#values) yield [name, values.join(', ')];
  }

  /** The names, with no values. */
  toJSON(): string[] {
    return [...this.#values.keys()];
  }

  [inspect](): unknown {
    return this.toJSON();
  }
}

/** `headers` as `HttpHeaders`, copied only if need be. */
export function toHeaders(headers?: HeadersLike): HttpHeaders {
  return headers instanceof HttpHeaders ? headers : new HttpHeaders(headers);
}
