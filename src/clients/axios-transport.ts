import type {
  Axios,
  AxiosError,
  AxiosRequestConfig,
  AxiosRequestTransformer,
  AxiosResponse,
} from 'axios';
import type { ClientStream, HttpClient, SendOptions } from '../http/client';
import { TimeoutError, clientFailure, responseTooLarge } from '../http/errors';
import type { HeadersLike } from '../http/headers';
import { readStream } from '../http/read-body';
import type { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import type { AxiosLike } from './axios-client';
import { inBrowser } from './browser';
import { chunksOf } from './web-stream';

/** All that axios asks of a signal, without the 12 µs that a real one costs on Node 20. */
class LightSignal {
  aborted = false;
  #listener: (() => void) | undefined;

  constructor(options: SendOptions) {
    options.onAbort(() => {
      this.aborted = true;
      this.#listener?.();
    });
  }

  addEventListener(_type: string, listener: () => void): void {
    this.#listener = listener;
  }

  removeEventListener(): void {
    this.#listener = undefined;
  }
}

function toData({ content, headers }: HttpRequest): unknown {
  // The XHR and fetch adapters would label a string as text/plain.
  const data =
    typeof content === 'string' && !headers.has('content-type')
      ? new TextEncoder().encode(content)
      : content;
  // The Node adapter takes a Buffer but no other view.
  return ArrayBuffer.isView(data) && typeof Buffer === 'function'
    ? Buffer.from(data.buffer, data.byteOffset, data.byteLength)
    : data;
}

function toContent(data: unknown): string | Uint8Array {
  if (ArrayBuffer.isView(data)) {
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  }
  if (Object.prototype.toString.call(data) === '[object ArrayBuffer]') {
    return new Uint8Array(data as ArrayBuffer);
  }
  // Mock adapters and interceptors answer with text or with parsed JSON.
  return typeof data === 'string' ? data : data == null ? '' : JSON.stringify(data);
}

function headersOf(response: AxiosResponse): HeadersLike {
  // The iterator of AxiosHeaders copies them first.
  return Object.entries(response.headers ?? {}) as [string, string | string[]][];
}

function toResponse(request: HttpRequest, response: AxiosResponse): HttpResponse {
  const content = response.config?.responseType === 'stream' ? '' : toContent(response.data);
  return new HttpResponse(response.status, content, headersOf(response), request);
}

/** A transform, since those run after the interceptors, that takes back all an instance adds. */
function withoutCredentials(
  url: string,
  own: Record<string, string | false>,
): AxiosRequestTransformer {
  return function (data: unknown, headers) {
    headers.clear();
    headers.set(own);
    this.auth = this.params = undefined;
    // A URL that was replaced whole is a route, such as a proxy's, and is kept.
    if (this.url?.startsWith(url)) this.url = url;
    return data;
  };
}

/** Whether nothing of an instance's would be put out by getting a stream in place of the body. */
function mayStream({ defaults, interceptors }: Axios): boolean {
  return (
    !defaults.timeout &&
    !interceptors.response.handlers?.some(Boolean) &&
    [defaults.adapter].flat().every(adapter => typeof adapter === 'string') &&
    // Where there is XHR there may be no streams, as in React Native and jsdom.
    typeof XMLHttpRequest === 'undefined'
  );
}

function configure(request: HttpRequest, options: SendOptions): AxiosRequestConfig {
  const { content } = request;
  const browser = inBrowser();
  const isForm = typeof content === 'object' && !ArrayBuffer.isView(content);
  const headers: Record<string, string | false> = {};
  // The fetch adapter's own User-Agent fails CORS preflights.
  if (browser) headers['user-agent'] = false;
  // `false` keeps axios from filling a header in. To a form's type it adds the boundary.
  headers['content-type'] = isForm && 'multipart/form-data';
  for (const [name, value] of request.headers) headers[name] = value;
  const url = request.href;
  return {
    method: request.method,
    url,
    headers,
    data: toData(request),
    // An instance's own transforms would alter the bytes.
    transformRequest: options.trusted ? [] : [withoutCredentials(url, headers)],
    // A stream's reader keeps the limit.
    responseType: 'stream',
    maxContentLength: -1,
    maxRedirects: browser && !options.manualRedirects ? undefined : 0,
    validateStatus: null,
  };
}

function typedFailure(request: HttpRequest, options: SendOptions, failure: unknown): Error {
  const { message = '', response, config } = Object(failure) as Partial<AxiosError>;
  // An interceptor may reject a response that is whole.
  const head = response && toResponse(request, response);
  // Neither of these has a code of its own.
  if (/^maxContentLength/.test(message)) {
    return responseTooLarge(request, options.maxResponseBytes, head);
  }
  if (config?.timeout && (/^timeout of/.test(message) || message === config.timeoutErrorMessage)) {
    return new TimeoutError(request, config.timeout, head);
  }
  return clientFailure(request, failure, head);
}

async function bareAxios(): Promise<Axios> {
  const { Axios } = await import('axios');
  // Unlike axios.create(), this inherits nothing from the application's axios.defaults. XHR is left
  // out as it can neither stream nor stop at a size. Node's global agents keep connections alive.
  return new Axios({ adapter: ['http', 'fetch'] });
}

/** The client behind `axiosClient`. */
export async function axiosTransport(instance?: AxiosLike): Promise<HttpClient> {
  const axios = (instance as Axios | undefined) ?? (await bareAxios());

  async function call(
    request: HttpRequest,
    options: SendOptions,
    config: AxiosRequestConfig,
  ): Promise<AxiosResponse> {
    if (instance) {
      // Its interceptors may need a real signal.
      config.signal = options.signal;
      config.transformResponse = [];
      config.allowAbsoluteUrls = true;
    } else {
      config.signal = new LightSignal(options);
    }
    try {
      return await axios.request(config);
    } catch (failure) {
      throw typedFailure(request, options, failure);
    }
  }

  async function send(request: HttpRequest, options: SendOptions): Promise<HttpResponse> {
    // When axios collects a body and fails, it drops what had come.
    if (mayStream(axios)) return readStream(request, await stream(request, options), options);
    const config = configure(request, options);
    config.responseType = 'arraybuffer';
    // The fetch adapter would hold the Content-Length of a HEAD against the limit.
    if (request.method !== 'HEAD') config.maxContentLength = options.maxResponseBytes;
    return toResponse(request, await call(request, options, config));
  }

  async function stream(request: HttpRequest, options: SendOptions): Promise<ClientStream> {
    const config = configure(request, options);
    if (inBrowser()) config.adapter = 'fetch';
    const response = await call(request, options, config);
    const body = chunksOf(response.data as AsyncIterable<Uint8Array> | null, options);
    return { status: response.status, headers: headersOf(response), body };
  }

  return { send, stream };
}
