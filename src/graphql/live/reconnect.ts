import { race } from '../../core/executor/abort';
import { HttpError, TimeoutError, TransportError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import type { ExecutionContext } from '../../core/query/execution';
import type { QueryGenerator } from '../../core/query/query';
import { withRetries } from '../../core/query/retry';
import { ErrorResponse } from '../operation/errors';
import type { Attempt } from './connection';
import { endsWithToken, renews } from './expired-token';
import { isNetworkFailure, watchOnline } from './network';
import { socketLosses } from './socket-loss';
import type { SubscriptionOptions } from './subscription-options';

/** A connection that lasts this long counts as a success, even if it delivered no event. */
const STEADY_MILLISECONDS = 10_000;

/** The subscription that `reconnecting` keeps connected. */
interface Source<T> {
  /** Whether events may have been missed even before the first connection. */
  readonly isRestart: boolean;
  /** @param number The number of this attempt in the current series, starting at 1. */
  connect(attempt: Attempt, number: number): AsyncIterable<T>;
  onSubscribed(isReconnection: boolean): void;
  onLost(): void;
}

/** The next try after `error`, by the rules of an ordinary retry, or `undefined` to give up. */
function nextTry(tries: QueryGenerator<HttpResponse>, error: unknown): HttpRequest | undefined {
  try {
    const isAnswer = error instanceof HttpError || error instanceof ErrorResponse;
    const step = isAnswer ? tries.next(error.response) : tries.throw(error);
    return step.done ? undefined : step.value;
  } catch {
    return undefined;
  }
}

/** Yields the items of one connection after another, until one completes or the retries run out. */
export async function* reconnecting<T>(
  first: HttpRequest,
  setting: SubscriptionOptions['reconnect'],
  { options: { retry, hooks, auth } }: ExecutionContext,
  signal: AbortSignal,
  source: Source<T>,
): AsyncGenerator<T> {
  const chosen = setting ?? retry ?? true;
  const given = typeof chosen === 'object' ? chosen : chosen === true ? {} : { limit: +chosen };
  const { limit = 5, baseDelay = 500, maxDelay } = given;
  const afresh = (): QueryGenerator<HttpResponse> => {
    const tries = withRetries(first, { ...given, limit, baseDelay, unsafe: true });
    tries.next();
    return tries;
  };

  let tries = afresh();
  let hasOpened = false;
  let hasRenewed = false;
  let partition: string | undefined;
  for (let number = 1, isReconnection = source.isRestart; ; isReconnection = true) {
    let openedAt = Infinity;
    let hasDelivered = false;
    let isPending = true;
    // The network may come back while a try that began without it is still failing.
    let hasGoneOnline = false;
    let endWait: (() => void) | undefined;
    const onOnline = (): void => {
      hasGoneOnline = true;
      endWait?.();
    };
    let unwatch = watchOnline(onOnline);
    const onOpen = (): void => {
      unwatch();
      hasGoneOnline = false;
      hasOpened = true;
      openedAt = Date.now();
    };
    const onSubscribed = (): void => {
      if (!isPending || signal.aborted) return;
      isPending = false;
      source.onSubscribed(isReconnection);
    };
    try {
      signal.throwIfAborted();
      const attempt = { isReconnection, partition, onOpen, onSubscribed };
      for await (const item of source.connect(attempt, number)) {
        hasDelivered = true;
        onSubscribed();
        yield item;
      }
      signal.throwIfAborted();
      return;
    } catch (error) {
      isPending = false;
      signal.throwIfAborted();
      // As with any request, a timeout is not retried if the server has never answered.
      if (error instanceof TimeoutError && !hasOpened && limit !== Infinity) throw error;
      const wasOpen = openedAt < Infinity;
      const wasSteady = Date.now() - openedAt >= STEADY_MILLISECONDS;
      if (hasDelivered || wasSteady) tries = afresh();
      const isTokenEnd = error instanceof ErrorResponse && endsWithToken(auth, error.errors);
      const isFirstExpiry: boolean = !hasRenewed || wasSteady;
      // Only for an open connection: if the request itself was refused, the executor has replayed
      // it.
      const isRenewed: boolean = wasOpen && (isFirstExpiry || isTokenEnd) && renews(auth, error);
      hasRenewed ||= isRenewed;
      const loss = socketLosses.get(error as object);
      partition = loss?.partition;
      if ((isRenewed && isFirstExpiry) || (partition !== undefined && limit > 0)) {
        source.onLost();
        continue;
      }

      const isLost =
        isRenewed ||
        error instanceof TransportError ||
        error instanceof TimeoutError ||
        (isReconnection && !wasOpen && isNetworkFailure(error));
      const next = nextTry(tries, isLost ? new TransportError(first) : error);
      if (!next) throw error;
      source.onLost();
      number = next.hints.attempt!;
      const drawnFor = `${number} ${baseDelay} ${maxDelay}`;
      const delay = loss?.delays.get(drawnFor) ?? next.hints.delay ?? 0;
      loss?.delays.set(drawnFor, delay);
      hooks?.retry?.((error as { request?: HttpRequest }).request ?? next, number, delay);
      // Going online ends the wait after a lost connection, but not a wait that the server asked
      // for.
      const online = new Promise<void>(resolve => (endWait = isLost ? resolve : undefined));
      if (hasGoneOnline) endWait?.();
      if (wasOpen) unwatch = watchOnline(onOnline);
      await race(online, signal, delay, resolve => resolve());
      if (hasGoneOnline) tries = afresh();
    } finally {
      isPending = false;
      unwatch();
    }
  }
}
