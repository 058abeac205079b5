import type { HttpRequest } from '../../core/http/request';

/** What a transport is given for one connection of one subscription. */
export interface SubscriptionAttempt {
  /**
   * The subscription as a POST, with its full URL and the executor's headers and credentials. Its
   * `content` is JSON text with `query`, `variables` and `operationName`.
   */
  readonly request: HttpRequest;
  /**
   * Aborts when the attempt is over, for any reason. The transport must then release its
   * connection.
   */
  readonly signal: AbortSignal;
  /**
   * Call this once the server has accepted the subscription. Otherwise the first event counts as
   * that.
   */
  readonly onSubscribed: () => void;
}

/**
 * Carries subscriptions over some protocol. snugql takes care of loading, limits and reconnecting.
 *
 * @example
 * ```ts
 * const transport: SubscriptionTransport = {
 *   async *subscribe({ request, signal, onSubscribed }) {
 *     const channel = await broker.open(request.content, { signal });
 *     onSubscribed();
 *     yield* channel;
 *   },
 * };
 * ```
 */
export interface SubscriptionTransport {
  /**
   * Gives each GraphQL result, `{ data, errors }`, and ends when the server completes the
   * subscription. A result may be JSON text, in which large numbers keep every digit.
   *
   * What it throws counts as a lost connection, unless that is one of snugql's own errors.
   */
  subscribe(attempt: SubscriptionAttempt): AsyncIterable<string | object>;
}
