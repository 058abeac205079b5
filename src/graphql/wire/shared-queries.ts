import { resolveClient } from '../../core/clients/resolve-client';
import type { HttpClient, SendOptions } from '../../core/http/client';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { tagOf, tick } from '../operation/tag';
import { envelopeOf } from './envelope';
import { Flight } from './flight';
import { plainKindOf } from './posted-operation';
import { wrapClient } from './wrap-client';

function mayWrite({ method, hints }: HttpRequest): boolean {
  return hints.graphql ? hints.graphql.kind === 'mutation' : !/^(GET|HEAD|OPTIONS)$/.test(method);
}

/**
 * A client on which identical queries in flight, with identical credentials, share one request.
 * Each caller loads its own result, and nothing is cached after the reply.
 *
 * A query never joins a request that began before a mutation on this client ended, unless that
 * mutation's reply was streamed. A store's queries never join a request. A manager's queries do not
 * join one from before its last `refresh`, `evict` or `clear`.
 *
 * @example
 * ```ts
 * new Executor({ url, client: sharedQueries(fetchClient()) });
 * ```
 */
export function sharedQueries(client?: ExecuteOptions['client']): HttpClient {
  const inner = resolveClient(client);
  const flights = new Map<string, [flight: Flight, sent: number]>();

  function share(request: HttpRequest, options: SendOptions): Promise<HttpResponse> {
    // The size limit is fixed once a request is out, so it cannot be raised for a latecomer.
    const key = `${envelopeOf(request, options)}${options.maxResponseBytes} ${request.content}`;
    const [present, sent = 0] = flights.get(key) ?? [];
    const tag = tagOf(request);
    if (present && sent > (tag?.earliest ?? 0)) {
      if (tag) tag.sent = Math.min(tag.sent, sent);
      return present.join(options);
    }
    const flight = new Flight(inner, request, options);
    const forget = (): unknown => flights.get(key)?.[0] === flight && flights.delete(key);
    flights.set(key, [flight, tick()]);
    flight.onCancel(forget);
    flight.response.then(forget, forget);
    return flight.join(options);
  }

  /** A query that starts after a write must not get the answer to one that started before it. */
  function closeFlightsAfter(request: HttpRequest): void {
    if (mayWrite(request)) flights.clear();
  }

  return wrapClient(inner, {
    async send(request, options) {
      if (plainKindOf(request) === 'query') return share(request, options);
      try {
        return await inner.send(request, options);
      } finally {
        closeFlightsAfter(request);
      }
    },
    sendSync(request, options) {
      closeFlightsAfter(request);
      return inner.sendSync!(request, options);
    },
  });
}
