import type { SendOptions, SyncSendOptions } from '../http/client';
import type { HttpResponse } from '../http/response';

/** The `SendOptions` of one exchange, with the executor's handle to abort it. */
export class Transfer implements SendOptions {
  declare readonly timeout: number;
  declare readonly maxResponseBytes: number;
  declare readonly manualRedirects: boolean;
  declare readonly trusted: boolean;
  declare readonly credentials?: SyncSendOptions['credentials'];
  aborted = false;
  soFar: (() => HttpResponse) | undefined;
  readonly #listeners: (() => void)[] = [];
  #signal: AbortSignal | undefined;

  constructor(sendOptions: SyncSendOptions) {
    Object.assign(this, sendOptions);
  }

  get signal(): AbortSignal {
    if (!this.#signal) {
      const controller = new AbortController();
      this.#signal = controller.signal;
      this.onAbort(() => controller.abort());
    }
    return this.#signal;
  }

  onAbort(listener: () => void): void {
    if (this.aborted) listener();
    else this.#listeners.push(listener);
  }

  offerPartial(soFar?: () => HttpResponse): void {
    this.soFar = soFar;
  }

  abort(): void {
    this.aborted = true;
    for (const listener of this.#listeners.splice(0)) listener();
  }
}
