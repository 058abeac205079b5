// Reads what was really sent from the request object on an axios response.
import type { ClientRequest } from 'node:http';
import type { TLSSocket } from 'node:tls';
import type { AxiosResponse } from 'axios';
import { hasCookieJar } from '../../platform';
import type { Receipt } from '../http/receipts';

/** The request as it left, after the instance's defaults and interceptors. */
export function receiptOf({ request, config }: AxiosResponse): Receipt {
  const { getHeaders, path, protocol, url } = Object(request) as Partial<ClientRequest & Request>;
  if (getHeaders) {
    const sent = { href: `${protocol}${path}`, headers: Object.entries(getHeaders.call(request)) };
    return { sight: 'whole', via: config?.httpsAgent ?? config?.socketPath, sent };
  }
  const isStockFetch = url && !hasCookieJar() && !config?.env?.fetch && !config?.fetchOptions;
  if (!isStockFetch) return { sight: 'none' };
  const sent = { href: url, headers: (request as Request).headers };
  return { sight: 'stock', via: globalThis.fetch, sent };
}

/**
 * Whether a proxy wrote `response`. When CONNECT is refused, https-proxy-agent plays the refusal
 * back on a socket without TLS, to which nothing was sent.
 */
export function isFromProxy({ request }: AxiosResponse): boolean {
  const { protocol, socket } = Object(request) as { protocol?: string; socket?: TLSSocket };
  return protocol === 'https:' && !socket?.encrypted && socket?.bytesWritten === 0;
}
