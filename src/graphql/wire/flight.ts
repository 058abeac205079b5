import { Transfer } from '../../core/executor/transfer';
import type { HttpClient, SendOptions, SyncSendOptions } from '../../core/http/client';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';

/** One request that several callers wait for. It is cancelled when the last of them leaves. */
export class Flight {
  readonly response: Promise<HttpResponse>;
  readonly #transfer: Transfer;
  #waiting = 0;

  constructor(
    client: HttpClient,
    request: HttpRequest,
    { maxResponseBytes, manualRedirects, trusted, credentials }: Omit<SyncSendOptions, 'timeout'>,
  ) {
    // Each caller's executor enforces that caller's own timeout.
    const timeout = Infinity;
    this.#transfer = new Transfer({
      timeout,
      maxResponseBytes,
      manualRedirects,
      trusted,
      credentials,
    });
    this.response = new Promise(resolve => resolve(client.send(request, this.#transfer)));
  }

  onCancel(listener: () => void): void {
    this.#transfer.onAbort(listener);
  }

  /** Settles as the request does, unless the caller leaves first. */
  join(options: SendOptions): Promise<HttpResponse> {
    this.#waiting++;
    return new Promise((resolve, reject) => {
      this.response.then(resolve, reject);
      options.onAbort(() => {
        reject(options.signal.reason);
        if (!--this.#waiting) this.#transfer.abort();
      });
    });
  }
}
