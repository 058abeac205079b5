// Speaks Action Cable (actioncable-v1-json) to a channel like the one in graphql-ruby's guide. Each
// subscription has an instance of the channel, which sends `{ result, more }`.
import { UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { SubscriptionTransport } from '../registry/subscription-transport';
import { isRecord } from '../values/json-value';
import type { Connection } from './connection';
import {
  type Handshake,
  type Json,
  type SocketListener,
  type SocketSession,
  errorsIn,
} from './socket-protocol';
import { SocketTransport } from './socket-transport';

/** Options of {@link actionCable}. */
export interface ActionCableOptions {
  /** The channel's class. The default is `'GraphqlChannel'`. */
  readonly channel?: string;
  /**
   * The channel's method that runs an operation. The default is `'execute'`. With `false`, the
   * operation is sent in the channel's `params`, which is where GitLab reads it.
   */
  readonly action?: string | false;
}

interface Channel {
  readonly id: string;
  readonly identifier: string;
  readonly operation: string;
  isConfirmed?: boolean;
  hasReplied?: boolean;
  /** Whether to unsubscribe as soon as the server has finished setting the channel up. */
  isLeaving?: boolean;
}

/**
 * The cable's URL. Rails mounts it beside the GraphQL endpoint, so a path is relative to the
 * origin.
 */
function cableUrl(href: string, given: string | undefined): string {
  const { origin, pathname, search } = new URL(href);
  const path = given ?? (pathname.endsWith('/cable') ? pathname : '/cable');
  // `search` already has the query string of `given`.
  return /^\/(?!\/)/.test(path) ? origin + path.replace(/[?#].*/, '') + search : href;
}

function handshake(
  signed: HttpRequest,
  params: Json | undefined,
  { options }: Connection,
): Handshake {
  const { origin } = new URL(signed.href);
  return {
    url: cableUrl(signed.href, options.url),
    subprotocols: 'actioncable-v1-json',
    // Rails refuses a socket with no Origin, and only a browser sends one by itself.
    headers: { origin, ...Object.fromEntries(signed.headers) },
    params,
  };
}

/** The members of `extra`, followed by those of the JSON object in `text`. */
const merged = (extra: Json, text: string): string =>
  `${JSON.stringify(extra).slice(0, -1)},${text.slice(1)}`;

function open(
  socket: SocketListener,
  { params }: Handshake,
  { channel: name, action }: Required<ActionCableOptions>,
): SocketSession {
  const byId = new Map<string, Channel>();
  const byIdentifier = new Map<unknown, Channel>();
  const send = (command: string, { identifier }: Channel, data?: string): void =>
    socket.send(JSON.stringify({ command, identifier, data }));

  function forget({ id, identifier }: Channel): void {
    byId.delete(id);
    byIdentifier.delete(identifier);
  }

  /**
   * Unsubscribes once the channel is set up. Rails runs commands on several threads, so an earlier
   * `unsubscribe` could overtake the `subscribe` and be lost.
   */
  function leaveIfSettled(channel: Channel): void {
    if (!channel.isLeaving || !channel.isConfirmed || (action && !channel.hasReplied)) return;
    forget(channel);
    send('unsubscribe', channel);
  }

  function confirm(channel: Channel): void {
    channel.isConfirmed = true;
    if (!action) socket.onSubscribed(channel.id);
    else if (channel.isLeaving) channel.hasReplied = true;
    else send('message', channel, merged({ action }, channel.operation));
  }

  function deliver(channel: Channel, { result, errors, more }: Json): void {
    const { id, hasReplied } = channel;
    channel.hasReplied = true;
    const { data, errors: listed } = Object(result) as Json;
    // The first reply only acknowledges the subscription, unless it has a value that is not null.
    const isBlank = !hasReplied && Object.values(data ?? {}).every(value => value === null);
    const refusal = errors ?? (isBlank && [listed ?? []].flat().length ? listed : undefined);
    if (refusal) return socket.onError(id, { errors: errorsIn(refusal) });
    // Rails starts a channel's streams on another thread, which may be after the action has replied.
    if (action && !hasReplied) socket.onAccepted(id);
    else if (action) socket.onSubscribed(id);
    if (result && !isBlank) socket.onEvent(id);
    if (!more) socket.onComplete(id);
  }

  return {
    start(id, operation) {
      const names = { ...params, channel: name, channelId: id };
      const identifier = action ? JSON.stringify(names) : merged(names, operation);
      const channel = { id, identifier, operation };
      byId.set(id, channel);
      byIdentifier.set(identifier, channel);
      send('subscribe', channel);
    },
    stop(id) {
      const channel = byId.get(id);
      if (!channel) return;
      channel.isLeaving = true;
      leaveIfSettled(channel);
    },
    receive({ type, identifier, message, reason, reconnect }) {
      if (type === 'welcome') socket.onAcknowledged();
      else if (type === 'disconnect' && reconnect !== false) socket.onGoingAway();
      else if (type === 'disconnect') {
        const errors = errorsIn(`Action Cable refused the connection: ${reason ?? 'no reason'}`);
        socket.onRejected({ errors, isDenied: reason === 'unauthorized' });
      } else if (identifier === undefined) return typeof type === 'string';

      const channel = byIdentifier.get(identifier);
      if (!channel) return true;
      if (type === 'confirm_subscription' && !channel.isConfirmed) confirm(channel);
      else if (type === 'reject_subscription') {
        forget(channel);
        socket.onError(channel.id, { errors: errorsIn(`${name} rejected the subscription`) });
      } else if (!type && isRecord(message)) deliver(channel, message);
      if (byId.has(channel.id)) leaveIfSettled(channel);
      return true;
    },
  };
}

/**
 * The transport for graphql-ruby over Rails' Action Cable. It connects to `/cable`, or to the
 * subscription's `url`. A path there is relative to the origin. `connectionParams` become the
 * channel's `params`.
 *
 * @example
 * ```ts
 * createSchema({ subscriptions: { transport: actionCable() } });
 * // GitLab
 * createSchema({ subscriptions: { transport: actionCable({ action: false }), url: '/-/cable' } });
 * ```
 */
export function actionCable(options: ActionCableOptions = {}): SubscriptionTransport {
  const { channel = 'GraphqlChannel', action = 'execute' } = options ?? {};
  const isName = (name: unknown): boolean => typeof name === 'string' && name !== '';
  if (!isRecord(options) || !isName(channel) || !(action === false || isName(action))) {
    throw new UsageError(
      "actionCable() takes options such as { channel: 'GraphqlChannel', action: 'execute' }",
    );
  }
  return new SocketTransport({
    name: "Action Cable's",
    key: JSON.stringify(['actioncable', channel, action]),
    confirms: true,
    sendsHeadersAsParams: false,
    handshake,
    open: (socket, terms) => open(socket, terms, { channel, action }),
    resultOf: json => (json as { message: Json }).message.result,
  });
}
