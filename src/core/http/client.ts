import type { HeadersLike } from './headers';
import type { HttpRequest } from './request';
import type { HttpResponse } from './response';

/** The options for one request, as a blocking client gets them. */
export interface SyncSendOptions {
  /** Milliseconds allowed, or `Infinity`. Only `sendSync` has to enforce it. */
  readonly timeout: number;
  /** The most bytes of decompressed body to accept. Stop reading past it. */
  readonly maxResponseBytes: number;
  /** Whether the caller asked to see redirects. It matters only where the platform hides them. */
  readonly manualRedirects: boolean;
  /** Whether the request goes to an origin that credentials belong to. */
  readonly trusted: boolean;
  /** What a browser is to do about cookies, as in `fetch`. */
  readonly credentials?: 'omit' | 'same-origin' | 'include';
}

/** The options for one request, as a client gets them. */
export interface SendOptions extends SyncSendOptions {
  /** Aborts on timeout or cancellation, and when a stream's reader leaves. Made on first read. */
  readonly signal: AbortSignal;
  /** Calls `listener` when `signal` would abort, without the cost of making one. */
  onAbort(listener: () => void): void;
  /**
   * While it reads a body, a client may pass a function that returns the response so far. A
   * `TimeoutError` then includes that response.
   */
  offerPartial?(soFar?: () => HttpResponse): void;
}

/** A response whose body is still arriving. */
export interface ClientStream {
  readonly status: number;
  readonly headers: HeadersLike;
  /** The decompressed body. */
  readonly body: AsyncIterable<Uint8Array>;
}

/**
 * Sends one request to `request.href`. A client returns every status, follows no redirect and
 * never retries. The executor turns what it throws into a `TransportError`.
 *
 * @example
 * ```ts
 * const client: HttpClient = { send: async () => new HttpResponse(204) };
 * ```
 */
export interface HttpClient {
  send(request: HttpRequest, options: SendOptions): Promise<HttpResponse>;
  /** Needed by `executeSync`. */
  sendSync?(request: HttpRequest, options: SyncSendOptions): HttpResponse;
  /**
   * Resolves when the headers arrive. It must release the connection when `options.signal` aborts.
   */
  stream?(request: HttpRequest, options: SendOptions): Promise<ClientStream>;
}
