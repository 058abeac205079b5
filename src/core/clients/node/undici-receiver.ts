import type { Transform } from 'node:stream';
import type { SendOptions } from '../../http/client';
import type { HeadersLike } from '../../http/headers';
import { type Collector, collect } from '../../http/read-body';
import type { HttpRequest } from '../../http/request';
import type { HttpResponse } from '../../http/response';
import { readNodeStream } from '../read-node-stream';
import { decoderOf } from './decompress';
import { Handler, type Util } from './undici-handler';

/** Collects one whole response, which needs neither a stream nor a signal. */
export class Receiver extends Handler {
  #collector: Collector | undefined;
  #decoder: Transform | undefined;

  constructor(
    util: Util,
    readonly request: HttpRequest,
    readonly options: SendOptions,
    readonly resolve: (response: HttpResponse) => void,
    readonly reject: (failure: unknown) => void,
  ) {
    super(util);
    options.onAbort(() => this.abandon());
  }

  protected head(status: number, headers: HeadersLike, contentEncoding: unknown): void {
    const collector = collect(this.request, status, headers, this.options);
    this.#decoder = decoderOf(contentEncoding)?.on('drain', () => this.resume());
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
