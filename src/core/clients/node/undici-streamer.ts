import type { Readable } from 'node:stream';
import type { Coding } from '../../../platform';
import { builtins } from '../../../platform/node-builtins';
import type { ClientStream, SendOptions } from '../../http/client';
import type { HeadersLike } from '../../http/headers';
import type { HttpRequest } from '../../http/request';
import { Handler, type Util } from './undici-handler';

/** Hands a response over at its headers, and takes the body no faster than it is read. */
export class Streamer extends Handler {
  #body: Readable | undefined;

  constructor(
    util: Util,
    request: HttpRequest,
    options: SendOptions,
    readonly resolve: (stream: ClientStream) => void,
    readonly reject: (failure: unknown) => void,
  ) {
    super(util, request);
    options.onAbort(() => this.abandon());
  }

  protected head(status: number, headers: HeadersLike, coding?: Coding): void {
    this.#body = new (builtins.stream().Readable)({
      highWaterMark: 2 ** 16,
      read: () => this.resume(),
      destroy: (failure, done) => {
        this.hangUp();
        done(failure);
      },
    });
    // The body may fail before it has a reader, who then gets the failure from the first read.
    this.#body.on('error', () => {});
    this.resolve({ status, headers, body: coding?.pipe(this.#body) ?? this.#body });
  }

  protected data(chunk: Buffer): boolean {
    return this.#body!.push(chunk);
  }

  protected end(): void {
    this.#body?.push(null);
  }

  protected fail(failure: Error): void {
    if (this.#body) this.#body.destroy(failure);
    else this.reject(failure);
  }
}
