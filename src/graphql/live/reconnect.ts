import { race } from '../../core/executor/abort';
import { HttpError, TimeoutError, TransportError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import type { ExecutionContext } from '../../core/query/execution';
import type { QueryGenerator } from '../../core/query/query';
import { withRetries } from '../../core/query/retry';
import { ErrorResponse } from '../operation/errors';
import type { SubscriptionOptions } from './subscription-options';

/** A connection that lasts this long was sound, even if it had nothing to say. */
const STEADY_MILLISECONDS = 10_000;

/** The next try after `error`, by the rules of an ordinary retry, or `undefined` to give up. */
function nextTry(
  tries: QueryGenerator<HttpResponse>,
  request: HttpRequest,
  error: unknown,
): HttpRequest | undefined {
  try {
    const isAnswer = error instanceof HttpError || error instanceof ErrorResponse;
    const step = isAnswer
      ? tries.next(error.response)
      : tries.throw(error instanceof TimeoutError ? new TransportError(request) : error);
    return step.done ? undefined : step.value;
  } catch {
    return undefined;
  }
}

/** The items of one connection after another, until one ends well or the tries run out. */
export async function* reconnecting<T>(
  first: HttpRequest,
  setting: SubscriptionOptions['reconnect'],
  { options: { retry, hooks } }: ExecutionContext,
  signal: AbortSignal,
  connect: (request: HttpRequest, onOpen: () => void) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const chosen = setting ?? retry ?? true;
  const given = typeof chosen === 'object' ? chosen : chosen === true ? {} : { limit: +chosen };
  const { limit = 5, baseDelay = 500 } = given;
  const afresh = (): QueryGenerator<HttpResponse> => {
    const tries = withRetries(first, { ...given, limit, baseDelay, unsafe: true });
    tries.next();
    return tries;
  };

  let tries = afresh();
  let hasOpened = false;
  for (let attempt = 1; ;) {
    let openedAt = Infinity;
    let hasDelivered = false;
    const onOpen = (): void => {
      hasOpened = true;
      openedAt = Date.now();
    };
    try {
      signal.throwIfAborted();
      // With `attempt` set, the executor adds no retries of its own.
      for await (const item of connect(first.withHints({ attempt }), onOpen)) {
        hasDelivered = true;
        yield item;
      }
      return;
    } catch (error) {
      signal.throwIfAborted();
      // As with any request, a server that has never answered is not waited for twice.
      if (error instanceof TimeoutError && !hasOpened) throw error;
      if (hasDelivered || Date.now() - openedAt >= STEADY_MILLISECONDS) tries = afresh();
      const next = nextTry(tries, first, error);
      if (!next) throw error;
      const { delay = 0 } = next.hints;
      attempt = next.hints.attempt!;
      hooks?.retry?.((error as { request?: HttpRequest }).request ?? next, attempt, delay);
      await race<void>(undefined, signal, delay, resolve => resolve());
    }
  }
}
