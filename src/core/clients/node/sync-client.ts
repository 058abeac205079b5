import type { HttpClient } from '../../http/client';
import { receipts } from '../../http/receipts';
import { axiosClient } from '../axios-client';
import { fromReply, toCall } from './sync-messages';
import { callWorker } from './sync-thread';

/**
 * A client for `executeSync`. It blocks while a worker thread, which never keeps the process
 * alive, does the exchange. Under `execute` it is the default client.
 *
 * Nothing else runs in the calling thread meanwhile. So a server in that thread cannot answer,
 * `signal` is checked only between requests, `auth` must not wait, and a form can hold no file.
 *
 * @example
 * ```ts
 * const user = executeSync(getUser('octocat'), { url, client: syncClient() });
 * ```
 */
export function syncClient(): Required<HttpClient> {
  return {
    ...(axiosClient() as Required<HttpClient>),
    sendSync(request, options) {
      const call = toCall(request, options);
      // The application cannot configure the worker's axios, so the request is sent exactly as
      // given.
      receipts.set(request, { sight: 'whole', via: undefined });
      return fromReply(callWorker(call), request, call);
    },
  };
}
