import { race } from '../../core/executor/abort';
import { DEFAULT_MAX_RESPONSE_BYTES, DEFAULT_TIMEOUT } from '../../core/query/execute-options';
import type { ExecutionContext } from '../../core/query/execution';

/** The executor's limits. The executor cannot enforce them on a stream, so its reader must. */
export function limitsOf({ options }: ExecutionContext): { timeout: number; maxBytes: number } {
  const timeout = options.timeout ?? DEFAULT_TIMEOUT;
  return {
    timeout: timeout || Infinity,
    maxBytes: options.maxResponseBytes ?? DEFAULT_MAX_RESPONSE_BYTES,
  };
}

/** Fails with `late()` if an item takes too long. The caller closes `source`, which may be stuck. */
export async function* eachWithin<T>(
  source: AsyncIterable<T>,
  milliseconds: number,
  late: () => Error,
): AsyncGenerator<T> {
  const items = source[Symbol.asyncIterator]();
  for (;;) {
    const step = await race(items.next(), undefined, milliseconds, (_, reject) => reject(late()));
    if (step.done) return;
    yield step.value;
  }
}
