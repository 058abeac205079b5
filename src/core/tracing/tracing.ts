// Decides when the spans of one execution start and end.
//
//   the caller's span
//     query Viewer      from when the query yields the request until it has read the reply
//       POST            from when the client is called until its response or failure
//       POST            a retry, a redirect or a replay with a new token
import { type Context, context, type Span, trace } from '@opentelemetry/api';
import type { HttpClient } from '../http/client';
import { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import type { Instrumentation } from '../query/instrumentation';
import type { Query, QueryGenerator } from '../query/query';
import type { Relay } from '../query/relay';
import { relayed } from '../query/relayed';
import {
  failureIn,
  markFailed,
  recordFailure,
  recordStatus,
  startAttempt,
  startOperation,
} from './spans';
import { type AttemptStarter, tracingClient } from './tracing-client';

/** `relay`'s exchanges for `first`, each with a span. */
function withAttempts(first: HttpRequest, relay: Relay, parent: Context): Query<HttpResponse> {
  let sent = 0;
  return relayed(relay(first), function* (request): QueryGenerator<HttpResponse> {
    let span: Span | undefined;
    const start: AttemptStarter = signed =>
      trace.setSpan(parent, (span ??= startAttempt(signed, sent++, parent)));
    try {
      const response = yield request.withHints({ trace: start });
      if (span) recordStatus(span, response);
      return response;
    } catch (error) {
      if (span) recordFailure(span, error);
      throw error;
    } finally {
      span?.end();
    }
  });
}

export class Tracing implements Instrumentation {
  // Captured now, because code that resumes from a queue or a walk runs in the context of whatever
  // woke it.
  readonly #parent = context.active();
  /** The span of the subscription that is being read, over all its connections. */
  #subscription: Span | undefined;

  wrapClient(client: HttpClient): HttpClient {
    return tracingClient(client);
  }

  *relayed<T>(query: Query<T>, relay: Relay): QueryGenerator<T> {
    const parent = this.#parent;
    const subscription = this.#subscription;
    // The operation's span stays open while the query reads the reply, which may fail too.
    let span: Span | undefined;
    /** The span's response, if nothing has been found wrong with it so far. */
    let reply: HttpResponse | undefined;

    function* send(request: HttpRequest): QueryGenerator<HttpResponse> {
      span?.end();
      span = reply = undefined;
      const kind = request instanceof HttpRequest ? request.hints.graphql?.kind : undefined;
      if (!kind) return yield* withAttempts(request, relay, parent);
      if (kind === 'subscription' && subscription)
        return yield* withAttempts(request, relay, trace.setSpan(parent, subscription));
      const own = (span = startOperation(request, parent));
      try {
        const response = yield* withAttempts(request, relay, trace.setSpan(parent, own));
        const type = failureIn(response);
        if (type) markFailed(own, type);
        else reply = response;
        return response;
      } catch (error) {
        recordFailure(own, error);
        throw error;
      }
    }

    try {
      return yield* relayed(query, send);
    } catch (error) {
      const isOfReply = reply && (error as { response?: unknown } | null)?.response === reply;
      if (isOfReply) recordFailure(span!, error);
      throw error;
    } finally {
      span?.end();
    }
  }

  follow(query: unknown, result: unknown): void {
    const operation = query as { readonly kind?: unknown; readonly request?: unknown };
    const request = operation.kind === 'subscription' && operation.request;
    const events = result as AsyncGenerator;
    if (!(request instanceof HttpRequest) || !events?.throw) return;
    let span: Span | undefined;
    const end = (): void => {
      if (span?.isRecording()) span.end();
      if (this.#subscription === span) this.#subscription = undefined;
    };
    for (const name of ['next', 'return', 'throw'] as const) {
      const step = events[name].bind(events);
      events[name] = async (value?: unknown) => {
        if (name === 'next' && !span)
          this.#subscription = span = startOperation(request, this.#parent);
        try {
          const next = await step(value);
          if (next.done) end();
          return next;
        } catch (error) {
          if (span?.isRecording()) recordFailure(span, error);
          end();
          throw error;
        }
      };
    }
  }
}
