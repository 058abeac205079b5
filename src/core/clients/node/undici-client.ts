import type * as undici from 'undici';
import type { HttpClient } from '../../http/client';
import { UsageError } from '../../http/errors';
import type { HttpRequest, RequestContent } from '../../http/request';
import { decompress } from './decompress';
import { Receiver } from './undici-receiver';

type Undici = typeof undici;

function loadUndici(): Undici {
  try {
    return require('undici') as Undici;
  } catch (cause) {
    throw new UsageError('undiciClient() cannot load undici. Run npm install undici', { cause });
  }
}

function toBody(
  { FormData }: Undici,
  content: RequestContent,
): string | Uint8Array | undici.FormData | undefined {
  if (typeof content !== 'object' || ArrayBuffer.isView(content)) return content;
  // undici encodes only its own FormData, not the global one.
  const form = new FormData();
  for (const [name, value] of content) form.append(name, value);
  return form;
}

function configure(library: Undici, request: HttpRequest): undici.Dispatcher.DispatchOptions {
  const { origin, pathname, search } = new URL(request.href);
  const headers: Record<string, string> = { 'accept-encoding': 'gzip, br', 'user-agent': 'undici' };
  for (const [name, value] of request.headers) headers[name] = value;
  return {
    origin,
    path: pathname + search,
    method: request.method,
    headers,
    body: toBody(library, request.content),
    // The executor keeps the time, and a stream may be silent for as long as it likes.
    headersTimeout: 0,
    bodyTimeout: 0,
  };
}

/**
 * A client on undici, which is an optional peer. `dispatcher` is an undici `Agent`,
 * `ProxyAgent` or `MockAgent`; the default is undici's global one.
 *
 * @example
 * ```ts
 * new Executor({ url, client: undiciClient(new Agent({ connections: 8 })) });
 * ```
 */
export function undiciClient(dispatcher?: {
  dispatch(options: never, handler: never): boolean;
}): HttpClient {
  const library = loadUndici();
  const current = (): undici.Dispatcher =>
    (dispatcher as undici.Dispatcher | undefined) ?? library.getGlobalDispatcher();
  return {
    send: (request, options) =>
      new Promise((resolve, reject) => {
        const receiver = new Receiver(library.util, request, options, resolve, reject);
        current().dispatch(configure(library, request), receiver);
      }),
    async stream(request, { signal }) {
      const settings = configure(library, request);
      const { statusCode, headers, body } = await library.request(settings.origin!, {
        ...settings,
        signal,
        dispatcher: current(),
      });
      return { status: statusCode, headers, body: decompress(body, headers['content-encoding']) };
    },
  };
}
