import { isFetchRuntime } from '../../platform';
import type { HttpClient } from '../http/client';
import { UsageError } from '../http/errors';
import { type AxiosLike, axiosClient } from './axios-client';
import { type FetchFunction, fetchClient } from './fetch-client';

type Registration = [type: abstract new (...args: never) => object, (client: never) => HttpClient];

const registrations: Registration[] = [];
const resolved = /* @__PURE__ */ new WeakMap<object, HttpClient>();
let defaultClient: HttpClient | undefined;

/**
 * Teaches the `client` option to take instances of `type`. The latest registration wins, and
 * each instance is adapted once.
 *
 * @example
 * ```ts
 * registerClient(Gateway, gateway => ({ send: request => gateway.forward(request) }));
 * ```
 */
export function registerClient<C extends object>(
  type: abstract new (...args: never) => C,
  adapt: (client: C) => HttpClient,
): void {
  registrations.unshift([type, adapt]);
}

function adapt(client: object): HttpClient {
  // Registrations come first, as a foreign client may have an unrelated `send`.
  for (const [type, adaptType] of registrations) {
    if (client instanceof type) return adaptType(client as never);
  }
  const { send, sendSync, interceptors } = client as Record<string, unknown>;
  if (send || sendSync) return client as HttpClient;
  if (interceptors) return axiosClient(client as AxiosLike);
  if (typeof client === 'function') return fetchClient(client as FetchFunction);
  throw new UsageError('Unknown kind of client. Pass an HttpClient, or use registerClient');
}

/** The `HttpClient` for a value of the `client` option. */
export function resolveClient(client?: object): HttpClient {
  if (!client) return (defaultClient ??= isFetchRuntime() ? fetchClient() : axiosClient());
  let found = resolved.get(client);
  if (!found) resolved.set(client, (found = adapt(client)));
  return found;
}
