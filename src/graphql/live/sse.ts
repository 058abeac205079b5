// Speaks GraphQL over Server-Sent Events in its "distinct connections" mode, as graphql-sse and
// graphql-yoga do.
import { createParser } from 'eventsource-parser';
import { HttpError, TimeoutError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { type Connection, type Message, eventTooLarge } from './connection';
import { eachWithin } from './limits';
import { cutShort } from './merge';
import { isEventStream } from './parts';
import { checkIsRefusal } from './plain-answer';

// Older servers send no data with this event, and a parser drops such events (HTML 9.2.6).
const BARE_COMPLETE = /[\r\n]event: ?complete(\n\n|\r\r|\r\n\r\n)$/;
const LONGEST_LINE_START = 64;

/** The data of each `next` event. It returns whether the server said `complete`. */
async function* dataOf(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  request: HttpRequest,
  maxEventBytes: number,
): AsyncGenerator<string, boolean> {
  const decoder = new TextDecoder();
  const found: string[] = [];
  let isComplete = false;
  let isTooLarge = false;
  const parser = createParser({
    // It counts characters, which are never more than the bytes.
    maxBufferSize: maxEventBytes + LONGEST_LINE_START,
    onError: ({ type }) => (isTooLarge ||= type === 'max-buffer-size-exceeded'),
    onEvent({ event = 'message', data }) {
      if (event === 'complete') isComplete = true;
      if (!isComplete && data && (event === 'next' || event === 'message')) found.push(data);
    },
  });
  let tail = '\n';
  for await (const chunk of chunks) {
    const text = decoder.decode(chunk, { stream: true });
    parser.feed(text);
    tail = (tail + text).slice(-LONGEST_LINE_START);
    yield* found.splice(0);
    if (isTooLarge) throw eventTooLarge(request, maxEventBytes);
    if (isComplete || BARE_COMPLETE.test(tail)) return true;
  }
  return false;
}

/** Reads only as fast as its consumer does, so a slow one holds the server back through TCP. */
export async function* sse(connection: Connection): AsyncGenerator<Message> {
  const { idleTimeout, maxEventBytes } = connection.options;
  const stream = await connection.context.stream(connection.request, connection.signal);
  const { status, headers, request } = stream;
  const message = (text: string): Message => ({
    text,
    response: new HttpResponse(status, text, headers, request),
  });
  try {
    if (!isEventStream(headers)) {
      const response = await stream.read();
      checkIsRefusal(connection.plan, response);
      return yield { text: response.text(), response };
    }
    if (status >= 300) {
      // Yoga answers in the format that was asked for, even with an error's status.
      const response = await stream.read();
      for await (const text of dataOf([response.content], request, maxEventBytes)) {
        yield { text, response };
      }
      throw new HttpError(request, response);
    }
    connection.onOpen();
    const late = (): Error => new TimeoutError(request, idleTimeout);
    const events = dataOf(eachWithin(stream.body, idleTimeout, late), request, maxEventBytes);
    let step;
    while (!(step = await events.next()).done) yield message(step.value);
    if (!step.value) throw cutShort(request, message('').response);
  } finally {
    stream.close();
  }
}
