// Tells a rate limit from other failures, as each service reports one, and works out the wait.
import { type ErrorBody, errorBodyOf, hasCode, hasResult } from './listed-errors';
import { quotaWait, retryAfter } from './quota';
import type { HttpResponse } from './response';

/** A longer body is a result, and is not worth decoding twice. */
const MAX_REFUSAL_BYTES = 16_384;

// GitHub's secondary limit has no code. With no header either, its manual asks for a minute.
const SECONDARY_LIMIT = /"message"\s*:\s*"[^"]*exceeded a secondary rate limit/;
const MINUTE = 60_000;

// The codes of Shopify, GitHub and Linear.
const LIMIT_CODE = /^(THROTTLED|RATE_?LIMIT(ED)?)$/;
// Those of Hasura, Apollo Router and monday, and GitLab's message. They count only with no result.
const OTHER_LIMIT =
  /"code":\s*"(\w*rate.limit(ed|.exceeded)|\w*budget_exhausted|maxConcurrencyExceeded)"|"status_code":\s*429|"retry_in_seconds"|requested too many times/i;
// monday and Buildkite name the wait in the body.
const SECONDS_TO_GO = /"retry_in_seconds":\s*(\d+)|(?:again|reset) in (\d+) seconds/;

interface Cost {
  readonly requestedQueryCost?: number;
  readonly throttleStatus?: { readonly currentlyAvailable: number; readonly restoreRate: number };
}

/** How long Shopify's bucket takes to hold the query's cost again. */
function refillWait(body?: ErrorBody): number {
  const { requestedQueryCost = NaN, throttleStatus: bucket } = Object(
    body?.extensions?.cost,
  ) as Cost;
  return bucket
    ? Math.max(1, (1000 * (requestedQueryCost - bucket.currentlyAvailable)) / bucket.restoreRate)
    : NaN;
}

/** What a response says about trying again. */
export interface Refusal {
  /** Whether the response is recognized as a rate limit. */
  readonly isRateLimit: boolean;
  /** The milliseconds that the server asks to wait. */
  readonly wait: number | undefined;
}

function errorsIn(response: HttpResponse): ErrorBody | undefined {
  return response.content.length <= MAX_REFUSAL_BYTES ? errorBodyOf(response) : undefined;
}

/**
 * @param isRefused Whether the caller already knows that the response is a refusal.
 * @param margin Milliseconds to add if the server names a point in time.
 */
export function refusalOf(response: HttpResponse, isRefused = false, margin = 0): Refusal {
  const { status, content, headers } = response;
  const body = errorsIn(response);
  if (status < 400 && !body && !isRefused) return { isRateLimit: false, wait: undefined };
  const text = content.length <= MAX_REFUSAL_BYTES && !hasResult(body) ? response.text() : '';
  const isSecondary =
    (!!body || status === 403 || status === 429) &&
    body?.data == null &&
    SECONDARY_LIMIT.test(text);
  const isCoded = hasCode(body, LIMIT_CODE);
  // A server also refuses a query that costs more points than are left. GitHub, whose errors have a
  // `type`, has only one such quota, so any remainder may be too low. Elsewhere the headers may be
  // a gateway's, so a quota counts only if half of it is used.
  const maxCost = !isCoded || isSecondary ? 0 : body!.errors[0]?.type ? 1 : 0.5;
  const quota = quotaWait(response, margin, maxCost);
  const isRateLimit =
    isRefused ||
    isSecondary ||
    isCoded ||
    status === 429 ||
    (status === 403 && (headers.has('retry-after') || quota !== undefined)) ||
    (!!body && OTHER_LIMIT.test(text));
  const [, inField, inMessage] = SECONDS_TO_GO.exec(text) ?? [];
  const waits = isRateLimit
    ? [
        retryAfter(response, margin),
        quota,
        1000 * Number(inField ?? inMessage),
        refillWait(body),
        isSecondary && quota === undefined ? MINUTE : NaN,
      ]
    : [status < 400 ? NaN : retryAfter(response, margin)];
  const wait = waits.find(found => found! >= 0 && found !== Infinity);
  return { isRateLimit, wait: wait && Math.ceil(wait) };
}

/** The time at which a response says to try again, and a sentence about it for an error message. */
export function comeBack(response: HttpResponse): [at: Date | undefined, sentence: string] {
  const { wait } = refusalOf(response);
  const at = new Date(Date.now() + (wait || NaN));
  if (Number.isNaN(+at)) return [undefined, ''];
  return [at, `. Try again in ${Math.ceil(wait! / 1000)} s, at ${at.toISOString()}`];
}
