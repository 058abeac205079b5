import type { SendOptions } from '../http/client';

async function* read(
  stream: ReadableStream<Uint8Array> | null,
  options: SendOptions,
): AsyncGenerator<Uint8Array> {
  if (!stream) return;
  const reader = stream.getReader();
  // Cancel on abort, and not in a `finally`: once its stream is cancelled, axios ignores the signal
  // and keeps the socket. On a broken stream `cancel` rejects with an error that was already
  // thrown.
  options.onAbort(() => void reader.cancel().catch(() => {}));
  for (let step; !(step = await reader.read()).done;) yield step.value;
}

/** Iterates a web stream, which Safari cannot do by itself, and cancels it on abort. */
export function chunksOf(
  stream: ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | null,
  options: SendOptions,
): AsyncIterable<Uint8Array> {
  return !stream || 'getReader' in stream ? read(stream, options) : stream;
}
