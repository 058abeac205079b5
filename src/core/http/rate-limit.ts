// Reads Retry-After (RFC 9110 10.2.3), the IETF draft's RateLimit in its old and new forms, the
// X-RateLimit headers, and the refusals of GitHub, Shopify and Linear.
import { type ErrorBody, errorBodyOf, hasCode } from './listed-errors';
import type { HttpResponse } from './response';

/** A longer body is a result, and is not worth decoding twice. */
const MAX_REFUSAL_BYTES = 16_384;

// GitHub's secondary limit has no code. With no header either, its manual asks for a minute.
const SECONDARY_LIMIT = /"message"\s*:\s*"[^"]*exceeded a secondary rate limit/;
const MINUTE = 60_000;

interface Cost {
  readonly requestedQueryCost?: number;
  readonly throttleStatus?: { readonly currentlyAvailable: number; readonly restoreRate: number };
}

/** Milliseconds until `time` on the server's clock, which may be far from ours. */
function until(time: number, { headers }: HttpResponse): number {
  const [ours, theirs] = [Date.now(), Date.parse(headers.get('date') ?? '')];
  // Its `Date` is cut to whole seconds, so ours is better while they agree.
  return time - (Math.abs(ours - theirs) > 2000 ? theirs : ours);
}

function retryAfter(response: HttpResponse): number {
  const value = response.headers.get('retry-after') ?? '';
  if (/^[\d.]+$/.test(value)) return Number(value) * 1000;
  // The asctime form names no zone, but is in GMT like the others (RFC 9110 5.6.7).
  return until(Date.parse(value.replace(/ \d{4}$/, '$& GMT')), response);
}

/** The wait for a quota that is used up: NaN if it is not named, and nothing if none is used up. */
function quotaWait(response: HttpResponse): number | undefined {
  const get = (name: string): string | undefined => response.headers.get(name);
  // The old form is one policy whose members have commas between them.
  const policies = get('ratelimit')?.split(/,(?!\s*(?:limit|remaining|reset)=)/) ?? [];
  const waits = policies
    .filter(policy => /\b(r|remaining)=0\b/.test(policy))
    .map(policy => 1000 * Number(/\b(?:t|reset)=(\d+)/.exec(policy)?.[1]));
  if (waits.length) return Math.max(...waits);

  const either = (name: string): number =>
    Number(get(`x-ratelimit-${name}`) ?? get(`ratelimit-${name}`));
  const [remaining, reset] = [either('remaining'), either('reset')];
  // A reset beside a quota that is left belongs to another limit than the one that was hit.
  if (!(remaining === 0 || (Number.isNaN(remaining) && reset >= 0 && response.status !== 403)))
    return undefined;
  // Servers give seconds to go, or seconds or milliseconds since 1970.
  return reset < 1e9 ? reset * 1000 : until(reset < 1e12 ? reset * 1000 : reset, response);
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

/** What a response says of coming back. */
export interface Refusal {
  /** Whether it is known for a rate limit. */
  readonly isRateLimit: boolean;
  /** The milliseconds that it asks for. */
  readonly wait: number | undefined;
}

function errorsIn(response: HttpResponse): ErrorBody | undefined {
  return response.content.length <= MAX_REFUSAL_BYTES ? errorBodyOf(response) : undefined;
}

/** @param isRefused Whether the caller knows it for a refusal, whatever it looks like. */
export function refusalOf(response: HttpResponse, isRefused = false): Refusal {
  const { status, content, headers } = response;
  const body = errorsIn(response);
  if (status < 400 && !body && !isRefused) return { isRateLimit: false, wait: undefined };
  const quota = quotaWait(response);
  const isSecondary =
    (!!body || status === 403 || status === 429) &&
    content.length <= MAX_REFUSAL_BYTES &&
    body?.data == null &&
    SECONDARY_LIMIT.test(response.text());
  const isRateLimit =
    isRefused ||
    isSecondary ||
    status === 429 ||
    (status === 403 && (headers.has('retry-after') || quota !== undefined)) ||
    hasCode(body, /^(THROTTLED|RATE_?LIMIT(ED)?)$/);
  const waits = isRateLimit
    ? [
        retryAfter(response),
        quota,
        refillWait(body),
        isSecondary && quota === undefined ? MINUTE : NaN,
      ]
    : [status < 400 ? NaN : retryAfter(response)];
  const wait = waits.find(found => found! >= 0 && found !== Infinity);
  return { isRateLimit, wait: wait && Math.ceil(wait) };
}

/** When a response says to come back, and the sentence that tells it. */
export function comeBack(response: HttpResponse): [at: Date | undefined, sentence: string] {
  const { wait } = refusalOf(response);
  const at = new Date(Date.now() + (wait || NaN));
  if (Number.isNaN(+at)) return [undefined, ''];
  return [at, `. Try again in ${Math.ceil(wait! / 1000)} s, at ${at.toISOString()}`];
}
