// Adapts between the public `SubscriptionTransport` and the internal `Transport`.
import { race, watchAbort } from '../../core/executor/abort';
import { TimeoutError, UsageError, clientFailure } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { tagOf } from '../operation/tag';
import type {
  SubscriptionAttempt,
  SubscriptionTransport,
} from '../registry/subscription-transport';
import { restoreNumbers, stringifyExact } from '../values/exact-json';
import { isRecord } from '../values/json-value';
import { type Connection, type Message, type Transport, operationText } from './connection';
import { limitsOf } from './limits';
import { readAhead } from './read-ahead';
import { SocketTransport } from './socket-transport';

/** The key under which an attempt holds its connection. It survives `{ ...attempt }`. */
const CONNECTION = /* @__PURE__ */ Symbol.for('snugql.connection');

/** A built-in transport's results, as the public interface gives them. */
export async function* resultsOf(
  attempt: SubscriptionAttempt,
  transport: Transport,
): AsyncGenerator<string> {
  const connection = (attempt as { [CONNECTION]?: Connection } | undefined)?.[CONNECTION];
  if (!connection) throw new UsageError('Pass on the attempt that your own subscribe was given');
  const { signal, onSubscribed } = attempt;
  const request = connection.request.replace({ content: attempt.request.content });
  for await (const { text, open } of transport({ ...connection, request, signal, onSubscribed })) {
    yield stringifyExact(open!(restoreNumbers(JSON.parse(text), text, 'numbers')));
  }
}

function textOf(result: unknown): string {
  if (typeof result === 'string') return result;
  if (!isRecord(result)) {
    throw new UsageError('A transport must give each result as an object, or as JSON text');
  }
  // Instances of GraphQLError show their message only through toJSON.
  const errors: unknown = result.errors && JSON.parse(JSON.stringify(result.errors));
  return stringifyExact({ ...result, errors });
}

/**
 * Yields the results as JSON text. It ends when `attempt.signal` aborts, even if the transport
 * hangs.
 */
async function* textsOf(
  transport: SubscriptionTransport,
  attempt: SubscriptionAttempt,
  idleTimeout: number,
): AsyncGenerator<string> {
  const { request, signal } = attempt;
  let results: AsyncIterator<unknown> | undefined;
  try {
    results = transport.subscribe(attempt)?.[Symbol.asyncIterator]?.();
    if (!results) throw new UsageError("A transport's subscribe must give an async iterable");
    const release = watchAbort(signal, () => {
      release();
      // A failure of `return` is ignored, because nobody is reading any more.
      new Promise(resolve => resolve(results!.return?.())).catch(() => {});
    });
    for (;;) {
      const step = await race(Promise.resolve(results.next()), signal, idleTimeout, (_, reject) =>
        reject(new TimeoutError(request, idleTimeout)),
      );
      if (step.done) return;
      attempt.onSubscribed();
      yield textOf(step.value);
    }
  } catch (failure) {
    throw clientFailure(request, failure);
  }
}

function sign({ request, context, signal }: Connection): Promise<HttpRequest> {
  const { timeout } = limitsOf(context);
  return race(context.auth(request), signal, timeout, (_, reject) =>
    reject(new TimeoutError(request, timeout)),
  );
}

async function* messagesOf(
  transport: SubscriptionTransport,
  connection: Connection,
): AsyncGenerator<Message> {
  const { options, context, signal } = connection;
  operationText(connection.request);
  const request = await sign(connection);
  context.options.hooks?.request?.(request);
  signal.throwIfAborted();
  const controller = new AbortController();
  const unwatch = watchAbort(signal, () => controller.abort(signal.reason));
  let isOpen = false;
  const attempt = {
    [CONNECTION]: connection,
    request,
    signal: controller.signal,
    onSubscribed(): void {
      if (isOpen || controller.signal.aborted) return;
      isOpen = true;
      connection.onOpen();
      connection.onSubscribed();
    },
  };
  try {
    const texts = textsOf(transport, attempt, options.idleTimeout);
    const tag = tagOf(request);
    for await (const text of tag ? readAhead(texts, tag, options.maxEventBytes) : texts) {
      yield { text, response: new HttpResponse(200, text, {}, request) };
    }
  } finally {
    unwatch();
    controller.abort();
  }
}

export function customTransport(transport: SubscriptionTransport): Transport {
  return connection =>
    transport instanceof SocketTransport
      ? transport.messages(connection)
      : messagesOf(transport, connection);
}
