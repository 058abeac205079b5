import { copyChunks } from './copy-chunks';

/** The first `size` bytes of `chunks`. */
export function joinChunks(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const [first] = chunks;
  // A small body is mostly one chunk with a buffer to itself, and Node is slow to allocate another.
  const isWhole = first?.length === size && first.buffer.byteLength === size;
  return isWhole ? new Uint8Array(first.buffer) : copyChunks(chunks, size);
}
