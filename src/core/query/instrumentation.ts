import type { HttpClient } from '../http/client';
import type { Query, QueryGenerator } from './query';
import type { Relay } from './relay';

/**
 * Observes one execution. `snugql/otel` implements it, so that programs that do not trace pay
 * nothing.
 */
export interface Instrumentation {
  /** The client to send with, in place of `client`. */
  wrapClient(client: HttpClient): HttpClient;
  /** Stands in for `relayed`. `relay` turns a request into its exchanges: redirects and retries. */
  relayed<T>(query: Query<T>, relay: Relay): QueryGenerator<T>;
  /** Receives what a query that runs itself has returned, such as a subscription's events. */
  follow(query: unknown, result: unknown): void;
}
