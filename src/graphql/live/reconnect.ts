import { race } from '../../core/executor/abort';
import { HttpError, TimeoutError, TransportError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import type { ExecuteOptions } from '../../core/query/execute-options';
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

/** Whether `error`, which came as an event, told `auth` that its token has run out. */
function renews(auth: ExecuteOptions['auth'], error: unknown): boolean {
  if (typeof auth !== 'function' || !(error instanceof ErrorResponse) || !error.request)
    return false;
  const { errors, response, request } = error;
  // Over a WebSocket the response holds the message that wraps the errors.
  const reply = new HttpResponse(
    response.status,
    JSON.stringify({ errors }),
    response.headers,
    request,
  );
  return !!auth.isExpired?.(reply) && !!auth.expire?.(request);
}

/** The items of one connection after another, until one ends well or the tries run out. */
export async function* reconnecting<T>(
  first: HttpRequest,
  setting: SubscriptionOptions['reconnect'],
  { options: { retry, hooks, auth } }: ExecutionContext,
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
  let hasRenewed = false;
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
      // A refusal of the request itself has been replayed by the executor already.
      if (
        openedAt < Infinity &&
        (!hasRenewed || Date.now() - openedAt >= STEADY_MILLISECONDS) &&
        renews(auth, error)
      ) {
        hasRenewed = true;
        continue;
      }
      const next = nextTry(tries, first, error);
      if (!next) throw error;
      const { delay = 0 } = next.hints;
      attempt = next.hints.attempt!;
      hooks?.retry?.((error as { request?: HttpRequest }).request ?? next, attempt, delay);
      await race<void>(undefined, signal, delay, resolve => resolve());
    }
  }
}
