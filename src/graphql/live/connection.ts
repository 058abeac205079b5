import { LimitError, UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import type { ExecutionContext } from '../../core/query/execution';
import type { Plan } from '../operation/plan';
import type { SubscriptionOptions } from './subscription-options';

/** One try at connecting, as the reconnecting loop sees it. */
export interface Attempt {
  /** Whether events may have been missed before this attempt. */
  readonly isReconnection: boolean;
  /** Only subscriptions in the same partition share a socket. See `partitions.ts`. */
  readonly partition: string | undefined;
  /** Called when the server has accepted the connection. */
  readonly onOpen: () => void;
  /** Called when the server has registered the subscription. */
  readonly onSubscribed: () => void;
}

/** What a transport needs for one connection. */
export interface Connection extends Attempt {
  readonly plan: Plan;
  /** The subscription as an HTTP request, without credentials yet. */
  readonly request: HttpRequest;
  readonly options: SubscriptionOptions &
    Required<Pick<SubscriptionOptions, 'idleTimeout' | 'maxEventBytes' | 'maxBufferedEvents'>>;
  readonly context: ExecutionContext;
  readonly signal: AbortSignal;
  /** The sent values that error messages must not quote. A transport adds any of its own. */
  readonly secrets: Record<string, unknown>;
  /** If a cookie identifies the user, only subscriptions with the same owner share a socket. */
  readonly owner: object | undefined;
  /** Whether `onSubscribed` leads to a refetch, and so must wait until the server is listening. */
  readonly awaitsServer: boolean;
}

export const SOCKET_URL = /^ws(s?:\/\/)/i;

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** One message from the server that holds a GraphQL payload. */
export interface Message {
  readonly text: string;
  /** The connection's status and headers, with `text` as the body. */
  readonly response: HttpResponse;
  /** Extracts the GraphQL payload from the parsed text, if the protocol wraps it. */
  readonly open?: (json: unknown) => unknown;
}

export const payloadOf = (json: unknown): unknown => (json as { payload: unknown }).payload;

/**
 * Yields the messages of one connection. It returns only if the server completes the subscription.
 */
export type Transport = (connection: Connection) => AsyncIterable<Message>;

export function operationText({ content }: HttpRequest): string {
  if (typeof content === 'string') return content;
  throw new UsageError("A file can be sent only with a subscription's transport 'sse'");
}

export function eventTooLarge(request: HttpRequest, limit: number): LimitError {
  return new LimitError(`${request} sent an event of more than maxEventBytes (${limit})`);
}
