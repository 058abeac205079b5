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

/** Takes a response as it leaves the adapter, before any interceptor can see or replace it. */
export class Arrival {
  #response: AxiosResponse | undefined;
  #isRejected = false;
  readonly #decodes: boolean;

  /** Sets `config` up to report here. */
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
      // An instance from an older copy of axios shows a transform only the parts.
      const { response = { data, headers, status } } = this as { response?: object };
      return take(response as AxiosResponse);
    };
  }

  /** Has the statuses that the instance counts as errors go to its error interceptors. */
  rejectFailures(config: AxiosRequestConfig, isValid: (status: number) => boolean): void {
    config.validateStatus = status => {
      // Redirects and 304 are for the executor and the query.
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
   * The response that `call` ends in. One that was rejected for its status, and that no interceptor
   * made good, is still the answer, as a query gets every status.
   */
  async outcome(call: Promise<unknown>, isIntercepted: boolean): Promise<AxiosResponse> {
    try {
      return this.#accept(await call, isIntercepted);
    } catch (failure) {
      if (this.#isRejected && this.#response) return this.#response;
      throw failure;
    }
  }

  /** The response that axios resolved to, if it is one. */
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

  /** A body can have a `status` too, but nothing that was parsed shares an object with axios. */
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
