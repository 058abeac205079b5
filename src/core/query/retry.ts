import { askAbout } from '../http/ask-about';
import { TransportError } from '../http/errors';
import { refusalOf } from '../http/rate-limit';
import { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { type OptionNames, warnOfUnknownOptions } from '../http/unknown-options';
import type { QueryGenerator } from './query';
import type { Relay } from './relay';
import { didNotRun, isIdempotent } from './repeatable';

/** When and how often to try a request again. Times are in milliseconds. */
export interface RetryOptions {
  /** The most retries after the first try. The default is 2. */
  readonly limit?: number;
  /** The statuses worth another try. The default is 408, 429, 500, 502, 503 and 504. */
  readonly statuses?: readonly number[];
  /**
   * Recognizes a refusal that snugql does not know, in addition to `statuses`. Return `true` to
   * retry, or the milliseconds to wait first.
   */
  readonly when?: (response: HttpResponse) => boolean | number | undefined;
  /** Also retries requests that may then take effect twice: mutations, POST and PATCH. */
  readonly unsafe?: boolean;
  /** The longest first wait, which doubles with each retry. The default is 250. */
  readonly baseDelay?: number;
  /** The longest wait. A server that asks for more ends the retries. The default is 30,000. */
  readonly maxDelay?: number;
}

export const RETRY_OPTIONS: OptionNames<RetryOptions> = {
  limit: true,
  statuses: true,
  when: true,
  unsafe: true,
  baseDelay: true,
  maxDelay: true,
};

type Defaulted = 'limit' | 'statuses' | 'baseDelay' | 'maxDelay';

export type RetrySettings = RetryOptions & Required<Pick<RetryOptions, Defaulted>>;

const STATUSES = [408, 429, 500, 502, 503, 504];

/** Added to a wait for a point in time: clocks differ, and a reset is cut to whole seconds. */
const MARGIN = 1000;

/** A response that is worth another try. */
export interface RetryReason {
  /** The milliseconds that the server asks for. */
  readonly wait: number | undefined;
  /** Whether the server wants fewer requests of any kind. */
  readonly isRefusal: boolean;
  /**
   * Set if other requests succeeded meanwhile, so that this try does not count against the limit.
   */
  isFreeRetry?: boolean;
  /** Set when the executor's queue has been paused for it. */
  isPaused?: boolean;
}

/** `options` with the defaults filled in. `true` and `false` turn retries on and off. */
export function retrySettings(options: RetryOptions | number | boolean = {}): RetrySettings {
  const given = typeof options === 'object' ? options : options === true ? {} : { limit: +options };
  const {
    limit = 2,
    statuses = STATUSES,
    baseDelay = 250,
    maxDelay = 30_000,
    unsafe,
    when,
  } = given;
  return { limit, statuses, baseDelay, maxDelay, unsafe, when };
}

export function retryReasonOf(
  response: HttpResponse,
  { statuses, when, maxDelay }: RetrySettings,
): RetryReason | undefined {
  const said = askAbout(response, when);
  const isNamed = typeof said === 'number' && said >= 0;
  if (isNamed) return { wait: said, isRefusal: true };
  const { isRateLimit, wait: padded } = refusalOf(response, said === true, MARGIN);
  // The margin alone must not end the retries.
  const wait =
    padded! > maxDelay ? Math.max(maxDelay, refusalOf(response, said === true).wait ?? 0) : padded;
  const isListed = statuses.includes(response.status);
  // If the user's `statuses` leave out 429, a 429 is not retried.
  const isRefusal = said === true || (isRateLimit && (isListed || response.status !== 429));
  return isRefusal || isListed ? { wait, isRefusal: isRefusal || wait !== undefined } : undefined;
}

/** The longest wait after so many failures in a row, when the server names none. */
export function backoff(failures: number, { baseDelay, maxDelay }: RetrySettings): number {
  return Math.min(baseDelay * 2 ** (failures - 1), maxDelay);
}

/** Sends `request` until it succeeds or `options` say to give up. */
export function* withRetries(
  request: HttpRequest,
  options?: RetryOptions,
  judge: typeof retryReasonOf = retryReasonOf,
): QueryGenerator<HttpResponse> {
  // Only the `retry` nearest to the query retries, or the limits of nested ones would multiply.
  if (request.hints.attempt) return yield request;
  const settings = retrySettings(options);
  const { isSentOnce } = request.hints;
  const limit = settings.unsafe || isIdempotent(request) ? settings.limit : 0;
  let failures = 0;
  let retryReason: RetryReason | undefined;
  /** How long to wait for the next try, or `undefined` to give up. */
  const nextDelay = ({ wait, isFreeRetry }: Partial<RetryReason>): number | undefined => {
    if (!isFreeRetry || !failures) failures++;
    if (!(failures <= limit) || wait! > settings.maxDelay) return undefined;
    return wait ?? Math.round((backoff(failures, settings) * (1 + Math.random())) / 2);
  };
  for (let attempt = 1, { delay } = request.hints; ; attempt++) {
    try {
      const response = yield request.withHints(
        retryReason?.isPaused ? { attempt, delay, isPaused: true } : { attempt, delay },
      );
      retryReason = judge(response, settings);
      delay =
        retryReason && (!isSentOnce || didNotRun(response)) ? nextDelay(retryReason) : undefined;
      if (delay === undefined) return response;
    } catch (error) {
      retryReason = undefined;
      delay = error instanceof TransportError && !isSentOnce ? nextDelay({}) : undefined;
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
  warnOfUnknownOptions('retry', first instanceof HttpRequest ? options : first, RETRY_OPTIONS);
  return first instanceof HttpRequest
    ? withRetries(first, options)
    : request => withRetries(request, first);
}
