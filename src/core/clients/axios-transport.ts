import type { Readable } from 'node:stream';
import type {
  Axios,
  AxiosError,
  AxiosRequestConfig,
  AxiosRequestTransformer,
  AxiosResponse,
} from 'axios';
import { files, inBrowser } from '../../platform';
import { cannotLoad } from '../http/cannot-load';
import type { ClientStream, HttpClient, SendOptions } from '../http/client';
import { SnugqlError, TimeoutError, clientFailure, responseTooLarge } from '../http/errors';
import type { HeadersLike } from '../http/headers';
import { collect, readStream } from '../http/read-body';
import { receipts } from '../http/receipts';
import type { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import { ResponseCapture } from './axios-response-capture';
import { throughInstance, throughPackage } from './axios-calls';
import type { AxiosLike } from './axios-client';
import { holdKeepAlive } from './axios-keep-alive';
import { receiptOf } from './axios-wire';
import { lenientResponse } from './lenient-response';
import { readNodeStream } from './read-node-stream';
import { chunksOf } from './web-stream';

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

function toStream(response: AxiosResponse, options: SendOptions): ClientStream {
  const body = chunksOf(response.data as AsyncIterable<Uint8Array> | null, options);
  return { status: response.status, headers: headersOf(response), body };
}

/**
 * Removes the headers, `auth` and `params` that an instance has added. It is a transform because
 * those run after the interceptors.
 */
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

const isIntercepted = (instance?: Axios): boolean =>
  !!instance?.interceptors?.response.handlers?.some(Boolean);

const catchesErrors = (instance: Axios): boolean =>
  !!instance.interceptors?.response.handlers?.some(handler => handler?.rejected);

/**
 * Whether the body can be read as a stream without breaking the instance's timeout, interceptors or
 * adapter.
 */
function mayStream(instance?: Axios): boolean {
  // Where there is XHR there may be no streams, as in React Native and jsdom. A browser's fetch has
  // them, and when axios gives up on a body there, Firefox logs an error and keeps the connection.
  const isBrowserFetch =
    !files && inBrowser() && (instance?.defaults.adapter ?? 'fetch') === 'fetch';
  if (typeof XMLHttpRequest !== 'undefined' && !isBrowserFetch) return false;
  if (!instance) return true;
  const { defaults } = instance;
  return (
    !defaults.timeout &&
    !isIntercepted(instance) &&
    [defaults.adapter].flat().every(adapter => typeof adapter === 'string')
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
    // This replaces an instance's own transforms, which would alter the bytes.
    transformRequest: options.trusted ? [] : [withoutCredentials(url, headers)],
    // Whoever reads the stream enforces the size limit.
    responseType: 'stream',
    maxContentLength: -1,
    maxRedirects: browser && !options.manualRedirects ? undefined : 0,
    validateStatus: null,
    ...cookieSetting(options),
  };
}

/** The fetch adapter reads `false` as `omit`. XHR cannot omit the cookies of its own origin. */
function cookieSetting({ credentials }: SendOptions): AxiosRequestConfig | undefined {
  return !credentials || credentials === 'same-origin'
    ? undefined
    : { withCredentials: credentials === 'include' };
}

function typedFailure(request: HttpRequest, options: SendOptions, failure: unknown): Error {
  if (failure instanceof SnugqlError) return failure;
  const { message = '', response, config } = Object(failure) as Partial<AxiosError>;
  // An interceptor may reject a complete response.
  const head = response && toResponse(request, response);
  // axios has no distinct code for its size limit or its timeout, so the messages are matched.
  if (/^maxContentLength/.test(message)) {
    return responseTooLarge(request, options.maxResponseBytes, head);
  }
  if (config?.timeout && (/^timeout of/.test(message) || message === config.timeoutErrorMessage)) {
    return new TimeoutError(request, config.timeout, head);
  }
  if (/^There is no suitable adapter/.test(message)) return cannotLoad("axios's adapter", failure);
  return clientFailure(request, failure, head);
}

/** The client behind `axiosClient`. */
export async function axiosTransport(instance?: AxiosLike): Promise<HttpClient> {
  const axios = instance as Axios | undefined;
  const through = axios ? throughInstance(axios) : await throughPackage();

  async function call(
    request: HttpRequest,
    options: SendOptions,
    config: AxiosRequestConfig,
  ): Promise<AxiosResponse> {
    if (config.responseType === 'stream' && inBrowser()) config.adapter = 'fetch';
    if (inBrowser() && globalThis.Response && axios?.defaults.env?.Response === undefined) {
      config.env = { Response: lenientResponse() as never };
    }
    const capture = new ResponseCapture(request, options, config, axios?.defaults);
    const isValid = axios?.defaults.validateStatus;
    // Another origin's 401 says nothing of the instance's token.
    if (isValid && options.trusted && catchesErrors(axios)) capture.rejectFailures(config, isValid);
    try {
      const response = await capture.outcome(through(config, options), isIntercepted(axios));
      if (!axios) holdKeepAlive(response);
      if (request.method === 'GET') receipts.set(request, receiptOf(response));
      return response;
    } catch (failure) {
      throw typedFailure(request, options, failure);
    }
  }

  async function send(request: HttpRequest, options: SendOptions): Promise<HttpResponse> {
    const config = configure(request, options);
    // A stream is preferred, because axios drops a partial body when it fails while buffering.
    if (mayStream(axios)) {
      const opened = toStream(await call(request, options, config), options);
      const { status, headers, body } = opened;
      return 'pipe' in body
        ? readNodeStream(body as Readable, collect(request, status, headers, options))
        : readStream(request, opened, options);
    }
    config.responseType = 'arraybuffer';
    // The fetch adapter would apply the limit to a HEAD's Content-Length, though there is no body.
    if (request.method !== 'HEAD') config.maxContentLength = options.maxResponseBytes;
    return toResponse(request, await call(request, options, config));
  }

  async function stream(request: HttpRequest, options: SendOptions): Promise<ClientStream> {
    return toStream(await call(request, options, configure(request, options)), options);
  }

  return { send, stream };
}
