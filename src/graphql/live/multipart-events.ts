// Speaks Apollo Router's multipart protocol for subscriptions, version 1.0.
import type { HttpResponse } from '../../core/http/response';
import { ErrorResponse } from '../operation/errors';
import { parseBody, toReply } from '../operation/reply';
import { isRecord } from '../values/json-value';
import { type Chunks, type Connection, type Message, eventTooLarge, payloadOf } from './connection';
import { eagerly } from './eager-parts';
import type { PartSplitter } from './multipart';

export const MULTIPART_ACCEPT = 'multipart/mixed;subscriptionSpec="1.0", application/json';

/** Room for a part's headers. */
const LONGEST_HEAD = 1024;

const listOf = (errors: unknown): unknown[] => [errors ?? []].flat();

/** The events in the parts. It returns whether the server closed the body properly. */
export async function* multipartEvents(
  chunks: Chunks,
  split: PartSplitter,
  responseOf: (text: string) => HttpResponse,
  { plan: { variables }, options: { maxEventBytes } }: Connection,
): AsyncGenerator<Message, boolean> {
  const decoder = new TextDecoder();
  const partsIn = eagerly(split);
  for await (const chunk of chunks) {
    for (const text of partsIn(decoder.decode(chunk, { stream: true }))) {
      const response = responseOf(text);
      const part = parseBody(response, text);
      if (!isRecord(part) || 'data' in part || 'hasNext' in part) {
        // Servers that know multipart only from `@defer` put no envelope around an event.
        yield { text, response };
        continue;
      }
      const payload = isRecord(part.payload) ? part.payload : {};
      if (listOf(part.errors).length) {
        // Errors outside the payload come from the router itself, and end the subscription.
        const errors = [...listOf(part.errors), ...listOf(payload.errors)];
        const reply = toReply({ ...payload, errors }, response, variables);
        throw new ErrorResponse(reply, response, variables);
      }
      const isBlank = payload.data == null && !listOf(payload.errors).length;
      const isHeartbeat = part.payload == null || (payload === part.payload && isBlank);
      if (!isHeartbeat || 'hasNext' in payload) yield { text, response, open: payloadOf };
    }
    if (split.isClosed) return true;
    if (split.unfinished > maxEventBytes + LONGEST_HEAD) {
      throw eventTooLarge(responseOf('').request!, maxEventBytes);
    }
  }
  return false;
}
