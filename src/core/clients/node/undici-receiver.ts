import type { Transform } from 'node:stream';
import type * as undici from 'undici';
import type { SendOptions } from '../../http/client';
import { type Collector, collect } from '../../http/read-body';
import type { HttpRequest } from '../../http/request';
import type { HttpResponse } from '../../http/response';
import { readNodeStream } from '../read-node-stream';
import { decoderOf } from './decompress';

/**
 * Collects one response from undici's `dispatch`, which needs neither a stream nor a signal. These
 * are the callbacks that every dispatcher knows, even the older one that Node's `fetch` installs.
 */
export class Receiver implements undici.Dispatcher.DispatchHandler {
  #collector: Collector | undefined;
  #decoder: Transform | undefined;
  #abort: (() => void) | undefined;
  #abandoned = false;

  constructor(
    readonly util: typeof undici.util,
    readonly request: HttpRequest,
    readonly options: SendOptions,
    readonly resolve: (response: HttpResponse) => void,
    readonly reject: (failure: unknown) => void,
  ) {
    options.onAbort(() => this.#abandon());
  }

  onConnect(abort: () => void): void {
    this.#abort = abort;
    if (this.#abandoned) abort();
  }

  onHeaders(status: number, rawHeaders: Buffer[], resume: () => void): boolean {
    // An interim response, such as 103 Early Hints.
    if (status < 200) return true;
    const headers = this.util.parseHeaders(rawHeaders);
    const collector = collect(this.request, status, headers, this.options);
    this.#decoder = decoderOf(headers['content-encoding'])?.on('drain', resume);
    if (!this.#decoder) this.#collector = collector;
    else readNodeStream(this.#decoder, collector).then(this.resolve, error => this.#fail(error));
    return true;
  }

  onData(chunk: Buffer): boolean {
    if (this.#decoder) return this.#decoder.write(chunk);
    try {
      this.#collector?.add(chunk);
    } catch (failure) {
      this.onError(failure as Error);
    }
    return true;
  }

  onComplete(): void {
    this.#decoder?.end();
    if (this.#collector) this.resolve(this.#collector.end());
    this.#collector = this.#abort = undefined;
  }

  onError(failure: Error): void {
    if (this.#decoder) this.#decoder.destroy(failure);
    else this.#fail(this.#collector?.fail(failure) ?? failure);
  }

  #fail(error: unknown): void {
    this.reject(error);
    this.#abandon();
  }

  #abandon(): void {
    if (this.#abandoned) return;
    this.#abandoned = true;
    this.#collector = undefined;
    this.#decoder?.destroy();
    this.#abort?.();
  }
}
