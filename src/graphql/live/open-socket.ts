// Opens a WebSocket (RFC 6455) with whichever class there is: a browser's, `ws`, or undici's.
import { UsageError } from '../../core/http/errors';
import type { HeadersLike } from '../../core/http/headers';
import type { HttpRequest } from '../../core/http/request';
import { inBrowser, socketClass } from '../../platform';
import type { Connection } from './connection';
import type { Handshake } from './socket-protocol';

const CLOSE_GRACE_MILLISECONDS = 1000;

/** An answer to the upgrade request that is not 101. */
export interface Refusal extends AsyncIterable<Uint8Array> {
  readonly statusCode: number;
  readonly headers: HeadersLike;
}

/** The standard interface, with what `ws` adds to it. */
export interface Socket extends WebSocket {
  on?(event: 'unexpected-response', listener: (request: unknown, refusal: Refusal) => void): void;
  terminate?(): void;
}

type SocketClass = new (url: string, protocol: unknown, options?: object) => Socket;

/** All that it takes to open a socket. */
export interface SocketTerms extends Handshake {
  readonly Class: SocketClass;
  /** The size of the largest message, which only `ws` can enforce. */
  readonly maxMessageBytes: number;
}

export function socketClassFor({ webSocket }: Connection['options']): SocketClass {
  const Class = webSocket ?? socketClass();
  if (typeof Class === 'function') return Class as SocketClass;
  throw new UsageError('There is no WebSocket class here. Install "ws", or set webSocket');
}

/** @param request Names the socket in error messages. */
export function openSocket(terms: SocketTerms, request: HttpRequest): Socket {
  const { Class, subprotocols, headers, maxMessageBytes } = terms;
  const url = terms.url.replace(/^http/, 'ws').replace(/#.*/, '');
  const isUndici =
    !inBrowser() &&
    !!globalThis.process?.versions?.undici &&
    Class.prototype?.[Symbol.toStringTag] === 'WebSocket';
  // `ws` reads this as a 32-bit integer, in which 0 means no limit.
  const maxPayload = maxMessageBytes < 2 ** 31 ? maxMessageBytes : 0;
  try {
    // A browser ignores the third argument: it lets no script set these headers.
    return isUndici
      ? new Class(url, { protocols: subprotocols, headers })
      : new Class(url, subprotocols, { headers, maxPayload });
  } catch {
    // The error is dropped because it quotes the whole URL.
    throw new UsageError(`The WebSocket class refused to open ${request}`);
  }
}

/**
 * Closes a socket, and terminates it if the peer does not answer within a second. `ws` would wait
 * 30 seconds, and keep the process alive meanwhile.
 */
export function closeSocket(socket: Socket): void {
  const CLOSED = 3;
  if (socket.readyState === CLOSED) return;
  if (socket.terminate) {
    const timer = setTimeout(() => socket.terminate!(), CLOSE_GRACE_MILLISECONDS);
    socket.addEventListener('close', () => clearTimeout(timer));
  }
  socket.close(1000);
}
