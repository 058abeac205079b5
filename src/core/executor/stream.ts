import type { ClientStream, HttpClient } from '../http/client';
import { TimeoutError, clientFailure } from '../http/errors';
import { readStream } from '../http/read-body';
import type { HttpRequest } from '../http/request';
import { HttpResponse } from '../http/response';
import type { StreamedResponse } from '../query/execution';
import type { QueryGenerator } from '../query/query';
import { race, watchAbort } from './abort';
import { drive } from './drive';
import type { Session } from './session';
import type { Transfer } from './transfer';

const END: IteratorReturnResult<undefined> = { done: true, value: undefined };

async function* oneChunk(content: Uint8Array): AsyncGenerator<Uint8Array> {
  yield content;
}

async function open(
  client: HttpClient,
  request: HttpRequest,
  transfer: Transfer,
): Promise<ClientStream> {
  if (client.stream) return client.stream(request, transfer);
  const { status, headers, content } = await client.send(request, transfer);
  return { status, headers, body: oneChunk(content) };
}

function streamed(
  head: HttpResponse,
  source: AsyncIterable<Uint8Array>,
  transfer: Transfer,
  signal?: AbortSignal,
): StreamedResponse {
  const { status, headers } = head;
  const request = head.request!;
  const chunks = source[Symbol.asyncIterator]();
  const unwatch = signal && watchAbort(signal, close);
  let finished = false;
  let interrupt: ((end: typeof END) => void) | undefined;

  function close(): void {
    if (finished) return;
    finished = true;
    unwatch?.();
    interrupt?.(END);
    transfer.abort();
    // The abort may make this reject, and the reader has left.
    chunks.return?.().catch(() => {});
  }

  // Not a generator, whose `return` does nothing before the first `next` and waits behind one.
  const body: AsyncIterableIterator<Uint8Array> = {
    [Symbol.asyncIterator]: () => body,
    async next() {
      let step: IteratorResult<Uint8Array> = END;
      try {
        if (!finished && !signal?.aborted) {
          step = await new Promise((resolve, reject) => {
            interrupt = resolve;
            chunks.next().then(resolve, reject);
          });
        }
      } catch (failure) {
        close();
        throw clientFailure(request, failure, head);
      }
      if (signal?.aborted) {
        close();
        throw signal.reason;
      }
      if (step.done) {
        finished = true;
        unwatch?.();
      }
      return step;
    },
    async return() {
      close();
      return END;
    },
  };

  function read(): Promise<HttpResponse> {
    const { timeout } = transfer;
    const reading = readStream(request, { status, headers, body }, transfer);
    return race(reading, signal, timeout, (_, reject) =>
      reject(new TimeoutError(request, timeout, transfer.soFar?.())),
    ).finally(close);
  }

  return { status, headers, request, body, read, close };
}

/** Sends `request` by the session's rules, and resolves at the headers of the final response. */
export async function stream(
  session: Session,
  request: HttpRequest,
  signal = session.options.signal,
): Promise<StreamedResponse> {
  let latest: Transfer | undefined;
  let body: AsyncIterable<Uint8Array>;
  // The body of a response that is redirected or retried is never read.
  const release = (): void => latest?.abort();

  function* query(): QueryGenerator<HttpResponse> {
    return yield request;
  }

  async function send(signed: HttpRequest, transfer: Transfer): Promise<HttpResponse> {
    latest = transfer;
    const opened = await open(session.client, signed, transfer);
    body = opened.body;
    const head = new HttpResponse(opened.status, '', opened.headers, signed);
    // A GraphQL server that refuses a stream says why in JSON, which retries and auth must see.
    const isJson = /[/+]json\s*(;|$)/i.test(head.headers.get('content-type') ?? '');
    if (!signed.hints.graphql || !isJson) return head;
    const whole = await readStream(signed, opened, transfer);
    body = oneChunk(whole.content);
    return whole;
  }

  try {
    const head = await drive(session, query(), send, release, signal);
    return streamed(head, body!, latest!, signal);
  } catch (error) {
    release();
    throw error;
  }
}
