// What differs between the protocols that carry subscriptions over a WebSocket.
import type { HttpRequest } from '../../core/http/request';
import type { GraphQLErrorEntry } from '../operation/errors';
import { isRecord } from '../values/json-value';
import type { Connection } from './connection';

export type Json = Record<string, unknown>;

/** All that a server learns of a socket as it opens. Subscriptions with equal handshakes share one. */
export interface Handshake {
  readonly url: string;
  readonly subprotocols: string | string[];
  readonly headers: Readonly<Record<string, string>>;
  /** From `connectionParams`. */
  readonly params: Json | undefined;
}

/** The server's reason for refusing a socket or a subscription. */
export interface Rejection {
  readonly errors: readonly GraphQLErrorEntry[];
  /** Whether the server rejected the credentials, so that new ones might work. */
  readonly isDenied?: boolean;
  /** The equivalent HTTP status, if the server gives one. */
  readonly status?: number;
}

/** The socket, as a protocol sees it. A call with an id that is not subscribed is ignored. */
export interface SocketListener {
  send(text: string): void;
  /** @param idleTimeout The server's own limit on silence, in milliseconds, if it gives one. */
  onAcknowledged(idleTimeout?: number): void;
  onPong(): void;
  /** The server turns the whole socket down. */
  onRejected(rejection: Rejection): void;
  /** The server is about to close the socket, and asks for another. */
  onGoingAway(): void;
  onSubscribed(id: unknown): void;
  /** The server has taken a subscription, but may not be listening yet, and will not say when it is. */
  onAccepted(id: unknown): void;
  /** The message that is being received holds a GraphQL result. */
  onEvent(id: unknown): void;
  onError(id: unknown, rejection: Rejection): void;
  onComplete(id: unknown): void;
}

/** The protocol's state and messages for one socket. */
export interface SocketSession {
  /** Called when the socket has opened. */
  greet?(): void;
  /** @returns Whether the message belongs to the protocol. */
  receive(message: Json): boolean;
  /** @param operation JSON text, which is passed on as it is so that no number is rounded. */
  start(id: string, operation: string): void;
  /** @param hasEnded Whether it was the server that ended it. */
  stop(id: string, hasEnded: boolean): void;
  /** Sends a ping. The answer must be reported with `onPong`. */
  ping?(): void;
}

export interface SocketProtocol {
  /** The protocol's name in error messages. */
  readonly name: string;
  /** Only subscriptions whose protocols have the same key may share a socket. */
  readonly key: string;
  /** Whether the server confirms each subscription. */
  readonly confirms: boolean;
  /** Whether the request's headers are merged into `connectionParams`, when that is an object. */
  readonly sendsHeadersAsParams: boolean;
  /** The request to get credentials for, if its origin should differ from the subscription's. */
  toSign?(request: HttpRequest): HttpRequest;
  handshake(signed: HttpRequest, params: Json | undefined, connection: Connection): Handshake;
  open(socket: SocketListener, handshake: Handshake): SocketSession;
  /** Finds the GraphQL result in the message of an event. */
  resultOf(message: unknown): unknown;
}

/** The handshake of a protocol that connects where it is told to, with the executor's headers. */
export function plainHandshake(
  signed: HttpRequest,
  subprotocols: string,
  params: Json | undefined,
): Handshake {
  return { url: signed.href, subprotocols, headers: Object.fromEntries(signed.headers), params };
}

/** The errors in a payload, which servers write as a list, as one error, as text or as `{ errors }`. */
export function errorsIn(payload: unknown): GraphQLErrorEntry[] {
  const listed = [isRecord(payload) && payload.errors ? payload.errors : payload].flat();
  return (listed.length ? listed : [undefined]).map(error => {
    const entry = isRecord(error) ? error : { message: error };
    const message = [entry.message, entry.errorType].find(text => typeof text === 'string');
    return { ...entry, message: message ?? 'The server sent an error with no message' };
  });
}
