import type { OptionNames } from '../../core/http/unknown-options';
import type { RetryOptions } from '../../core/query/retry';
import type { SubscriptionTransport } from './subscription-transport';

type Params = Readonly<Record<string, unknown>>;

/**
 * How subscriptions connect, and their limits. The schema option `subscriptions` sets defaults for
 * these.
 */
export interface SubscriptionDefaults {
  /** Where to connect, if not where queries go. A relative URL is appended to the executor's. */
  readonly url?: string;
  /**
   * `'sse'`, `'ws'`, `legacyWebSocket()`, `actionCable()`, `appSync()` or your own. The default is
   * `'sse'`, unless `webSocket` or a `ws:` URL is given.
   */
  readonly transport?: 'sse' | 'ws' | SubscriptionTransport;
  /** A WebSocket class. The default is the `ws` package in Node, else the global one. */
  readonly webSocket?: new (url: string, protocol: string) => object;
  /**
   * What a WebSocket sends when it opens. An object is sent together with the executor's headers
   * and credentials. A function is called with those headers before each connection, and returns
   * everything that is to be sent.
   *
   * The headers have lower-case names, and on Node also go with the upgrade request. `wss://host`
   * counts as the origin `https://host`. Subscriptions share a socket only if all of this is equal.
   */
  readonly connectionParams?:
    Params | ((headers: Readonly<Record<string, string>>) => Params | PromiseLike<Params>);
  /**
   * How to reconnect: `false`, the most tries in a row, or retry settings. The default is the
   * executor's `retry`, or else 5. In a user interface, `Infinity` is usually best. When a browser
   * goes back online, it tries at once and restarts the count.
   *
   * `baseDelay` defaults to 500. The count starts again once a connection has delivered an event or
   * lasted 10 seconds. A socket counts as lost if it closes with 1000, 1001, 1005, 1006, 1012 to
   * 1014, 4408, 4499 or 4504. After a 401, 4401 or 4403, `refreshingAuth` renews its token. Any
   * other code is an `HttpError`.
   */
  readonly reconnect?: boolean | number | Omit<RetryOptions, 'unsafe'>;
  /**
   * Milliseconds of silence after which a connection counts as lost. The default is no limit.
   *
   * A ping or a heartbeat counts as activity.
   */
  readonly idleTimeout?: number;
  /**
   * The largest event. The default is 16 MiB.
   *
   * Under an `EntityManager`, this also limits how many bytes are read ahead of a slow loop.
   */
  readonly maxEventBytes?: number;
  /** The most WebSocket events that may wait for a slow reader. The default is 10,000. */
  readonly maxBufferedEvents?: number;
}

export const DEFAULTS_OPTIONS: OptionNames<SubscriptionDefaults> = {
  url: true,
  transport: true,
  webSocket: true,
  connectionParams: true,
  reconnect: true,
  idleTimeout: true,
  maxEventBytes: true,
  maxBufferedEvents: true,
};
