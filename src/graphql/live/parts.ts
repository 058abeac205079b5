// Splits a reply with `@defer` or `@stream` into parts. It is multipart, or SSE as gqlgen sends it.
import { HttpError } from '../../core/http/errors';
import type { HttpHeaders } from '../../core/http/headers';
import type { HttpResponse } from '../../core/http/response';
import { partSplitter } from './multipart';

export function isEventStream(headers: HttpHeaders): boolean {
  return /^text\/event-stream\b/i.test(headers.get('content-type') ?? '');
}

/**
 * Splits SSE text. eventsource-parser is loaded on first use, and `yield*` cannot wait for that.
 */
function eventSplitter(): (piece: string) => string[] {
  let rest = '';
  let data = '';
  let isPart = true;
  let endedInReturn = false;
  return piece => {
    const lines = piece.slice(+(endedInReturn && piece[0] === '\n')).split(/\r\n?|\n/);
    if (piece) endedInReturn = piece.endsWith('\r');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    const parts: string[] = [];
    for (const line of lines) {
      if (line.startsWith('data:')) data += `${line.slice(5)}\n`;
      else if (line.startsWith('event:')) isPart = /^event: ?(next|message)?$/.test(line);
      else if (!line) {
        if (isPart && data.trim()) parts.push(data.trim());
        data = '';
        isPart = true;
      }
    }
    return parts;
  };
}

/**
 * If the body has parts, returns a function from each piece of text to the parts that it completes.
 */
export function splitterFor(headers: HttpHeaders): ((piece: string) => string[]) | undefined {
  return isEventStream(headers) ? eventSplitter() : partSplitter(headers);
}

/**
 * Throws if a JSON reply is only a first part, as gqlgen sends over plain POST. Its null
 * placeholders would be mistaken for values.
 */
export function checkWhole(response: HttpResponse): void {
  const text = response.text();
  if (/"hasNext"\s*:\s*true/.test(text) && (JSON.parse(text) as { hasNext?: unknown }).hasNext) {
    const problem = 'it sent only the first part, as plain JSON. Leave out @defer and @stream';
    throw new HttpError(response.request, response, `${problem}, or have the server send parts`);
  }
}
