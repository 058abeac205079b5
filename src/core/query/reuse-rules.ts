// When a stored response may answer a request (RFC 9111).
import { type Receipt, receipts } from '../http/receipts';
import type { HttpResponse } from '../http/response';

const IMPERSONAL = /^(accept(-\w+)?|origin|user-agent)$/;

export const isPrecondition = (name: string): boolean => name.startsWith('if-');

/** The names in a list such as `Vary` or `Cache-Control`. */
const namesIn = (list = ''): string[] => list.toLowerCase().match(/[^\s,=]+/g) ?? [];

/** A query that is stepped through by hand has no client, so nothing can be added unseen. */
function receiptOf({ request }: HttpResponse): Receipt {
  // Receipts are kept only for GET, which a wrapper may have turned into another method.
  const sight = request && request.method !== 'GET' ? 'none' : 'whole';
  return { sight, sent: request, ...(request && receipts.get(request)) };
}

/** Everything that can select a response. Any header may carry a credential, so all count. */
function selectorOf(response: HttpResponse): string {
  const { sight, sent } = receiptOf(response);
  const headers = [...(sent?.headers ?? [])].filter(([name]) => !isPrecondition(name));
  return JSON.stringify([sight, response.url, sent?.href, headers.sort()]);
}

/**
 * Whether `response` may be specific to one user, through credentials that the client added unseen.
 */
function mayBeSignedUnseen(response: HttpResponse): boolean {
  const { sight, sent } = receiptOf(response);
  if (sight === 'whole' || sight === 'none') return sight === 'none';
  const { headers } = response;
  const shown = new Map(sent?.headers);
  const personal = namesIn(headers.get('vary')).filter(name => !IMPERSONAL.test(name));
  if (personal.length && !personal.some(name => shown.has(name))) return true;
  if (sight === 'stock') return false;
  // A date says nothing of whose body it was. An entity tag names the body (RFC 9110 8.8.3).
  const isPrivate = namesIn(headers.get('cache-control')).includes('private');
  return !headers.has('etag') || (isPrivate && !shown.has('authorization'));
}

export function isStorable(response: HttpResponse): boolean {
  const { status, headers, request } = response;
  const directives = [headers, request?.headers].flatMap(of => namesIn(of?.get('cache-control')));
  return (
    status === 200 &&
    (headers.has('etag') || headers.has('last-modified')) &&
    !directives.includes('no-store') &&
    // `Vary: *` matches no request (RFC 9111 4.1).
    !namesIn(headers.get('vary')).includes('*') &&
    !mayBeSignedUnseen(response)
  );
}

/** Whether a 304 is about `stored`: the same request, and no validator of another body (4.3.4). */
export function confirms(notModified: HttpResponse, stored: HttpResponse): boolean {
  const name =
    notModified.headers.has('etag') && stored.headers.has('etag') ? 'etag' : 'last-modified';
  // A server that compresses weakens the tag of a 200, but not that of a 304.
  const [now, then] = [notModified, stored].map(of => of.headers.get(name)?.replace(/^W\//, ''));
  return (
    (!now || !then || now === then) &&
    receiptOf(notModified).via === receiptOf(stored).via &&
    selectorOf(notModified) === selectorOf(stored)
  );
}
