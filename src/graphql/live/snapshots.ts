// Speaks incremental delivery over multipart/mixed or SSE, and takes plain JSON as its one part.
import { LimitError, TimeoutError, responseTooLarge } from '../../core/http/errors';
import { HttpResponse } from '../../core/http/response';
import type { ExecutionContext, StreamedResponse } from '../../core/query/execution';
import type { Plan } from '../operation/plan';
import { toRequest } from '../operation/request';
import { toResult } from '../operation/result';
import { eachWithin, limitsOf } from './limits';
import { Merge, cutShort } from './merge';
import { mergeParts } from './merge-parts';
import { splitterFor } from './parts';

async function* partsOf(
  { body, request }: StreamedResponse,
  split: (piece: string) => string[],
  maxBytes: number,
): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > maxBytes) throw responseTooLarge(request, maxBytes);
    yield* split(decoder.decode(chunk, { stream: true }));
  }
}

function copyOf<T>(data: T): T {
  try {
    return structuredClone(data);
  } catch {
    throw new LimitError('The reply nests too deep to be copied');
  }
}

/** The operation's result, loaded anew after each part that adds to it. */
export async function* snapshots<T>(
  plan: Plan,
  context: ExecutionContext,
  signal: AbortSignal,
): AsyncGenerator<T> {
  const { timeout, maxBytes } = limitsOf(context);
  const stream = await context.stream(toRequest(plan), signal);
  const { status, headers, request } = stream;
  try {
    const split = splitterFor(headers);
    if (!split) return yield mergeParts(plan, await stream.read()) as T;
    const merge = new Merge(plan);
    const late = (): Error => new TimeoutError(request, timeout);
    for await (const part of eachWithin(partsOf(stream, split, maxBytes), timeout, late)) {
      const response = new HttpResponse(status, part, headers, request);
      const hasChanged = merge.add(part, response);
      // The last part may only say that the reply is complete. A store or manager must still hear
      // that.
      if (!hasChanged && merge.isComplete && request.hints.tag)
        toResult(plan, merge.selected, response);
      if (hasChanged) {
        const { data, errors, extensions } = merge.selected;
        // Later parts must not change a snapshot, and without a loader nothing else copies it.
        const copy = plan.loader ? data : copyOf(data);
        yield toResult(
          plan,
          { data: copy, errors: [...errors], extensions },
          response,
          !merge.isComplete,
        ) as T;
      }
      if (merge.isComplete) return;
    }
    throw cutShort(request, new HttpResponse(status, '', headers, request));
  } finally {
    stream.close();
  }
}
