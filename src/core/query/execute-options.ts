import type { Auth } from '../http/auth';
import type { HttpClient } from '../http/client';
import type { HeadersLike } from '../http/headers';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import type { RetryOptions } from './retry';

export const DEFAULT_TIMEOUT = 30_000;
export const DEFAULT_MAX_RESPONSE_BYTES = 134_217_728;

/** Observers of each exchange, redirects and retries included. What they throw fails it. */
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

/** How to run a query. */
export interface ExecuteOptions {
  /** Where a request with an empty URL goes, and the base of relative ones. */
  readonly url?: string | URL;
  /** Credentials for the origin of `url`, else for that of the query's first request. */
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
  /** `false`, a number of retries, or settings. The default is two retries of safe requests. */
  readonly retry?: boolean | number | RetryOptions;
  /**
   * The most requests that an executor has in flight. The rest wait their turn, which is no part of
   * `timeout`. The default is no limit.
   */
  readonly concurrency?: number;
  /** In a browser, `'include'` sends and accepts cookies wherever `auth` would go, also across origins. */
  readonly credentials?: 'omit' | 'same-origin' | 'include';
  /** `'manual'` hands redirects to the query. A number changes the limit from 20. */
  readonly redirects?: 'follow' | 'manual' | number;
  /** The largest body to accept, after decompression. The default is 128 MiB. */
  readonly maxResponseBytes?: number;
  /** Observers, for logs and tracing. */
  readonly hooks?: Hooks;
}
