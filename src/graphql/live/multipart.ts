// Speaks multipart/mixed (RFC 2046 5.1), as GraphQL over HTTP's Incremental Delivery RFC uses it.
import type { HttpHeaders } from '../../core/http/headers';

/** Takes a body's text piece by piece, and returns the parts that each piece completes. */
export interface PartSplitter {
  (piece: string): string[];
  /** Whether the closing delimiter has come. */
  isClosed: boolean;
  /** How many characters of the unfinished part are buffered. */
  unfinished: number;
  /** Returns what has arrived of the unfinished part's body. */
  peek(): string;
}

/**
 * Returns a splitter if the body is multipart. It is synchronous, so `executeSync` can use it too.
 */
export function partSplitter(headers: HttpHeaders): PartSplitter | undefined {
  const type = headers.get('content-type') ?? '';
  if (!/^multipart\/mixed\b/i.test(type)) return undefined;
  const [, quoted, bare] = /;\s*boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(type) ?? [];
  const delimiter = `\r\n--${quoted ?? bare ?? '-'}`;
  let isPreamble = true;
  // Only the tail can hold the start of a delimiter, so the head is never searched again.
  let head = '';
  let tail = '\r\n';
  const bodyOf = (text: string): string => {
    const blank = text.indexOf('\r\n\r\n');
    const body = isPreamble || blank < 0 ? '' : text.slice(blank).trim();
    // Apollo's router keeps a connection alive with empty objects.
    return body === '{}' ? '' : body;
  };
  const split = (piece: string): string[] => {
    const sections = (tail + piece).split(delimiter);
    const rest = sections.pop()!;
    const parts: string[] = [];
    for (const section of sections) {
      const part = bodyOf(head + section);
      if (part) parts.push(part);
      isPreamble = false;
      head = '';
    }
    if (!isPreamble && !head) split.isClosed = rest.startsWith('--');
    head += rest.slice(0, -delimiter.length);
    tail = rest.slice(-delimiter.length);
    split.unfinished = head.length + tail.length;
    return parts;
  };
  split.isClosed = false;
  split.unfinished = 0;
  split.peek = (): string => bodyOf(head + tail);
  return split;
}
