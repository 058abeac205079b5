// Reads how long a server says to wait: Retry-After (RFC 9110 10.2.3), the IETF draft's RateLimit
// in its old and new forms, and the X-RateLimit headers, of which Linear has a set for each quota.
import type { HttpResponse } from './response';

/** Milliseconds until `time` on the server's clock, which may be far from ours. */
function until(time: number, { headers }: HttpResponse): number {
  const [ours, theirs] = [Date.now(), Date.parse(headers.get('date') ?? '') || Date.now()];
  // The `Date` header has only whole seconds, so our clock is better as long as the two agree.
  return time - (Math.abs(ours - theirs) > 2000 ? theirs : Math.min(ours, theirs + 1000));
}

/** @param margin Milliseconds to add to a point in time. */
export function retryAfter(response: HttpResponse, margin: number): number {
  const value = response.headers.get('retry-after') ?? '';
  if (/^[\d.]+$/.test(value)) return Number(value) * 1000;
  // The asctime form names no zone, but is in GMT like the others (RFC 9110 5.6.7).
  return until(Date.parse(value.replace(/ \d{4}$/, '$& GMT')) + margin, response);
}

/**
 * The milliseconds until the exhausted quotas reset. It is NaN if the headers give no time, and
 * `undefined` if no quota is exhausted.
 *
 * @param maxCost The largest share of a quota of points that the request may have needed.
 */
export function quotaWait(
  response: HttpResponse,
  margin: number,
  maxCost: number,
): number | undefined {
  const { headers, status } = response;
  // The old form is one policy whose members have commas between them.
  const policies = headers.get('ratelimit')?.split(/,(?!\s*(?:limit|remaining|reset)=)/) ?? [];
  const usedUp = policies
    .filter(policy => /\b(r|remaining)=0\b/.test(policy))
    .map(policy => 1000 * Number(/\b(?:t|reset)=(\d+)/.exec(policy)?.[1]));
  if (usedUp.length) return Math.max(...usedUp);

  const low: number[] = [];
  for (const [header] of headers) {
    const quota = /^(?:x-)?(ratelimit-(?:.+-)?)re(?:maining|set)$/.exec(header)?.[1];
    if (!quota) continue;
    const read = (name: string): number =>
      Number(headers.get(`x-${quota}${name}`) ?? headers.get(quota + name));
    const [remaining, reset] = [read('remaining'), read('reset')];
    // Servers give seconds to go, or seconds or milliseconds since 1970.
    const wait =
      reset < 1e9 ? reset * 1000 : until((reset < 1e12 ? reset * 1000 : reset) + margin, response);
    // If a quota has enough left, the request hit some other limit, so this reset time is ignored.
    const isLow = Number.isNaN(remaining)
      ? reset >= 0 && status !== 403
      : maxCost && !quota.includes('requests') && !(remaining > maxCost * read('limit'));
    if (remaining <= 0) usedUp.push(wait);
    else if (isLow) low.push(wait);
  }
  const waits = usedUp.length ? usedUp : low;
  return waits.length ? Math.max(...waits) : undefined;
}
