// Speaks GraphQL over Server-Sent Events in its "distinct connections" mode, as graphql-sse and
// graphql-yoga do. A server that refuses those is asked for multipart.
import { createParser } from 'eventsource-parser';
import { HttpError, TimeoutError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import type { StreamedResponse } from '../../core/query/execution';
import { tagOf } from '../operation/tag';
import { MOCKS_SUBSCRIPTIONS } from '../wire/wrap-client';
import { type Chunks, type Connection, type Message, eventTooLarge } from './connection';
import { eachWithin } from './limits';
import { cutShort } from './merge';
import { partSplitter } from './multipart';
import { MULTIPART_ACCEPT, multipartEvents } from './multipart-events';
import { isEventStream } from './parts';
import { checkIsRefusal } from './plain-answer';
import { readAhead } from './read-ahead';
import { countStream } from './stream-count';

// Older servers send no data with this event, and a parser drops such events (HTML 9.2.6).
const COMPLETE = /[\r\n]event: ?complete[\r\n]/;
const LONGEST_LINE_START = 64;

/** Each `next` event. It returns whether the server said `complete`. */
async function* eventsOf(
  chunks: Chunks,
  request: HttpRequest,
  responseOf: (text: string) => HttpResponse,
  maxEventBytes: number,
): AsyncGenerator<Message, boolean> {
  const decoder = new TextDecoder();
  const found: string[] = [];
  let isTooLarge = false;
  const parser = createParser({
    // It counts characters, which are never more than the bytes.
    maxBufferSize: maxEventBytes + LONGEST_LINE_START,
    onError: ({ type }) => (isTooLarge ||= type === 'max-buffer-size-exceeded'),
    onEvent({ event = 'message', data }) {
      if (data && (event === 'next' || event === 'message')) found.push(data);
    },
  });
  let tail = '\n';
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    const recent = tail + text;
    const end = COMPLETE.exec(recent);
    parser.feed(end ? recent.slice(tail.length, end.index + end[0].length) : text);
    tail = recent.slice(-LONGEST_LINE_START);
    for (const text of found.splice(0)) yield { text, response: responseOf(text) };
    if (isTooLarge) throw eventTooLarge(request, maxEventBytes);
    if (end) return true;
  }
  return false;
}

/** The executions whose server refused SSE and answered with multipart, keyed by their options. */
const wantsParts = new WeakSet<object>();

/** graphql-sse compares the whole Accept header, so the two protocols cannot be offered at once. */
async function open({ request, options, context, signal }: Connection): Promise<StreamedResponse> {
  if (!wantsParts.delete(options)) {
    const stream = await context.stream(request, signal);
    if (stream.status !== 406) return stream;
    stream.close();
  }
  const stream = await context.stream(request.withHeaders({ accept: MULTIPART_ACCEPT }), signal);
  if (partSplitter(stream.headers)) wantsParts.add(options);
  return stream;
}

/** The transport for SSE and multipart. A slow consumer slows the server down through TCP. */
export async function* sse(connection: Connection): AsyncGenerator<Message> {
  const { idleTimeout, maxEventBytes } = connection.options;
  const stream = await open(connection);
  const { status, headers, request } = stream;
  const responseOf = (text: string): HttpResponse =>
    new HttpResponse(status, text, headers, request);
  const split = partSplitter(headers);
  const read = (chunks: Chunks, respond = responseOf): AsyncGenerator<Message, boolean> =>
    split
      ? multipartEvents(chunks, split, respond, connection)
      : eventsOf(chunks, request, respond, maxEventBytes);
  let uncount: (() => void) | undefined;
  try {
    if (!split && !isEventStream(headers)) {
      const response = await stream.read();
      checkIsRefusal(connection.plan, response);
      return yield { text: response.text(), response };
    }
    if (status >= 300) {
      // Yoga answers in the format that was asked for, even with an error's status.
      const response = await stream.read();
      yield* read([response.content], () => response);
      throw new HttpError(request, response);
    }
    connection.onOpen();
    connection.onSubscribed();
    if (!(MOCKS_SUBSCRIPTIONS in connection.context.client)) uncount = countStream(request);
    const late = (): Error => new TimeoutError(request, idleTimeout);
    const tag = tagOf(request);
    const body = tag ? readAhead(stream.body, tag, maxEventBytes) : stream.body;
    const isComplete = yield* read(eachWithin(body, idleTimeout, late));
    if (!isComplete) throw cutShort(request, responseOf(''));
  } finally {
    uncount?.();
    stream.close();
  }
}
