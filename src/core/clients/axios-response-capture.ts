import type { Readable } from 'node:stream';
import type { AxiosRequestConfig, AxiosRequestTransformer, AxiosResponse } from 'axios';
import { codingOf } from '../../platform';
import type { SendOptions } from '../http/client';
import { TransportError, UsageError, responseTooLarge } from '../http/errors';
import type { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import { isStatus } from '../http/valid-status';
import { isFromProxy } from './axios-wire';
import { proxyRefusal } from './proxy-refusal';

/**
 * Captures a response as it leaves axios's adapter, before any interceptor can see or replace it.
 */
export class ResponseCapture {
  #response: AxiosResponse | undefined;
  #isRejected = false;
  readonly #decodes: boolean;

  /** Adds a `transformResponse` to `config` that passes the response to this object. */
  constructor(
    readonly request: HttpRequest,
    readonly options: SendOptions,
    config: AxiosRequestConfig,
    defaults?: Pick<AxiosRequestConfig, 'decompress'>,
  ) {
    this.#decodes = !!codingOf && defaults?.decompress !== false;
    if (this.#decodes) config.decompress = false;
    const take = (response: AxiosResponse): unknown => this.#take(response);
    config.transformResponse = function (data: unknown, headers, status) {
      // Older versions of axios give a transform only the parts of the response.
      const { response = { data, headers, status } } = this as { response?: object };
      return take(response as AxiosResponse);
    };
  }

  /** Lets the instance's error interceptors see the statuses that its `validateStatus` refuses. */
  rejectFailures(config: AxiosRequestConfig, isValid: (status: number) => boolean): void {
    config.validateStatus = status => {
      // The executor and the query handle redirects and 304 themselves.
      this.#isRejected = status >= 400 && !isValid(status);
      return !this.#isRejected;
    };
    (config.transformRequest as AxiosRequestTransformer[]).push((data: unknown) => {
      // An interceptor is sending the request again, so nobody will read the last body.
      (this.#response?.data as Partial<Readable> | undefined)?.destroy?.();
      this.#response = undefined;
      this.#isRejected = false;
      return data;
    });
  }

  /**
   * Resolves with the final response of `call`. If axios rejected a response for its status and no
   * interceptor recovered, that response is still returned, since a query receives every status.
   */
  async outcome(call: Promise<unknown>, isIntercepted: boolean): Promise<AxiosResponse> {
    try {
      return this.#accept(await call, isIntercepted);
    } catch (failure) {
      if (this.#isRejected && this.#response) return this.#response;
      throw failure;
    }
  }

  /** Checks that what axios resolved with is a response. */
  #accept(result: unknown, isIntercepted: boolean): AxiosResponse {
    const response = result as AxiosResponse;
    if (isIntercepted && !this.#isResponse(Object(result) as Partial<AxiosResponse>)) {
      throw new UsageError(
        `${this.request}: a response interceptor of the axios instance returned something other ` +
          'than the response, as r => r.data does. Give snugql an instance without that interceptor',
      );
    }
    // An adapter that is called directly runs no transform.
    if (this.#response) this.#checkSource(response);
    else response.data = this.#take(response);
    return response;
  }

  /**
   * Tells a response from a body that an interceptor returned. A body can have a `status` too, but
   * cannot share an object with axios's response.
   */
  #isResponse(result: Partial<AxiosResponse>): boolean {
    if (!isStatus(result.status) && result.status !== 0) return false;
    const transforms: unknown[] = [result.config?.transformResponse].flat();
    if (transforms.some(transform => typeof transform === 'function')) return true;
    const arrived = this.#response;
    if (!arrived) return 'data' in result;
    return result === arrived || result.headers === arrived.headers || result.data === arrived.data;
  }

  #checkSource(response: AxiosResponse): void {
    if (isFromProxy(response))
      throw new TransportError(this.request, proxyRefusal(response.status));
  }

  #take(response: AxiosResponse): unknown {
    this.#checkSource(response);
    response.data = this.#decoded(response);
    this.#response = response;
    return response.data;
  }

  #decoded({ data, status, headers }: AxiosResponse): unknown {
    if (!codingOf || !this.#decodes || !headers) return data;
    const isStream = 'pipe' in Object(data);
    // Any other body is from fetch or XHR, which have decoded it.
    if (!isStream && !Buffer.isBuffer(data)) return data;
    const { request } = this;
    const coding = codingOf({ method: request.method, status, header: name => headers[name] });
    if (!coding) return data;
    delete headers['content-encoding'];
    if (isStream) return coding.pipe(data as Readable);
    const limit = this.options.maxResponseBytes;
    try {
      return coding.decode(data as Uint8Array, limit);
    } catch (failure) {
      const head = new HttpResponse(status, '', Object.entries(headers), request);
      throw (failure as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE'
        ? responseTooLarge(request, limit, head)
        : new TransportError(request, failure, head);
    }
  }
}
