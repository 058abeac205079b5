// Decides which subscriptions share a socket: those that the server could not tell apart.
import type { HttpRequest } from '../../core/http/request';
import { DEFAULT_MAX_RESPONSE_BYTES } from '../../core/query/execute-options';
import { hasCookieJar, isolatesRequests } from '../../platform';
import type { Connection } from './connection';
import { socketClassFor } from './open-socket';
import { SharedSocket } from './shared-socket';
import type { Handshake, SocketProtocol } from './socket-protocol';

/**
 * The sockets that accept new subscribers. A key holds credentials, so it is deleted with its
 * socket.
 */
const sockets = /* @__PURE__ */ new Map<string, SharedSocket>();
const identities = /* @__PURE__ */ new WeakMap<object, number>();

function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, Math.random());
  return identities.get(value)!;
}

/** An open socket for `handshake`, or else a new one. The caller must join it at once. */
export function socketFor(
  protocol: SocketProtocol,
  handshake: Handshake,
  { options, owner, partition }: Connection,
  request: HttpRequest,
): SharedSocket {
  const Class = socketClassFor(options);
  // Each subscriber enforces its own limit. Exceeding this one closes the socket, so it is far
  // higher.
  const maxMessageBytes = Math.max(options.maxEventBytes, DEFAULT_MAX_RESPONSE_BYTES);
  // A script cannot see which user's cookie opened a socket, so different owners must not share it.
  const mayBeByCookie = hasCookieJar() && !request.headers.has('authorization');
  const key = JSON.stringify([
    protocol.key,
    handshake.url,
    handshake.subprotocols,
    Object.entries(handshake.headers).sort(),
    handshake.params,
    identityOf(Class),
    maxMessageBytes,
    owner && mayBeByCookie ? identityOf(owner) : null,
    partition || null,
  ]);
  const found = sockets.get(key);
  if (found) return found;
  const terms = { ...handshake, Class, maxMessageBytes };
  const socket: SharedSocket = new SharedSocket(protocol, terms, request, () => {
    if (sockets.get(key) === socket) sockets.delete(key);
  });
  if (!isolatesRequests()) sockets.set(key, socket);
  return socket;
}
