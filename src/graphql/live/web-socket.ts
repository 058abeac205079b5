// Speaks GraphQL over WebSocket (graphql-transport-ws), with the executor's credentials.
import { race } from '../../core/executor/abort';
import { TimeoutError, TransportError, UsageError } from '../../core/http/errors';
import { loadSocketClient } from '../../platform';
import type { Connection, Message } from './connection';
import { limitsOf } from './limits';
import { type Handshake, socketSession } from './socket-session';

async function sign({ request: operation, options, context }: Connection): Promise<Handshake> {
  const upgrade = operation.replace({ method: 'GET', headers: {}, content: undefined });
  const request = await context.auth(upgrade);
  const headers = Object.fromEntries(request.headers);
  const { connectionParams: given } = options;
  const params = typeof given === 'function' ? await given(headers) : { ...headers, ...given };
  return { request, params };
}

export async function* webSocket(connection: Connection): AsyncGenerator<Message> {
  const { request: operation, context, signal, secrets } = connection;
  if (typeof operation.content !== 'string') {
    throw new UsageError('A file cannot be sent over a WebSocket');
  }
  const { auth, hooks } = context.options;
  const { timeout } = limitsOf(context);
  const { createClient } = await loadSocketClient();
  if (!createClient) {
    throw new UsageError('Subscriptions over WebSocket need a package: npm install graphql-ws');
  }
  for (let isReplay = false; ; isReplay = true) {
    const handshake = await race(sign(connection), signal, timeout, (_, reject) =>
      reject(new TimeoutError(operation, timeout)),
    );
    const { request, params } = handshake;
    // A server may quote a token without the "Bearer" before it.
    secrets.params = [
      params,
      JSON.stringify(params ?? {})
        .match(/ [^\s"]{8,}/g)
        ?.map(word => word.trim()),
    ];
    hooks?.request?.(request);
    signal.throwIfAborted();
    try {
      return yield* socketSession(createClient, handshake, connection);
    } catch (error) {
      const mayRenew = handshake.isDenied && (!isReplay || handshake.isAcknowledged);
      if (!(mayRenew && typeof auth === 'function' && auth.expire?.(request))) throw error;
      // A token that ran out on the way is a lost connection, so the tries stay bounded.
      if (handshake.isAcknowledged) throw new TransportError(request, { code: 'WS_DENIED' });
    }
  }
}
