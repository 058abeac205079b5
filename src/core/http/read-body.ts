import type { ClientStream, SendOptions } from './client';
import { LimitError, attach, clientFailure, responseTooLarge } from './errors';
import type { HeadersLike } from './headers';
import type { HttpRequest } from './request';
import { HttpResponse } from './response';

/** How much of an oversized body its error keeps. */
export const KEPT_BYTES = 2 ** 16;

/** Takes a body chunk by chunk, until `end` or `fail` is called. */
export interface Collector {
  /** Throws as soon as the body passes `maxResponseBytes`. */
  add(chunk: Uint8Array): void;
  end(): HttpResponse;
  /** The error for `failure`, which keeps what had arrived. */
  fail(failure: unknown): Error;
}

/** The first `size` bytes of `chunks`. */
function joinChunks(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const [first] = chunks;
  // A small body is mostly one chunk with a buffer to itself, and Node is slow to allocate another.
  if (first?.length === size && first.buffer.byteLength === size) {
    return new Uint8Array(first.buffer);
  }
  const content = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    const part = chunk.subarray(0, size - offset);
    content.set(part, offset);
    offset += part.length;
  }
  return content;
}

/** Begins to collect the body of a response whose headers have come. */
export function collect(
  request: HttpRequest,
  status: number,
  headers: HeadersLike,
  options: Pick<SendOptions, 'maxResponseBytes' | 'offerPartial'>,
): Collector {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let joined = 0;
  let joinedSize = 0;
  const soFar = (most = size): HttpResponse =>
    new HttpResponse(status, joinChunks(chunks, Math.min(size, most)), headers, request);
  function end(most?: number): HttpResponse {
    const response = soFar(most);
    options.offerPartial?.();
    // A stack trace holds its frames' objects, and through them all of this.
    chunks.length = 0;
    return response;
  }
  options.offerPartial?.(soFar);
  return {
    add(chunk) {
      size += chunk.length;
      // A chunk of one byte costs a hundred, so crumbs would fill the heap long before the limit.
      if (chunks.push(chunk) > joined + 10_000) {
        chunks.push(joinChunks(chunks.splice(joined++), size - joinedSize));
        joinedSize = size;
      }
      if (size > options.maxResponseBytes)
        throw responseTooLarge(request, options.maxResponseBytes);
    },
    end,
    fail(failure) {
      const response = end(failure instanceof LimitError ? KEPT_BYTES : size);
      return attach(clientFailure(request, failure, response), request, response);
    },
  };
}

/** Reads a stream to its end. An error keeps what had arrived. */
export async function readStream(
  request: HttpRequest,
  { status, headers, body }: ClientStream,
  options: SendOptions,
): Promise<HttpResponse> {
  const collector = collect(request, status, headers, options);
  try {
    for await (const chunk of body) collector.add(chunk);
    return collector.end();
  } catch (failure) {
    throw collector.fail(failure);
  }
}

/** The bytes of a body, of which no more than `limit` are read. */
export async function readBody(
  request: HttpRequest,
  body: AsyncIterable<Uint8Array>,
  limit: number,
): Promise<Uint8Array> {
  const collector = collect(request, 0, [], { maxResponseBytes: limit });
  for await (const chunk of body) collector.add(chunk);
  return collector.end().content;
}
