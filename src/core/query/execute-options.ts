import type { Auth } from '../http/auth';
import type { HttpClient } from '../http/client';
import type { HeadersLike } from '../http/headers';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import type { OptionNames } from '../http/unknown-options';
import type { Instrumentation } from './instrumentation';
import type { RetryOptions } from './retry';

export const DEFAULT_TIMEOUT = 30_000;
export const DEFAULT_MAX_RESPONSE_BYTES = 134_217_728;

/**
 * Functions that observe each HTTP exchange, including redirects and retries. If a hook throws, the
 * exchange fails. Hooks are not awaited, and an async hook's rejection goes to `console.error`. To
 * space requests out, set `maxRate`.
 */
export interface Hooks {
  /** A request is about to be sent, with its URL resolved and its credentials on. */
  readonly request?: (request: HttpRequest) => void;
  /** A response of any status arrived. `request` is the object that the `request` hook saw. */
  readonly response?: (response: HttpResponse, request: HttpRequest) => void;
  /** Try number `attempt`, 2 or more, will be sent after `delay` milliseconds. */
  readonly retry?: (request: HttpRequest, attempt: number, delay: number) => void;
  /** An exchange ended without a response. */
  readonly error?: (error: unknown, request: HttpRequest) => void;
}

/**
 * `Options` with every member optional and allowed to be `undefined`, even under
 * `exactOptionalPropertyTypes`.
 */
export type Given<Options> = { readonly [Name in keyof Options]?: Options[Name] | undefined };

/** How to run a query. */
export interface ExecuteOptions {
  /** Where a request with an empty URL goes, and the base of relative ones. */
  readonly url?: string | URL;
  /**
   * Credentials. They are sent to the origin of `url`, or without one to that of the query's first
   * request.
   */
  readonly auth?: Auth | null;
  /** Further origins that get `auth` and `headers`. */
  readonly authOrigins?: readonly string[];
  /** Default headers, sent only where `auth` is. A request's own headers win. */
  readonly headers?: HeadersLike;
  /** An `HttpClient`, an axios instance, a fetch function, or a type given to `registerClient`. */
  readonly client?: HttpClient | typeof fetch | object;
  /** Milliseconds for each request, body included. The default is 30,000; 0 means no limit. */
  readonly timeout?: number;
  /** Cancels the query, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /**
   * `false`, a number of retries, or settings. The default is two retries of safe requests.
   *
   * After the last try, the query gets that try's response or error. A rate-limited try does not
   * count towards the limit if other requests succeeded meanwhile. With `false`, a rate limit does
   * not pause other requests.
   */
  readonly retry?: boolean | number | RetryOptions;
  /**
   * The most requests that an executor has in flight. The rest wait in a queue, and that wait does
   * not count towards `timeout`. The default is no limit.
   *
   * `executor.with()` shares the queue unless it sets this option. With another `auth`, it pauses
   * separately after a rate limit. Calls of `execute` share a queue if they get the same options
   * object. A subscription takes a slot until its headers arrive, a WebSocket takes none, and a
   * batched operation takes one.
   */
  readonly concurrency?: number;
  /**
   * The most requests a second to each origin, evenly spaced: `30 / 60` is one every two seconds.
   * Retries and redirects count, and wait in the same queue as for `concurrency`.
   *
   * `executor.with({ auth })` shares the rate, unless it sets this too. Above 100 a second, requests
   * may start a few at a time, since timers are too coarse to space them.
   */
  readonly maxRate?: number;
  /**
   * In a browser, `'include'` sends and accepts cookies wherever `auth` would go, also across
   * origins.
   *
   * The server must answer with `Access-Control-Allow-Credentials: true` and the page's exact
   * origin. On another site its cookie needs `SameSite=None; Secure`.
   */
  readonly credentials?: 'omit' | 'same-origin' | 'include';
  /**
   * `'manual'` hands redirects to the query. A number changes the limit from 20.
   *
   * 303 turns any method but HEAD into GET, and 301 and 302 do so to POST. Of a request's own
   * headers, only `Accept`, `Accept-Encoding`, `Accept-Language`, `Content-Type`, `Range` and
   * `User-Agent` go on to another origin.
   *
   * A browser follows redirects by its own limit, and `response.url` stays the first URL. With
   * `'manual'` it gives an empty response of status 0; an axios instance then needs `adapter:
   * 'fetch'`.
   */
  readonly redirects?: 'follow' | 'manual' | number;
  /** The largest body to accept, after decompression. The default is 128 MiB. */
  readonly maxResponseBytes?: number;
  /** Observers, for logs. Later ones merge with earlier ones by name, and `undefined` removes one. */
  readonly hooks?: Hooks;
  /**
   * The names of the variables, arguments and input fields whose values an error's message must not
   * show, such as `['password']`. The default is all of them. Credentials are always masked.
   */
  readonly mask?: readonly string[];
  /** @internal Called as each execution starts. */
  readonly instrument?: () => Instrumentation;
}

export const EXECUTE_OPTIONS: OptionNames<ExecuteOptions> = {
  url: true,
  auth: true,
  authOrigins: true,
  headers: true,
  client: true,
  timeout: true,
  signal: true,
  retry: true,
  concurrency: true,
  maxRate: true,
  credentials: true,
  redirects: true,
  maxResponseBytes: true,
  hooks: true,
  mask: true,
  instrument: true,
};
