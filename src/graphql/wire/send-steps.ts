import type { HttpClient, SendOptions, SyncSendOptions } from '../../core/http/client';
import type { HttpResponse } from '../../core/http/response';
import type { QueryGenerator } from '../../core/query/query';

/**
 * A generator that yields the requests to send in place of one, and returns the caller's response.
 */
export type Steps = QueryGenerator<HttpResponse>;

export async function sendSteps(
  client: HttpClient,
  steps: Steps,
  options: SendOptions,
): Promise<HttpResponse> {
  let hasLeft = false;
  options.onAbort(() => (hasLeft = true));
  let step = steps.next();
  while (!step.done) {
    // The caller has already been told of the abort, so a mutation must not be sent after it.
    if (hasLeft) throw options.signal.reason;
    step = steps.next(await client.send(step.value, options));
  }
  return step.value;
}

export function sendStepsSync(
  client: HttpClient,
  steps: Steps,
  options: SyncSendOptions,
): HttpResponse {
  const deadline = performance.now() + options.timeout;
  let { timeout } = options;
  let step = steps.next();
  while (!step.done) {
    step = steps.next(client.sendSync!(step.value, { ...options, timeout }));
    // A timeout of 0 would mean none.
    timeout = Math.max(1, Math.ceil(deadline - performance.now()));
  }
  return step.value;
}
