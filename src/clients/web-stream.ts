/** Iterates a web stream, which Safari cannot do by itself, and cancels it on leaving early. */
export async function* chunksOf(
  stream: ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | null,
): AsyncGenerator<Uint8Array, void, undefined> {
  if (!stream) return;
  if (!('getReader' in stream)) return yield* stream;
  const reader = stream.getReader();
  try {
    for (let step; !(step = await reader.read()).done;) yield step.value;
  } finally {
    // On a broken stream this rejects with the error that is already being thrown.
    reader.cancel().catch(() => {});
  }
}
