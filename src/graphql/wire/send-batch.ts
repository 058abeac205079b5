// Speaks array batching, as Apollo Server and Yoga do: one POST with a JSON list of operations.
import type { HttpClient, SendOptions } from '../../core/http/client';
import { HttpError, LimitError, TransportError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { splitReply } from './batch-reply';
import { Flight } from './flight';
import type { PostedOperation } from './posted-operation';

/** One caller's operation. */
export interface Call {
  readonly request: HttpRequest;
  readonly operation: PostedOperation;
  readonly options: SendOptions;
}

/** Sends calls that have the same envelope as one request, and gives each its outcome. */
export function sendBatch(client: HttpClient, calls: readonly Call[]): Promise<HttpResponse>[] {
  const alone = async ({ request, options }: Call): Promise<HttpResponse> =>
    client.send(request, options);
  if (calls.length === 1) return calls.map(alone);

  const first = calls[0]!;
  const operations = calls.map(call => call.operation);
  const { manualRedirects, trusted, credentials } = first.options;
  // Each executor checks its own part against its own limit. The 1s allow for brackets and commas.
  const maxResponseBytes = calls.reduce((sum, call) => sum + call.options.maxResponseBytes + 1, 1);
  const flight = new Flight(
    client,
    first.request.replace({ content: `[${operations.map(({ text }) => text).join()}]` }),
    { manualRedirects, trusted, credentials, maxResponseBytes },
  );
  let parts: ReturnType<typeof splitReply> | undefined;

  return calls.map(async (call, index) => {
    const { request, operation, options } = call;
    let response: HttpResponse;
    try {
      response = await flight.join(options);
    } catch (error) {
      // One oversized result must not fail the rest. Sending each query alone shows whose it is.
      if (error instanceof LimitError && operation.kind === 'query') return alone(call);
      if (!(error instanceof TransportError)) throw error;
      throw new TransportError(request, error.revealCause(), error.response);
    }
    parts ??= splitReply(response, operations);
    if (typeof parts === 'string') throw new HttpError(request, response, parts);
    return parts[index]!;
  });
}
