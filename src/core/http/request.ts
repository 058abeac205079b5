import { UsageError } from './errors';
import { type HeadersLike, HttpHeaders, toHeaders } from './headers';
import { inspect } from './inspect';
import { jsonBody } from './json-body';
import { type Params, type ParamsLike, toParams } from './params';
import { type OptionNames, warnOfUnknownOptions } from './unknown-options';
import { addParams, joinUrl, redactUrl } from './url';

/** A request's body. */
export type RequestContent = string | Uint8Array | FormData | undefined;

/** What a request tells the executor about itself. Hints are never sent. */
export interface RequestHints {
  /** Whether the request is safe to repeat, whatever its method says. */
  readonly idempotent?: boolean;
  /** Stands in for the executor's `url` when it has none. */
  readonly defaultUrl?: string;
  /** The GraphQL operation that the request carries. */
  readonly graphql?: {
    readonly kind: 'query' | 'mutation' | 'subscription';
    readonly name?: string;
  };
  /**
   * The number of this try, from 1. `retry` sets it, and does not retry a request that already has
   * it.
   */
  readonly attempt?: number;
  /** Milliseconds to wait before sending. */
  readonly delay?: number;
  /** @internal Set when the executor's queue has been paused for this `delay` already. */
  readonly isPaused?: boolean;
  /** @internal A value from whoever runs the query, to be found again on the response's request. */
  readonly tag?: unknown;
  /** @internal The executor's option `mask`, for the errors that are made of the reply. */
  readonly mask?: readonly string[];
  /** @internal Starts the span of this exchange, when it reaches the client. */
  readonly trace?: unknown;
  /**
   * @internal The headers that only identify the request's span, and so cannot change the reply.
   */
  readonly spanHeaders?: readonly string[];
  /** @internal Set if a lost reply must be reported, even where `retry` allows unsafe requests. */
  readonly isSentOnce?: boolean;
  /** @internal Set when a 301 or 302 turned a POST into this GET. */
  readonly lostBody?: boolean;
  /** @internal Set while the request that opens a stream or a socket passes through a wrapper. */
  readonly opens?: boolean;
}

/** The parts of a request besides its method and URL. */
export interface RequestOptions {
  readonly params?: ParamsLike;
  readonly headers?: HeadersLike;
  readonly content?: RequestContent | URLSearchParams;
  /** A value to send as JSON, in place of `content`. It sets a default `Content-Type`. */
  readonly json?: unknown;
  readonly hints?: RequestHints;
}

const OPTION_NAMES: OptionNames<RequestOptions> = {
  params: true,
  headers: true,
  content: true,
  json: true,
  hints: true,
};

/** The parts that `HttpRequest.replace` can swap. */
export interface RequestChanges extends RequestOptions {
  readonly method?: string;
  readonly url?: string;
}

const NO_PARAMS: Params = /* @__PURE__ */ Object.freeze({});

// Headers are immutable, and each copy of a request would check them again.
const checked = /* @__PURE__ */ new WeakSet<HttpHeaders>();

function checkHeaders(headers: HttpHeaders): void {
  if (checked.has(headers)) return;
  for (const [name, value] of headers) {
    // A bad name is not quoted: it may be a whole "Authorization: …" line.
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw new UsageError('A header name is not valid');
    if (/[^\t -~\x80-\xff]/.test(value)) {
      throw new UsageError(`Header "${name}" holds a line break or other forbidden character`);
    }
  }
  checked.add(headers);
}

function checkContent(content: unknown): void {
  if (content === undefined || typeof content === 'string' || ArrayBuffer.isView(content)) return;
  // undici's FormData is not an instance of the global one, and React Native's has no tag.
  const tag = (content as Record<symbol, unknown>)[Symbol.toStringTag];
  if (tag === 'FormData' || content instanceof FormData) return;
  throw new UsageError('content must be a string, bytes or a form. For JSON, use json');
}

/**
 * An immutable HTTP request. Logging one shows no parameter, header value or body.
 *
 * @example
 * ```ts
 * new HttpRequest('POST', '/issues', { json: { title } }).withPrefix('https://example.com/api');
 * ```
 */
export class HttpRequest {
  declare readonly method: string;
  declare readonly url: string;
  declare readonly params: Params;
  declare readonly headers: HttpHeaders;
  declare readonly content: RequestContent;
  declare readonly hints: RequestHints;

  constructor(method: string, url: string, options?: RequestOptions) {
    // A missing URL would otherwise mean the executor's own.
    if (typeof method !== 'string' || typeof url !== 'string') {
      throw new UsageError('A request needs its method and URL as strings');
    }
    options ??= {};
    let content = options.content ?? undefined;
    let headers = toHeaders(options.headers);
    let type: string | undefined;
    // Other HTTP libraries use these names for the body, which would otherwise be silently dropped.
    if ('body' in options || 'data' in options)
      throw new UsageError('Pass a body as content or json');
    if (!((options as object) instanceof HttpRequest))
      warnOfUnknownOptions('A request', options, OPTION_NAMES);
    if (options.json !== undefined) {
      if (content !== undefined) throw new UsageError('Pass either content or json, not both');
      [content, type] = [jsonBody(options.json), 'json'];
    } else if (content instanceof URLSearchParams) {
      [content, type] = [String(content), 'x-www-form-urlencoded'];
    }
    checkContent(content);
    if (type && !headers.has('content-type')) {
      headers = new HttpHeaders({ 'content-type': `application/${type}` }, headers);
    }
    checkHeaders(headers);
    this.method = method.toUpperCase();
    this.url = url;
    this.params =
      options.params && options.params !== NO_PARAMS ? toParams(options.params) : NO_PARAMS;
    this.headers = headers;
    this.content = content;
    this.hints = Object.freeze({ ...options.hints });
    Object.freeze(this);
  }

  /** The URL with `params` written into it. */
  get href(): string {
    return addParams(this.url, this.params);
  }

  /** A copy with the given parts swapped whole. `content: undefined` removes the body. */
  replace(changes: RequestChanges): HttpRequest {
    return new HttpRequest(changes.method ?? this.method, changes.url ?? this.url, {
      params: changes.params ?? this.params,
      headers: changes.headers ?? this.headers,
      content: 'content' in changes || changes.json !== undefined ? changes.content : this.content,
      json: changes.json,
      hints: changes.hints ?? this.hints,
    });
  }

  /** A copy with these headers set over the present ones. */
  withHeaders(headers: HeadersLike): HttpRequest {
    return this.replace({ headers: new HttpHeaders(headers, this.headers) });
  }

  /** A copy with these query parameters set over the present ones. */
  withParams(params: ParamsLike): HttpRequest {
    return this.replace({ params: toParams(params || {}, this.params) });
  }

  /** A copy with these hints set over the present ones. */
  withHints(hints: RequestHints): HttpRequest {
    return this.replace({ hints: { ...this.hints, ...hints } });
  }

  /** A copy under `prefix`, joined by one slash. An absolute URL stays as it is. */
  withPrefix(prefix: string): HttpRequest {
    return this.replace({ url: joinUrl(prefix, this.url) });
  }

  /** The method, origin and path, which are safe to log. */
  toString(): string {
    return `${this.method} ${redactUrl(this.url)}`.trim();
  }

  /** The parts that are safe to log. */
  toJSON(): { method: string; url: string; headers: string[] } {
    return { method: this.method, url: redactUrl(this.url), headers: this.headers.toJSON() };
  }

  [inspect](): unknown {
    return this.toJSON();
  }
}
