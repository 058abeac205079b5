import { UsageError } from '../http/errors';
import { HttpHeaders } from '../http/headers';
import { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import type { QueryGenerator } from './query';
import type { Relay } from './relay';
import { type ResponseCache, defaultResponseCache } from './response-cache';

let sharedCache: ResponseCache | undefined;

const isPrecondition = (name: string): boolean => name.startsWith('if-');

/** Everything that can select a response. Any header may carry a credential, so all count. */
function selectorOf({ request }: HttpResponse): string {
  const headers = [...(request?.headers ?? [])].filter(([name]) => !isPrecondition(name));
  return JSON.stringify([request?.href, headers.sort()]);
}

/** The stored response with the headers of a 304, less those about the bytes (RFC 9111 3.2). */
function freshened(stored: HttpResponse, { headers, request }: HttpResponse): HttpResponse {
  const updates = [...headers].filter(([name]) => !/^content-(length|encoding)$/.test(name));
  const merged = new HttpHeaders(
    { ...Object.fromEntries(updates), 'set-cookie': headers.getSetCookie() },
    stored.headers,
  );
  return new HttpResponse(stored.status, stored.content, merged, request);
}

function isStorable({ status, headers }: HttpResponse): boolean {
  const hasValidator = headers.has('etag') || headers.has('last-modified');
  return status === 200 && hasValidator && !/no-store/i.test(headers.get('cache-control') ?? '');
}

function* revalidate(request: HttpRequest, cache: ResponseCache): QueryGenerator<HttpResponse> {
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
    const isSame = selectorOf(stored) === selectorOf(response);
    response = isSame ? freshened(stored, response) : yield request;
  }
  if (isStorable(response)) cache.set(request.href, response);
  else if (response.status < 500) cache.delete(request.href);
  return response;
}

/**
 * A relay that revalidates GET requests by `ETag` and `Last-Modified`, and answers a 304 with the
 * stored response. Without a `cache` it uses one of 32 MiB that all such calls share.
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
