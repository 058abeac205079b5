import { watchAbort } from '../../core/executor/abort';
import { withCaller } from '../../core/http/caller-stack';
import type { ExecutionContext } from '../../core/query/execution';

/**
 * Iterates what `open` returns. `open` gets a signal that aborts when the caller's signal does, or
 * when the consumer stops iterating. A plain generator would delay `return()` until the next item.
 */
export function closable<T>(
  { options: { signal } }: ExecutionContext,
  open: (signal: AbortSignal) => Promise<AsyncIterable<T>>,
): AsyncGenerator<T, void, undefined> {
  const controller = new AbortController();
  let hasLeft = false;

  async function* run(): AsyncGenerator<T, void, undefined> {
    signal?.throwIfAborted();
    const unwatch = signal && watchAbort(signal, () => controller.abort(signal.reason));
    try {
      for await (const item of await open(controller.signal)) {
        controller.signal.throwIfAborted();
        yield item;
      }
    } catch (error) {
      if (!hasLeft) throw withCaller(error);
    } finally {
      unwatch?.();
    }
  }

  const items = run();
  for (const name of ['return', 'throw'] as const) {
    const end = items[name].bind(items);
    items[name] = (value: never) => {
      hasLeft = name === 'return';
      controller.abort(value);
      return end(value);
    };
  }
  return items;
}
