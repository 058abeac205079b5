import { watchAbort } from '../../core/executor/abort';
import { LimitError, TimeoutError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { ErrorResponse } from '../operation/errors';
import { tagOf } from '../operation/tag';
import { type Connection, eventTooLarge } from './connection';
import { type Peer, watchIdle } from './idle-timer';
import { Inbox } from './inbox';
import { limitsOf } from './limits';
import type { Rejection } from './socket-protocol';

/** How long a server that does not confirm subscriptions is assumed to need to start listening. */
const START_MILLISECONDS = 1000;

/** The socket, as one of its subscribers sees it. */
export interface Host extends Peer {
  leave(subscriber: SocketSubscriber): void;
  /** Stops the socket from accepting new subscribers, because it seems to be dead. */
  retire(): void;
}

/**
 * One subscription on a socket. A WebSocket has no backpressure, so events are buffered here, up to
 * the subscription's own limits.
 */
export class SocketSubscriber {
  readonly inbox: Inbox<string>;
  /** Whether it has been sent, on a socket that the server accepted. */
  isStarted = false;
  /** Whether the server has taken it, as far as the protocol tells. */
  isAccepted = false;
  /** Whether the server turned the credentials down. */
  isDenied = false;
  isEndedByServer = false;
  readonly #host: Host;
  readonly #unwatch: () => void;
  #stopIdleTimer: (() => void) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #hasEnded = false;

  /** @param request The upgrade request, as it was signed for this subscription. */
  constructor(
    host: Host,
    readonly id: string,
    readonly connection: Connection,
    readonly request: HttpRequest,
  ) {
    const { signal, context } = connection;
    const { timeout } = limitsOf(context);
    this.#host = host;
    this.inbox = new Inbox(tagOf(request));
    this.#unwatch = watchAbort(signal, () => this.fail(signal.reason));
    if (timeout >= 2 ** 31) return;
    this.#timer = setTimeout(() => this.#timeOut(timeout, !this.isStarted), timeout);
  }

  responseOf(text: string, status = 101): HttpResponse {
    return new HttpResponse(status, text, {}, this.request);
  }

  errorOf({ errors, status }: Rejection, text: string): ErrorResponse {
    const response = this.responseOf(text, status);
    return new ErrorResponse({ data: null, errors }, response, this.connection.secrets);
  }

  /** Called when the subscription has been sent. */
  onStarted(serverIdleTimeout: number): void {
    const limit = Math.min(this.connection.options.idleTimeout, serverIdleTimeout);
    this.isStarted = true;
    this.#stopIdleTimer = watchIdle(this.#host, limit, () => this.#timeOut(limit, true));
  }

  /**
   * Counts the subscription as active after a delay, unless a pong or an event confirms it sooner.
   */
  allowTime(): void {
    this.#accept();
    this.#timer = setTimeout(() => this.onSubscribed(), START_MILLISECONDS);
  }

  onSubscribed(): void {
    this.#accept();
    this.connection.onSubscribed();
  }

  onEvent(text: string): void {
    const { inbox, request } = this;
    const { maxEventBytes, maxBufferedEvents } = this.connection.options;
    const { maxBytes } = limitsOf(this.connection.context);
    this.#accept();
    if (text.length > maxEventBytes) return this.fail(eventTooLarge(request, maxEventBytes));
    if (inbox.count < maxBufferedEvents && inbox.size <= maxBytes) return inbox.push(text);
    const limit =
      inbox.size > maxBytes
        ? `maxResponseBytes (${maxBytes})`
        : `maxBufferedEvents (${maxBufferedEvents})`;
    this.fail(new LimitError(`${request} sent events faster than they were read, past ${limit}`));
  }

  onError(rejection: Rejection, text: string): void {
    this.isEndedByServer = true;
    this.isDenied = !!rejection.isDenied;
    // Any other error shows that the server read the subscription. It may still be an expired
    // token.
    if (!this.isDenied) this.#accept();
    this.fail(this.errorOf(rejection, text));
  }

  onComplete(): void {
    this.isEndedByServer = true;
    this.end();
  }

  fail(error: unknown): void {
    this.end({ error });
  }

  end(outcome?: { error: unknown }): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.inbox.end(outcome);
    clearTimeout(this.#timer);
    this.#stopIdleTimer?.();
    this.#unwatch();
    this.#host.leave(this);
  }

  #accept(): void {
    clearTimeout(this.#timer);
    if (!this.isAccepted) this.connection.onOpen();
    this.isAccepted = true;
  }

  #timeOut(milliseconds: number, isSocketSilent: boolean): void {
    if (isSocketSilent) this.#host.retire();
    this.fail(new TimeoutError(this.request, milliseconds));
  }
}
