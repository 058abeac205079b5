// Reads a response by the GraphQL over HTTP specification, in either of its two media types.
import { HttpError, LimitError, attach } from '../../core/http/errors';
import { jsonFault } from '../../core/http/json-fault';
import { quoteBody } from '../../core/http/quote-body';
import type { HttpResponse } from '../../core/http/response';
import { type Exactness, restoreNumbers } from '../values/exact-json';
import { describeValue, isRecord } from '../values/json-value';
import { ErrorResponse, type GraphQLErrorEntry, type Reply } from './errors';
import { withoutSecrets } from './secrets';

/** The response's body as JSON, or an error that says what it is instead. */
export function parseBody(response: HttpResponse, text: string, variables?: unknown): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The SyntaxError is dropped because it quotes the body.
    const start = text.trimStart()[0];
    const type = response.headers.get('content-type')?.split(';')[0] ?? 'text';
    const found = !start
      ? 'is empty'
      : start === '<'
        ? `is an HTML page${response.status < 500 ? '. Check the URL and the credentials' : ''}`
        : start === '{'
          ? `is JSON that is cut off or malformed (${response.content.length} bytes) ${jsonFault(text)}`
          : `is ${type} that is not JSON ${jsonFault(text)}`;
    const quote = variables ? quoteBody(response, variables) : '';
    throw new HttpError(response.request, response, quote || `the body ${found}`);
  }
}

/** A reply with data, errors or both. Anything else is an error. */
export function toReply(body: unknown, response: HttpResponse, variables: unknown): Reply {
  const fail = (problem: string): never => {
    throw new HttpError(response.request, response, problem);
  };
  const quote = (): string => quoteBody(response, variables);
  if (!isRecord(body))
    return fail(quote() || `the body is ${describeValue(body)}, not a GraphQL reply`);
  if (body.data == null && response.request?.hints.lostBody) {
    fail('a redirect turned the POST into a GET, which lost the operation. Use this URL instead');
  }
  const errors = body.errors ?? [];
  if (!Array.isArray(errors)) {
    const text = isRecord(errors) ? errors.message : errors;
    const said =
      typeof text === 'string' ? `: ${withoutSecrets(text, variables, response.request)}` : '';
    return fail(
      `"errors" is ${describeValue(errors)}, not a list${said || quote().replace(/^./, ': $&')}`,
    );
  }
  const reply: Reply = {
    data: isRecord(body.data) ? body.data : null,
    errors: errors.map(toEntry),
    extensions: isRecord(body.extensions) ? body.extensions : undefined,
  };
  const isSuccess = response.status >= 200 && response.status < 300;
  // Under a bad status the list may be a gateway's, in a format of its own.
  if (isSuccess ? errors.length : errors.some(hasMessage)) {
    if (!isSuccess && !reply.data) throw new ErrorResponse(reply, response, variables);
  } else if (!isSuccess) {
    const { message } = body;
    fail(
      typeof message === 'string' ? withoutSecrets(message, variables, response.request) : quote(),
    );
  } else if (!reply.data) {
    fail(
      body.data == null
        ? 'the reply has no "data" and no "errors"'
        : `"data" is ${describeValue(body.data)}, not an object`,
    );
  }
  return reply;
}

/** `reply`, which was parsed from `text`, with every digit of the numbers in its data. */
export function withExactNumbers(
  exactness: Exactness,
  reply: Reply,
  body: unknown,
  text: string,
  response?: HttpResponse,
): Reply {
  try {
    return reply.data
      ? { ...reply, data: (restoreNumbers(body, text, exactness) as Reply).data }
      : reply;
  } catch {
    // The text has been parsed once already, so this can only be a stack overflow.
    const error = new LimitError('The reply nests too deep to read its numbers exactly');
    throw attach(error, response?.request, response);
  }
}

function hasMessage(entry: unknown): boolean {
  return typeof (isRecord(entry) ? entry.message : entry) === 'string';
}

function toEntry(entry: unknown): GraphQLErrorEntry {
  if (isRecord(entry) && typeof entry.message === 'string') return entry as GraphQLErrorEntry;
  if (typeof entry === 'string') return { message: entry };
  return { ...(isRecord(entry) && entry), message: 'The server sent an error with no message' };
}
