import { UsageError } from '../http/errors';
import { HttpHeaders } from '../http/headers';
import { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import type { QueryGenerator } from './query';
import type { Relay } from './relay';
import { type ResponseCache, defaultResponseCache } from './response-cache';
import { confirms, isPrecondition, isStorable } from './reuse-rules';

let sharedCache: ResponseCache | undefined;

const NOT_UPDATED = /^(content-(length|encoding|range)|connection|keep-alive|transfer-encoding)$/;

/** The stored response with the headers of a 304, less those about its own transfer (RFC 9111 3.2). */
function freshened(stored: HttpResponse, { headers, request }: HttpResponse): HttpResponse {
  const updates = [...headers].filter(([name]) => !NOT_UPDATED.test(name));
  const merged = new HttpHeaders(
    { ...Object.fromEntries(updates), 'set-cookie': headers.getSetCookie() },
    stored.headers,
  );
  return new HttpResponse(stored.status, stored.content, merged, request);
}

/**
 * A write drops the cached entry (RFC 9111 4.4), since `Last-Modified` has only whole seconds and
 * may miss it.
 */
function* write(request: HttpRequest, cache: ResponseCache): QueryGenerator<HttpResponse> {
  try {
    return yield request;
  } finally {
    cache.delete(request.href);
  }
}

function* revalidate(request: HttpRequest, cache: ResponseCache): QueryGenerator<HttpResponse> {
  if (!/^(GET|HEAD|OPTIONS)$/.test(request.method)) return yield* write(request, cache);
  const asksItself = [...request.headers].some(
    ([name]) => isPrecondition(name) || name === 'range',
  );
  if (request.method !== 'GET' || asksItself) return yield request;
  const stored = cache.get(request.href);
  let response = yield request.withHeaders({
    'if-none-match': stored?.headers.get('etag'),
    'if-modified-since': stored?.headers.get('last-modified'),
  });
  if (stored && response.status === 304) {
    // Credentials and the base URL are added after this relay, so only now can they be compared.
    response = confirms(response, stored) ? freshened(stored, response) : yield request;
  }
  if (isStorable(response)) cache.set(request.href, response);
  else if (response.status < 500) cache.delete(request.href);
  return response;
}

/**
 * A relay that revalidates GET requests by `ETag` and `Last-Modified`, and answers a 304 with the
 * stored response. Without a `cache` it uses one of 32 MiB that all such calls share.
 *
 * It always asks the server, stores nothing marked `no-store` or `Vary: *`, and drops a URL's entry
 * when a write to it passes through. A response serves only requests with the same URL and headers,
 * credentials included, so users can share a cache.
 *
 * A client may add credentials that snugql cannot see, so what is stored depends on the client:
 * - axios on Node: every response.
 * - The global `fetch`, or undici's own agents: all but a response that varies by credentials which
 *   the request does not show.
 * - An `HttpClient` that makes its own responses: the same, but a response needs an `ETag`, and a
 *   `private` one needs `Authorization` on its request.
 * - Any other fetch function, dispatcher or adapter, and any browser: nothing.
 *
 * @example
 * ```ts
 * const response = yield* conditional(GET('/notifications'), cache);
 * ```
 */
export function conditional(
  request: HttpRequest,
  cache?: ResponseCache,
): QueryGenerator<HttpResponse>;
/** Makes a relay that revalidates, with this cache or else one of its own. */
export function conditional(cache?: ResponseCache): Relay;
export function conditional(
  first: HttpRequest | ResponseCache = defaultResponseCache(),
  second?: ResponseCache,
): QueryGenerator<HttpResponse> | Relay {
  const cache =
    first instanceof HttpRequest ? (second ?? (sharedCache ??= defaultResponseCache())) : first;
  if (typeof cache?.get !== 'function') {
    throw new UsageError('The cache of conditional() needs get, set and delete, as a Map has');
  }
  return first instanceof HttpRequest
    ? revalidate(first, cache)
    : request => revalidate(request, cache);
}
