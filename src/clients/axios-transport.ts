import type { Axios, AxiosError, AxiosRequestConfig, AxiosResponse } from 'axios';
import type { ClientStream, HttpClient, SendOptions } from '../http/client';
import { TimeoutError, clientFailure, responseTooLarge } from '../http/errors';
import type { HeadersLike } from '../http/headers';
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

/** The names of an instance's default headers, those in `common`, `get` and the like included. */
function defaultHeaderNames(axios: Axios): string[] {
  return Object.entries(axios.defaults.headers ?? {}).flatMap(([name, value]) =>
    value && typeof value === 'object' && !Array.isArray(value) ? Object.keys(value) : name,
  );
}

function configure(axios: Axios, request: HttpRequest, options: SendOptions): AxiosRequestConfig {
  const { content } = request;
  const browser = inBrowser();
  const isForm = typeof content === 'object' && !ArrayBuffer.isView(content);
  const headers: Record<string, string | false> = {};
  // The fetch adapter's own User-Agent fails CORS preflights.
  if (browser) headers['user-agent'] = false;
  const config: AxiosRequestConfig = {
    method: request.method,
    url: request.href,
    headers,
    data: toData(request),
    responseType: 'arraybuffer',
    maxRedirects: browser && !options.manualRedirects ? undefined : 0,
    maxContentLength: options.maxResponseBytes,
    validateStatus: null,
  };
  if (!options.trusted) {
    for (const name of defaultHeaderNames(axios)) headers[name.toLowerCase()] = false;
    Object.assign(config, { auth: null, params: null });
  }
  // `false` keeps axios from filling a header in. To a form's type it adds the boundary.
  headers['content-type'] = isForm && 'multipart/form-data';
  for (const [name, value] of request.headers) headers[name] = value;
  return config;
}

function typedFailure(request: HttpRequest, options: SendOptions, failure: unknown): Error {
  const { message, response, config } = Object(failure) as Partial<AxiosError>;
  // Neither of these has a code of its own.
  if (message?.startsWith('maxContentLength')) {
    return responseTooLarge(request, options.maxResponseBytes);
  }
  if (config?.timeout && message?.startsWith('timeout of')) {
    return new TimeoutError(request, config.timeout);
  }
  const head = response && new HttpResponse(response.status, '', headersOf(response), request);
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
      // Its interceptors may need a real signal, and its transforms would alter the bytes.
      config.signal = options.signal;
      config.transformRequest = config.transformResponse = [];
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
    const response = await call(request, options, configure(axios, request, options));
    const content = toContent(response.data);
    return new HttpResponse(response.status, content, headersOf(response), request);
  }

  async function stream(request: HttpRequest, options: SendOptions): Promise<ClientStream> {
    const response = await call(request, options, {
      ...configure(axios, request, options),
      ...(inBrowser() && { adapter: 'fetch' }),
      responseType: 'stream',
      maxContentLength: -1,
    });
    const body = chunksOf(response.data as AsyncIterable<Uint8Array> | null);
    return { status: response.status, headers: headersOf(response), body };
  }

  return { send, stream };
}
