import type { HttpRequest } from '../../core/http/request';
import { isRecord } from '../values/json-value';
import { type Connection, operationText } from './connection';
import { type Socket, type SocketTerms, closeSocket, openSocket } from './open-socket';
import { nextPartitions } from './partitions';
import * as failures from './socket-failures';
import { socketLosses } from './socket-loss';
import type { Rejection, SocketListener, SocketProtocol, SocketSession } from './socket-protocol';
import { type Host, SocketSubscriber } from './socket-subscriber';

const OPEN = 1;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One WebSocket, which hands each message to its subscriber and closes when the last one leaves. */
export class SharedSocket implements Host, SocketListener {
  heardAt = 0;
  heardCount = 0;
  readonly #protocol: SocketProtocol;
  readonly #socket: Socket;
  readonly #session: SocketSession;
  /** By id, from oldest to newest. */
  readonly #subscribers = new Map<unknown, SocketSubscriber>();
  /** The id of the subscriber that waits for each pong, by the pong's number. */
  readonly #awaitedPongs = new Map<number, string>();
  #joined = 0;
  #pings = 0;
  #pongs = 0;
  /** What `heardCount` was at the latest prompt. */
  #promptedAt = -1;
  /** The message that is being received. */
  #text = '';
  #idleTimeout = Infinity;
  #isAcknowledged = false;
  #isClosed = false;

  /** @param retire Takes this socket out of the pool. */
  constructor(
    protocol: SocketProtocol,
    terms: SocketTerms,
    request: HttpRequest,
    readonly retire: () => void,
  ) {
    const socket = (this.#socket = openSocket(terms, request));
    this.#protocol = protocol;
    this.#session = protocol.open(this, terms);
    socket.on?.('unexpected-response', (_, refusal) => {
      const [reader] = this.#subscribers.values();
      if (reader) void failures.refused(refusal, reader).then(failure => this.#fail(failure));
    });
    socket.addEventListener('open', () => this.#session.greet?.());
    socket.addEventListener('message', ({ data }) => this.#receive(data));
    socket.addEventListener('error', event => {
      const { error } = event as { error?: { code?: unknown } };
      const isTooLarge = error?.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
      this.#fail(isTooLarge ? failures.tooLarge(terms.maxMessageBytes) : failures.lost(error));
    });
    socket.addEventListener('close', ({ code, reason }) =>
      this.#fail(failures.closed(code, reason ?? '', [...this.#subscribers.values()])),
    );
  }

  join(connection: Connection, request: HttpRequest): SocketSubscriber {
    const subscriber = new SocketSubscriber(this, `${++this.#joined}`, connection, request);
    this.#subscribers.set(subscriber.id, subscriber);
    if (this.#isAcknowledged) this.#start(subscriber);
    return subscriber;
  }

  leave({ id, isStarted, isEndedByServer }: SocketSubscriber): void {
    this.#subscribers.delete(id);
    if (isStarted) this.#session.stop(id, isEndedByServer);
    if (!this.#subscribers.size) this.#close();
  }

  prompt(): void {
    if (this.#promptedAt !== this.heardCount) this.#ping();
    this.#promptedAt = this.heardCount;
  }

  send(text: string): void {
    if (!this.#isClosed && this.#socket.readyState === OPEN) this.#socket.send(text);
  }

  onAcknowledged(idleTimeout = Infinity): void {
    if (this.#isAcknowledged) return;
    this.#isAcknowledged = true;
    this.#idleTimeout = idleTimeout;
    for (const subscriber of this.#subscribers.values()) this.#start(subscriber);
  }

  onPong(): void {
    // A server may also send a pong unasked, as a heartbeat.
    if (this.#pongs === this.#pings) return;
    const id = this.#awaitedPongs.get(++this.#pongs);
    this.#awaitedPongs.delete(this.#pongs);
    this.onSubscribed(id);
  }

  onRejected(rejection: Rejection): void {
    this.#fail(failures.rejected(rejection, this.#text, [...this.#subscribers.values()]));
  }

  onGoingAway(): void {
    this.#fail(failures.lost({ code: 'WS_GOING_AWAY' }));
  }

  onSubscribed(id: unknown): void {
    this.#subscribers.get(id)?.onSubscribed();
  }

  onAccepted(id: unknown): void {
    const subscriber = this.#subscribers.get(id);
    if (subscriber?.connection.awaitsServer) subscriber.allowTime();
    else subscriber?.onSubscribed();
  }

  onEvent(id: unknown): void {
    this.#subscribers.get(id)?.onEvent(this.#text);
  }

  onError(id: unknown, rejection: Rejection): void {
    this.#subscribers.get(id)?.onError(rejection, this.#text);
  }

  onComplete(id: unknown): void {
    this.#subscribers.get(id)?.onComplete();
  }

  #start(subscriber: SocketSubscriber): void {
    const { id, connection } = subscriber;
    this.#session.start(id, operationText(connection.request));
    subscriber.onStarted(this.#idleTimeout);
    if (this.#protocol.confirms) return;
    if (!connection.awaitsServer) return subscriber.onSubscribed();
    // A server reads messages in order, so the pong shows that it has read the subscription.
    subscriber.allowTime();
    this.#awaitedPongs.set(this.#pings + 1, id);
    this.#ping();
  }

  #ping(): void {
    this.#pings++;
    this.#session.ping?.();
  }

  #receive(data: unknown): void {
    if (this.#isClosed) return;
    this.heardAt = Date.now();
    this.heardCount++;
    const text = (this.#text = typeof data === 'string' ? data : '');
    const message = parse(text);
    const isKnown = isRecord(message) && this.#session.receive(message);
    this.#text = '';
    if (!isKnown) this.#fail(failures.unreadable(text, this.#protocol.name));
  }

  #fail({ errorFor, isDenied, mayBeFromOneSubscription }: failures.SocketFailure): void {
    const all = [...this.#subscribers.values()];
    const needsIsolating = mayBeFromOneSubscription && this.#isAcknowledged && this.#joined > 1;
    const partitions = needsIsolating
      ? nextPartitions(all.map(one => one.connection.partition))
      : [];
    const delays = new Map<string, number>();
    this.#close();
    for (const [index, subscriber] of all.entries()) {
      const error = errorFor(subscriber) as object;
      socketLosses.set(error, { delays, partition: partitions[index] });
      subscriber.isDenied = !!isDenied;
      subscriber.fail(error);
    }
  }

  #close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.retire();
    closeSocket(this.#socket);
  }
}
