import type { Duplex } from 'node:stream';
import type { Coding } from '../../../platform';
import type { SendOptions } from '../../http/client';
import type { HeadersLike } from '../../http/headers';
import { type Collector, collect } from '../../http/read-body';
import type { HttpRequest } from '../../http/request';
import type { HttpResponse } from '../../http/response';
import { readNodeStream } from '../read-node-stream';
import { Handler, type Util } from './undici-handler';

/** Collects one whole response, which needs neither a stream nor a signal. */
export class Receiver extends Handler {
  #collector: Collector | undefined;
  #decoder: Duplex | undefined;

  constructor(
    util: Util,
    request: HttpRequest,
    readonly options: SendOptions,
    readonly resolve: (response: HttpResponse) => void,
    readonly reject: (failure: unknown) => void,
  ) {
    super(util, request);
    options.onAbort(() => this.abandon());
  }

  protected head(status: number, headers: HeadersLike, coding?: Coding): void {
    const collector = collect(this.request, status, headers, this.options);
    this.#decoder = coding?.decoder().on('drain', () => this.resume());
    if (!this.#decoder) this.#collector = collector;
    else readNodeStream(this.#decoder, collector).then(this.resolve, error => this.#refuse(error));
  }

  protected data(chunk: Buffer): boolean {
    if (this.#decoder) return this.#decoder.write(chunk);
    try {
      this.#collector?.add(chunk);
    } catch (failure) {
      this.fail(failure as Error);
    }
    return true;
  }

  protected end(): void {
    this.#decoder?.end();
    if (this.#collector) this.resolve(this.#collector.end());
    this.#collector = undefined;
  }

  protected fail(failure: Error): void {
    if (this.#decoder) this.#decoder.destroy(failure);
    else this.#refuse(this.#collector?.fail(failure) ?? failure);
    this.#collector = undefined;
  }

  #refuse(error: unknown): void {
    this.reject(error);
    this.hangUp();
  }
}
