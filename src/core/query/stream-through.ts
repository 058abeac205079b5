// Passes the request that opens a stream or a socket through a wrapper, which expects a response.
import { UsageError } from '../http/errors';
import type { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import type { ExecutionContext, StreamedResponse } from './execution';
import type { Query, QueryGenerator } from './query';
import type { AnyGenerator, AnySteps } from './wrapper';

export type Exchanges = (query: AnySteps) => AnyGenerator;

function* once(request: HttpRequest): QueryGenerator<HttpResponse> {
  return yield request;
}

/**
 * Runs the wrapper, and passes each request derived from `request` to `open`. Any other request,
 * such as one for a token, is sent as usual. The run ends early if `open` returns `undefined`.
 */
async function run(
  exchanges: Exchanges,
  context: ExecutionContext,
  request: HttpRequest,
  open: (request: HttpRequest) => Promise<HttpResponse | undefined>,
): Promise<HttpResponse | undefined> {
  const steps = exchanges(once(request.withHints({ opens: true }))) as QueryGenerator<HttpResponse>;
  let step = steps.next();
  while (!step.done) {
    const next = step.value;
    let response: HttpResponse | undefined;
    try {
      response = await (next.hints?.opens
        ? open(next)
        : context.execute(once(next) as Query<HttpResponse>));
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    if (!response) return void steps.return(undefined as never);
    step = steps.next(response);
  }
  return step.value;
}

/** A socket has no response to show, so the wrapper is closed once it has given its request. */
export async function signThrough(
  exchanges: Exchanges,
  context: ExecutionContext,
  request: HttpRequest,
): Promise<HttpRequest> {
  let changed: HttpRequest | undefined;
  await run(exchanges, context, request, async last => void (changed = last));
  if (!changed) throw new UsageError('A relay must pass on the request that opens a socket');
  return context.auth(changed);
}

/**
 * The wrapper sees the whole response of a refusal, but only the status and headers of an open
 * stream.
 */
export async function streamThrough(
  exchanges: Exchanges,
  context: ExecutionContext,
  request: HttpRequest,
  signal?: AbortSignal,
): Promise<StreamedResponse> {
  let open: StreamedResponse | undefined;
  try {
    const response = await run(exchanges, context, request, async next => {
      open?.close();
      open = undefined;
      const stream = await context.stream(next, signal);
      const { status, headers } = stream;
      const isReply = next.hints.graphql && /^[^;]*json/i.test(headers.get('content-type') ?? '');
      if (status >= 300 || isReply) return stream.read();
      open = stream;
      return new HttpResponse(status, '', headers, stream.request);
    });
    if (!(response instanceof HttpResponse)) {
      throw new UsageError('A wrapper of a stream must hand on an HttpResponse');
    }
    const { status, headers, content } = response;
    if (open && !content.length) return { ...open, status, headers };
    open?.close();
    return {
      status,
      headers,
      request: response.request ?? request,
      body: (async function* (): AsyncGenerator<Uint8Array> {
        yield content;
      })(),
      read: async () => response,
      close() {},
    };
  } catch (error) {
    open?.close();
    throw error;
  }
}
