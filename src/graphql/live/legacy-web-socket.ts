// Speaks the protocol of the subscriptions-transport-ws package, whose subprotocol is "graphql-ws".
import type { SubscriptionTransport } from '../registry/subscription-transport';
import { payloadOf } from './connection';
import {
  type Handshake,
  type SocketListener,
  type SocketSession,
  errorsIn,
  plainHandshake,
} from './socket-protocol';
import { SocketTransport } from './socket-transport';

/** The protocol has no ping, but any answer to this query serves as a pong, even a refusal. */
const PING = '{"query":"{__typename}"}';
/**
 * How an operation with a trusted document's id starts. After one, pings have no query text either.
 */
const NO_TEXT = '{"query":""';

function open(socket: SocketListener, { params }: Handshake): SocketSession {
  const unanswered = new Set<unknown>();
  let pings = 0;
  let ping = PING;
  const start = (id: string, operation: string): void => {
    if (operation.startsWith(NO_TEXT)) ping = `${NO_TEXT}}`;
    socket.send(`{"id":"${id}","type":"start","payload":${operation}}`);
  };
  // The server holds on to an operation until it is stopped, even one that it has completed.
  const stop = (id: unknown): void => socket.send(JSON.stringify({ id, type: 'stop' }));
  return {
    greet: () => socket.send(JSON.stringify({ type: 'connection_init', payload: params })),
    start,
    stop,
    ping() {
      // Ping ids are negative numbers: some servers take only numbers, and subscriptions use
      // positive ones.
      const id = `-${++pings}`;
      unanswered.add(id);
      start(id, ping);
    },
    receive({ type, id, payload }) {
      if (unanswered.delete(id)) {
        stop(id);
        socket.onPong();
      } else if (type === 'connection_ack') socket.onAcknowledged();
      else if (type === 'connection_error' || (type === 'error' && id == null)) {
        socket.onRejected({ errors: errorsIn(payload), isDenied: type === 'connection_error' });
      } else if (type === 'data') socket.onEvent(id);
      else if (type === 'error') socket.onError(id, { errors: errorsIn(payload) });
      else if (type === 'complete') socket.onComplete(id);
      else return type === 'ka';
      return true;
    },
  };
}

/**
 * The transport for servers that speak the older protocol of `subscriptions-transport-ws`.
 *
 * @example
 * ```ts
 * createSchema({ subscriptions: { transport: legacyWebSocket() } });
 * ```
 */
export function legacyWebSocket(): SubscriptionTransport {
  return new SocketTransport({
    name: 'subscriptions-transport-ws',
    key: 'subscriptions-transport-ws',
    confirms: false,
    sendsHeadersAsParams: true,
    handshake: (signed, params) => plainHandshake(signed, 'graphql-ws', params),
    open,
    resultOf: payloadOf,
  });
}
