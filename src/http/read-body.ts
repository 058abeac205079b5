import { responseTooLarge } from './errors';
import type { HttpRequest } from './request';

/** Collects a body, and stops reading as soon as it passes `limit` bytes. */
export async function readBody(
  request: HttpRequest,
  body: AsyncIterable<Uint8Array>,
  limit: number,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > limit) throw responseTooLarge(request, limit);
    chunks.push(chunk);
  }
  const content = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    content.set(chunk, offset);
    offset += chunk.length;
  }
  return content;
}
