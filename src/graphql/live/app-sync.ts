// Speaks AWS AppSync's real-time protocol ("Building a real-time WebSocket client" in its guide).
import type { HttpRequest } from '../../core/http/request';
import type { SubscriptionTransport } from '../registry/subscription-transport';
import { type Connection, SOCKET_URL, payloadOf } from './connection';
import {
  type Handshake,
  type Json,
  type Rejection,
  type SocketListener,
  type SocketSession,
  errorsIn,
} from './socket-protocol';
import { SocketTransport } from './socket-transport';

const API_HOST = /^(https:\/\/\w+)\.appsync-api(\.[\w-]+\.amazonaws\.com(?:\.cn)?\/)/i;
const REALTIME_HOST =
  /^(https:\/\/\w+)\.appsync-realtime-api(\.[\w-]+\.amazonaws\.com(?:\.cn)?\/)/i;

/** Treats an API's real-time host as its GraphQL host, so that both get the same credentials. */
function toSign(request: HttpRequest): HttpRequest {
  return request.replace({ url: request.url.replace(REALTIME_HOST, '$1.appsync-api$2') });
}

function realtimeUrl(href: string, { options }: Connection): string {
  if (API_HOST.test(href)) return href.replace(API_HOST, '$1.appsync-realtime-api$2');
  if (SOCKET_URL.test(options.url ?? '')) return href;
  // A custom domain.
  return href.replace(/(\/realtime)?\/?(?=[?#]|$)/, '/realtime');
}

function base64Url(text: string): string {
  const bytes = Array.from(new TextEncoder().encode(text), byte => String.fromCharCode(byte));
  return btoa(bytes.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function handshake(
  signed: HttpRequest,
  given: Json | undefined,
  connection: Connection,
): Handshake {
  const { authorization, ...rest } = given ?? {};
  const params = { host: new URL(signed.url).host, Authorization: authorization, ...rest };
  const header = base64Url(JSON.stringify(params));
  connection.secrets.header = header;
  // The guide also allows the query string, but URLs end up in logs.
  const subprotocols = ['graphql-ws', `header-${header}`];
  return { url: realtimeUrl(signed.href, connection), subprotocols, headers: {}, params };
}

function rejectionOf(payload: unknown): Rejection {
  const errors = errorsIn(payload);
  const { errorCode, errorType } = errors[0]!;
  const isStatus = typeof errorCode === 'number' && errorCode >= 400 && errorCode < 600;
  return {
    errors,
    isDenied: errorCode === 401 || String(errorType).endsWith('UnauthorizedException'),
    status: isStatus ? errorCode : undefined,
  };
}

function open(socket: SocketListener, { params }: Handshake): SocketSession {
  // The starts that are not confirmed yet, each with whether a stop is waiting for it. A stop that
  // was sent earlier could overtake its start.
  const starting = new Map<unknown, boolean>();
  const stop = (id: unknown): void => socket.send(JSON.stringify({ type: 'stop', id }));
  return {
    greet: () => socket.send('{"type":"connection_init"}'),
    start(id, data) {
      starting.set(id, false);
      const payload = { data, extensions: { authorization: params } };
      socket.send(JSON.stringify({ id, type: 'start', payload }));
    },
    stop(id, hasEnded) {
      if (hasEnded) starting.delete(id);
      else if (starting.has(id)) starting.set(id, true);
      else stop(id);
    },
    receive({ type, id, payload }) {
      if (type === 'connection_ack') {
        socket.onAcknowledged(Number(Object(payload).connectionTimeoutMs) || undefined);
      } else if (type === 'start_ack') {
        if (starting.get(id)) stop(id);
        starting.delete(id);
        socket.onSubscribed(id);
      } else if (type === 'connection_error' || (type === 'error' && id == null)) {
        socket.onRejected(rejectionOf(payload));
      } else if (type === 'error') {
        starting.delete(id);
        socket.onError(id, rejectionOf(payload));
      } else if (type === 'data') socket.onEvent(id);
      else if (type === 'complete') socket.onComplete(id);
      else return type === 'ka';
      return true;
    },
  };
}

/**
 * The transport for AWS AppSync. It derives the real-time endpoint from the GraphQL one, and uses
 * the same credentials as queries: an `x-api-key` header or a token. IAM signing is not supported.
 *
 * @example
 * ```ts
 * const schema = createSchema({ subscriptions: { transport: appSync() } });
 * const executor = new Executor({ url, headers: { 'x-api-key': key } });
 * ```
 */
export function appSync(): SubscriptionTransport {
  return new SocketTransport({
    name: "AppSync's",
    key: 'appsync',
    confirms: true,
    sendsHeadersAsParams: true,
    toSign,
    handshake,
    open,
    resultOf: payloadOf,
  });
}
