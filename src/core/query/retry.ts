import { TransportError } from '../http/errors';
import { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import type { QueryGenerator } from './query';
import type { Relay } from './relay';

/** When and how often to try a request again. Times are in milliseconds. */
export interface RetryOptions {
  /** The most retries after the first try. The default is 2. */
  readonly limit?: number;
  /** The statuses worth another try. The default is 408, 429, 500, 502, 503 and 504. */
  readonly statuses?: readonly number[];
  /** Also repeat what may then take effect twice: mutations, POST and PATCH. */
  readonly unsafe?: boolean;
  /** The longest first wait, which doubles with each retry. The default is 250. */
  readonly baseDelay?: number;
  /** The longest wait. A `Retry-After` beyond it ends the retries. The default is 30,000. */
  readonly maxDelay?: number;
}

/** The wait that a response asks for (RFC 9110 10.2.3), or NaN. */
function retryAfter(response?: HttpResponse): number {
  const value = response?.headers.get('retry-after') ?? '';
  if (/^[\d.]+$/.test(value)) return Number(value) * 1000;
  // The asctime form names no zone, but is in GMT like the others (RFC 9110 5.6.7).
  return Date.parse(value.replace(/ \d{4}$/, '$& GMT')) - Date.now();
}

/** How long to wait after this attempt, or `undefined` to give up. No response means a fault. */
function nextDelay(
  request: HttpRequest,
  attempt: number,
  {
    limit = 2,
    statuses = [408, 429, 500, 502, 503, 504],
    unsafe = false,
    baseDelay = 250,
    maxDelay = 30_000,
  }: RetryOptions,
  response?: HttpResponse,
): number | undefined {
  if (response && !statuses.includes(response.status)) return undefined;
  const safe = request.hints.idempotent ?? /^(GET|HEAD|OPTIONS|PUT|DELETE)$/.test(request.method);
  if (!(attempt <= limit && (safe || unsafe))) return undefined;
  const asked = retryAfter(response);
  if (asked > maxDelay) return undefined;
  const backoff = Math.min(baseDelay * 2 ** (attempt - 1), maxDelay);
  return asked >= 0 ? asked : Math.round((backoff * (1 + Math.random())) / 2);
}

/** Sends `request` until it succeeds or `options` say to give up. */
export function* withRetries(
  request: HttpRequest,
  options: RetryOptions = {},
): QueryGenerator<HttpResponse> {
  // The relay nearest to the query decides, or the limits of nested ones would multiply.
  if (request.hints.attempt) return yield request;
  for (let attempt = 1, { delay } = request.hints; ; attempt++) {
    try {
      const response = yield request.withHints({ attempt, delay });
      delay = nextDelay(request, attempt, options, response);
      if (delay === undefined) return response;
    } catch (error) {
      delay = error instanceof TransportError ? nextDelay(request, attempt, options) : undefined;
      if (delay === undefined) throw error;
    }
  }
}

/**
 * A relay that retries with backoff. It takes the place of the executor's `retry` option.
 *
 * @example
 * ```ts
 * const response = yield* retry(POST('/search', { json }), { unsafe: true });
 * ```
 */
export function retry(request: HttpRequest, options?: RetryOptions): QueryGenerator<HttpResponse>;
/** Makes a relay that retries with these settings. */
export function retry(options?: RetryOptions): Relay;
export function retry(
  first?: HttpRequest | RetryOptions,
  options?: RetryOptions,
): QueryGenerator<HttpResponse> | Relay {
  return first instanceof HttpRequest
    ? withRetries(first, options)
    : request => withRetries(request, first);
}
