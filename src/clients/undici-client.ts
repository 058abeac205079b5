import type * as undici from 'undici';
import type { HttpClient } from '../http/client';
import { UsageError } from '../http/errors';
import type { RequestContent } from '../http/request';
import { decompress } from './decompress';
import { streamingClient } from './streaming-client';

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

/**
 * A client on undici's `request`, which is an optional peer. `dispatcher` is an undici `Agent`,
 * `ProxyAgent` or `MockAgent`; the default is undici's global one.
 *
 * @example
 * new Executor({ url, client: undiciClient(new Agent({ connections: 8 })) });
 */
export function undiciClient(dispatcher?: {
  dispatch(options: never, handler: never): boolean;
}): HttpClient {
  const library = loadUndici();
  return streamingClient(async (request, { signal }) => {
    const { statusCode, headers, body } = await library.request(request.href, {
      method: request.method,
      headers: {
        'accept-encoding': 'gzip, br',
        'user-agent': 'undici',
        ...Object.fromEntries(request.headers),
      },
      body: toBody(library, request.content),
      signal,
      dispatcher: dispatcher as undici.Dispatcher | undefined,
      // The executor keeps the time, and a stream may be silent for as long as it likes.
      headersTimeout: 0,
      bodyTimeout: 0,
    });
    return { status: statusCode, headers, body: decompress(body, headers['content-encoding']) };
  });
}
