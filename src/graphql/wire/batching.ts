import { resolveClient } from '../../core/clients/resolve-client';
import type { HttpClient } from '../../core/http/client';
import { UsageError } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { sentAlone } from './batch-marks';
import { envelopeOf } from './envelope';
import { postedOperation } from './posted-operation';
import { type Call, sendBatch } from './send-batch';
import { checkOrder, wrapClient } from './wrap-client';

/**
 * Settings of `batching`.
 *
 * @example
 * ```ts
 * batching(fetchClient(), { maxSize: 25, delay: 5 });
 * ```
 */
export interface BatchingOptions {
  /** The most operations in one request. A full batch goes at once. The default is 10. */
  readonly maxSize?: number;
  /** Milliseconds that a batch's first operation waits for others. The default is 10. */
  readonly delay?: number;
  /**
   * Also batches mutations, separately from queries. A server may run those of a batch in any
   * order.
   */
  readonly mutations?: boolean;
}

const OPTION_NAMES: OptionNames<BatchingOptions> = { maxSize: true, delay: true, mutations: true };

interface Queue {
  readonly calls: Map<Call, (outcome: Promise<HttpResponse>) => void>;
  readonly timer: ReturnType<typeof setTimeout>;
}

/**
 * A client that sends queries made close together, with identical credentials, as one JSON list.
 * The server must have batching turned on.
 *
 * Each caller gets its own result or error. If the whole batch gets one error, a redirect or a
 * failed connection, each caller gets that and retries by its own options. A reply with the wrong
 * number of results is an `HttpError`. If the reply is larger than the sum of the callers'
 * `maxResponseBytes`, each query is sent again by itself, and each mutation fails.
 *
 * @example
 * ```ts
 * new Executor({ url, client: batching(fetchClient(), { maxSize: 25 }) });
 * ```
 */
export function batching(
  client?: ExecuteOptions['client'],
  options: BatchingOptions = {},
): HttpClient {
  warnOfUnknownOptions('batching', options, OPTION_NAMES);
  const { maxSize = 10, delay = 10, mutations = false } = options;
  const inner = resolveClient(client);
  checkOrder('batching', inner);
  if (!(maxSize >= 1 && Math.floor(maxSize) === maxSize)) {
    throw new UsageError('The maxSize of batching() must be a whole number, 1 or more');
  }
  if (!(typeof delay === 'number' && delay >= 0 && delay < 2 ** 31)) {
    throw new UsageError(
      'The delay of batching() must be a finite number of milliseconds, 0 or more',
    );
  }
  const queues = new Map<string, Queue>();

  function close(key: string): Queue['calls'] {
    const { calls, timer } = queues.get(key)!;
    clearTimeout(timer);
    queues.delete(key);
    return calls;
  }

  function flush(key: string): void {
    const calls = close(key);
    const [waiting, settlers] = [[...calls.keys()], [...calls.values()]];
    calls.clear();
    sendBatch(inner, waiting).forEach((outcome, index) => settlers[index]!(outcome));
  }

  function enqueue(call: Call): Promise<HttpResponse> {
    const { request, options } = call;
    const key = envelopeOf(request, options);
    if (!queues.has(key)) {
      queues.set(key, { calls: new Map(), timer: setTimeout(() => flush(key), delay) });
    }
    const { calls } = queues.get(key)!;
    return new Promise((resolve, reject) => {
      calls.set(call, resolve);
      options.onAbort(() => {
        if (!calls.delete(call)) return;
        if (!calls.size) close(key);
        reject(options.signal.reason);
      });
      if (calls.size >= maxSize) flush(key);
    });
  }

  return wrapClient(inner, {
    send(request, options) {
      const operation = postedOperation(request);
      // A mutation sent by hash is never batched: one unknown hash may fail a batch in which others
      // ran.
      const joins = operation?.kind === 'query' || (mutations && operation?.params.query);
      return operation && joins && !sentAlone.has(request)
        ? enqueue({ request, operation, options })
        : inner.send(request, options);
    },
  });
}
