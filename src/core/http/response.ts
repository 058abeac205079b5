import { decodeBytes } from '../../platform';
import { HttpError, UsageError } from './errors';
import { type HeadersLike, HttpHeaders, toHeaders } from './headers';
import { inspect } from './inspect';
import { jsonFault } from './json-fault';
import type { HttpRequest } from './request';

function decode(bytes: Uint8Array, contentType = ''): string {
  // A byte-order mark outranks the declared charset (WHATWG Encoding, "decode").
  const [first, second, third] = bytes;
  let charset = /;\s*charset="?([\w:.-]+)/i.exec(contentType)?.[1];
  if (first === 0xef && second === 0xbb && third === 0xbf) charset = 'utf-8';
  if (first === 0xff && second === 0xfe) charset = 'utf-16le';
  if (first === 0xfe && second === 0xff) charset = 'utf-16be';
  try {
    return decodeBytes(bytes, charset);
  } catch {
    // Servers declare charsets that do not exist, and mostly mean UTF-8.
    return decodeBytes(bytes);
  }
}

/** The parts that `HttpResponse.replace` can swap. */
export interface ResponseChanges {
  readonly status?: number;
  readonly content?: string | Uint8Array;
  readonly headers?: HeadersLike;
}

/**
 * An immutable HTTP response, read in full. Logging one shows no header value or body.
 *
 * @example
 * ```ts
 * new HttpResponse(200, '{"id":1}', { 'Content-Type': 'application/json' }).json();
 * ```
 */
export class HttpResponse {
  declare readonly status: number;
  /** The body, decompressed. A string given to the constructor is held as UTF-8. */
  declare readonly content: Uint8Array;
  declare readonly headers: HttpHeaders;
  readonly #request: HttpRequest | undefined;

  constructor(
    status: number,
    content: string | Uint8Array = '',
    headers?: HeadersLike,
    request?: HttpRequest,
  ) {
    if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
      throw new UsageError("A response's content must be a string or bytes");
    }
    this.status = status;
    this.content = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    this.headers = toHeaders(headers);
    this.#request = request;
    Object.freeze(this);
  }

  /** The request as it was finally sent, credentials included. Missing if made by hand. */
  get request(): HttpRequest | undefined {
    return this.#request;
  }

  /** The full URL that answered. Missing if made by hand. */
  get url(): string | undefined {
    return this.#request?.href;
  }

  /** The body as text, by its byte-order mark, else its declared charset, else as UTF-8. */
  text(): string {
    return decode(this.content, this.headers.get('content-type'));
  }

  /**
   * The body parsed as JSON. `T` is not checked.
   *
   * @throws HttpError if the body is not JSON.
   */
  json<T = unknown>(): T {
    const text = this.text();
    try {
      return JSON.parse(text) as T;
    } catch {
      // The SyntaxError is dropped because it quotes the body.
      const { length } = this.content;
      const type = this.headers.get('content-type')?.split(';')[0] ?? 'no content type';
      const problem = `the body is not JSON (${length} bytes, ${type}) ${jsonFault(text)}`;
      throw new HttpError(this.#request, this, problem);
    }
  }

  /**
   * A copy with the given parts replaced. If only the content is given, `Content-Length` is
   * dropped, and for a string the charset becomes UTF-8.
   */
  replace({ status = this.status, content, headers }: ResponseChanges): HttpResponse {
    headers ??= new HttpHeaders(
      {
        ...(content !== undefined && { 'content-length': null }),
        ...(typeof content === 'string' && {
          'content-type': this.headers.get('content-type')?.replace(/(charset=)[^;]*/i, '$1utf-8'),
        }),
      },
      this.headers,
    );
    return new HttpResponse(status, content ?? this.content, headers, this.#request);
  }

  /** The status, and the method, origin and path that it answers, which are safe to log. */
  toString(): string {
    return `HTTP ${this.status}${this.#request ? ` from ${this.#request}` : ''}`;
  }

  /** The parts that are safe to log. */
  toJSON(): { status: number; headers: string[]; bytes: number } {
    return { status: this.status, headers: this.headers.toJSON(), bytes: this.content.length };
  }

  [inspect](): unknown {
    return this.toJSON();
  }
}
