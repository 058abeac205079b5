import { hasCookieJar, inBrowser, isFetchRuntime } from '../../platform';
import type { ClientStream, HttpClient, SendOptions } from '../http/client';
import { UsageError } from '../http/errors';
import { readStream } from '../http/read-body';
import { receipts } from '../http/receipts';
import type { HttpRequest } from '../http/request';
import { chunksOf } from './web-stream';

/** The part of `fetch` that `fetchClient` uses. */
export type FetchFunction = (url: string, init: RequestInit) => Promise<Response>;

/** Yields the body as one chunk, for React Native's `fetch` and other polyfills with no streams. */
async function* whole(response: Response): AsyncGenerator<Uint8Array> {
  yield new Uint8Array(await response.arrayBuffer());
}

/**
 * A client that uses `fetch`: the given function, or else the global one at the time of each
 * request.
 *
 * Node's `fetch` gives up on a server that is silent for five minutes, whatever `timeout` says, and
 * uses a proxy only if its dispatcher does. Unlike the other clients, it cannot tell when a
 * compressed body stops short on a connection that just closes.
 *
 * @example
 * ```ts
 * new Executor({ url, client: fetchClient() });
 * ```
 */
export function fetchClient(fetchFunction?: FetchFunction): HttpClient {
  async function stream(request: HttpRequest, options: SendOptions): Promise<ClientStream> {
    const { method, headers, content } = request;
    // fetch labels a string as text/plain, but leaves bytes unlabelled as other clients do.
    const unlabelled = typeof content === 'string' && !headers.has('content-type');
    const send = fetchFunction ?? globalThis.fetch;
    if (!send) throw new UsageError('There is no global fetch here. Pass one to fetchClient');
    const response = await send(request.href, {
      method,
      headers: Object.fromEntries(headers),
      body: (unlabelled ? new TextEncoder().encode(content) : content) as BodyInit | undefined,
      redirect: inBrowser() && !options.manualRedirects ? 'follow' : 'manual',
      signal: options.signal,
      // workerd throws if the key `credentials` is present at all.
      ...(options.credentials && !isFetchRuntime() && { credentials: options.credentials }),
    });
    if (
      typeof response?.status !== 'number' ||
      !('body' in response || 'arrayBuffer' in response)
    ) {
      throw new UsageError('A fetch function must return the Response');
    }
    const isStock = send === globalThis.fetch && !hasCookieJar();
    receipts.set(request, { sight: isStock ? 'stock' : 'none', via: send });
    return {
      status: response.status,
      headers: response.headers,
      body: response.body === undefined ? whole(response) : chunksOf(response.body, options),
    };
  }

  return {
    stream,
    send: async (request, options) => readStream(request, await stream(request, options), options),
  };
}
