import { partMissing } from '../http/cannot-load';
import type { HttpClient } from '../http/client';

/** The part of an axios instance that `axiosClient` uses, so that its types need not be loaded. */
export interface AxiosLike {
  request(config: never): Promise<unknown>;
  readonly defaults: object;
}

/**
 * A client on axios, and the default but in Deno and edge runtimes. Without an `instance`, axios is loaded on first use.
 *
 * @example
 * ```ts
 * new Executor({ url, client: axiosClient(axios.create({ httpsAgent })) });
 * ```
 */
export function axiosClient(instance?: AxiosLike): HttpClient {
  let ready: HttpClient | undefined;
  // Every executor can reach this client, so its code stays out of a bundle's entry chunk.
  const load = async (): Promise<HttpClient> =>
    (ready = await (await import('./axios-transport').catch(partMissing)).axiosTransport(instance));
  return {
    send: (request, options) =>
      ready ? ready.send(request, options) : load().then(client => client.send(request, options)),
    stream: async (request, options) => (ready ?? (await load())).stream!(request, options),
  };
}
