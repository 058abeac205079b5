// Runs a subscription over a shared WebSocket, with the executor's credentials.
import { race } from '../../core/executor/abort';
import { TimeoutError, TransportError, UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { isRecord } from '../values/json-value';
import { type Connection, type Message, operationText } from './connection';
import { GRAPHQL_TRANSPORT_WS } from './graphql-transport-ws';
import { limitsOf } from './limits';
import { socketLosses } from './socket-loss';
import { socketFor } from './socket-pool';
import type { Json, SocketProtocol } from './socket-protocol';

/**
 * Copies the params, so that a later change cannot make a socket differ from its key in the pool.
 */
function asSent(params: unknown): Json | undefined {
  if (params == null) return undefined;
  try {
    if (isRecord(params)) return JSON.parse(JSON.stringify(params)) as Json;
  } catch {
    // The error is dropped because it may quote the params.
  }
  throw new UsageError('connectionParams must be, or give, an object that JSON can hold');
}

async function sign(
  { request: operation, options, context }: Connection,
  protocol: SocketProtocol,
): Promise<[request: HttpRequest, params: Json | undefined]> {
  const upgrade = operation.replace({ method: 'GET', headers: {}, content: undefined });
  const request = await context.auth(protocol.toSign?.(upgrade) ?? upgrade);
  const headers = Object.fromEntries(request.headers);
  const { connectionParams: given } = options;
  if (typeof given === 'function') return [request, asSent(await given(headers))];
  return [request, { ...(protocol.sendsHeadersAsParams && headers), ...asSent(given) }];
}

export async function* webSocket(
  connection: Connection,
  protocol = GRAPHQL_TRANSPORT_WS,
): AsyncGenerator<Message> {
  const { request: operation, context, signal, secrets } = connection;
  const { auth, hooks } = context.options;
  const { timeout } = limitsOf(context);
  // A file is refused before any socket is opened.
  operationText(operation);
  for (let isReplay = false; ; isReplay = true) {
    const [request, params] = await race(sign(connection, protocol), signal, timeout, (_, reject) =>
      reject(new TimeoutError(operation, timeout)),
    );
    // A server may quote a token without the "Bearer" before it.
    secrets.params = [
      params,
      JSON.stringify(params ?? {})
        .match(/ [^\s"]{8,}/g)
        ?.map(word => word.trim()),
    ];
    hooks?.request?.(request);
    signal.throwIfAborted();
    const handshake = protocol.handshake(request, params, connection);
    const subscriber = socketFor(protocol, handshake, connection, request).join(
      connection,
      request,
    );
    try {
      for await (const text of subscriber.inbox) {
        // A message has no status of its own, and only a 2xx one is read as a result.
        yield { text, response: subscriber.responseOf(text, 200), open: protocol.resultOf };
      }
      return;
    } catch (error) {
      const mayRenew = subscriber.isDenied && (!isReplay || subscriber.isAccepted);
      if (!(mayRenew && typeof auth === 'function' && auth.expire?.(request))) throw error;
      if (!subscriber.isAccepted) continue;
      // A token that expired mid-subscription counts as a lost connection, so the retry limit
      // applies.
      const lost = new TransportError(request, { code: 'WS_DENIED' });
      const loss = socketLosses.get(error as object);
      if (loss) socketLosses.set(lost, { ...loss, partition: undefined });
      throw lost;
    } finally {
      subscriber.end();
    }
  }
}
