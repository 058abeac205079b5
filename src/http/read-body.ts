import type { ClientStream, SendOptions } from './client';
import { LimitError, attach, clientFailure, responseTooLarge } from './errors';
import type { HttpRequest } from './request';
import { HttpResponse } from './response';

/** How much of an oversized body its error keeps. */
export const KEPT_BYTES = 2 ** 16;

function join(chunks: readonly Uint8Array[], most = Infinity): Uint8Array {
  const size = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const content = new Uint8Array(Math.min(size, most));
  let offset = 0;
  for (const chunk of chunks) {
    if (offset >= most) break;
    content.set(size > most ? chunk.subarray(0, most - offset) : chunk, offset);
    offset += chunk.length;
  }
  return content;
}

/** Collects a body in `chunks`, and stops reading as soon as it passes `limit` bytes. */
export async function readBody(
  request: HttpRequest,
  body: AsyncIterable<Uint8Array>,
  limit: number,
  chunks: Uint8Array[] = [],
): Promise<Uint8Array> {
  let size = 0;
  let joined = 0;
  for await (const chunk of body) {
    // A chunk of one byte costs a hundred, so crumbs would fill the heap long before the limit.
    if (chunks.push(chunk) > joined + 10_000) chunks.push(join(chunks.splice(joined++)));
    size += chunk.length;
    if (size > limit) throw responseTooLarge(request, limit);
  }
  return join(chunks);
}

/** Reads a stream to its end. An error keeps what had arrived. */
export async function readStream(
  request: HttpRequest,
  { status, headers, body }: ClientStream,
  options: SendOptions,
): Promise<HttpResponse> {
  const chunks: Uint8Array[] = [];
  const soFar = (most?: number): HttpResponse =>
    new HttpResponse(status, join(chunks, most), headers, request);
  options.offerPartial?.(soFar);
  try {
    const content = await readBody(request, body, options.maxResponseBytes, chunks);
    return new HttpResponse(status, content, headers, request);
  } catch (failure) {
    const response = soFar(failure instanceof LimitError ? KEPT_BYTES : Infinity);
    throw attach(clientFailure(request, failure, response), request, response);
  } finally {
    options.offerPartial?.();
    // A stack trace holds its frames' objects, and through them all of this.
    chunks.length = 0;
  }
}
