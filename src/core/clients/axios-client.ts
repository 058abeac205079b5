import { partMissing } from '../http/cannot-load';
import type { HttpClient } from '../http/client';

/** The part of an axios instance that `axiosClient` uses, so that its types need not be loaded. */
export interface AxiosLike {
  request(config: never): Promise<unknown>;
  readonly defaults: object;
}

/**
 * A client that uses axios. It is the default, except in Deno and edge runtimes. Without an
 * `instance`, axios is loaded on first use.
 *
 * Without an instance, `axios.defaults` is ignored. An instance keeps its agents, interceptors,
 * timeout and defaults, but not its `baseURL` or transforms. The headers, `auth` and `params` that
 * it adds are sent only to origins that get credentials. Under XHR the size limit is checked after
 * the download.
 *
 * Interceptors see `data` as bytes or a stream, and must return the response. Error interceptors
 * get the statuses from 400 up that `validateStatus` refuses, so they can refresh a token and send
 * `error.config` again.
 *
 * A proxy that refuses a tunnel is a `TransportError` with a code such as `ERR_PROXY_403`. A tunnel
 * is kept for further requests, unless the instance brings its own proxy agent.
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
