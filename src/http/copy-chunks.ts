/** A copy of the first `size` bytes of `chunks`. */
export function copyChunks(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const content = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    const part = chunk.subarray(0, size - offset);
    content.set(part, offset);
    offset += part.length;
  }
  return content;
}
