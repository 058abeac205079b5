import { type Tag, tick } from '../operation/tag';
import { Inbox } from './inbox';

/**
 * Reads a body's chunks as soon as they arrive, and buffers up to `maxBytes`, so that each gets its
 * true arrival time. An event that waited unread in the socket would otherwise look newer than a
 * mutation that was made meanwhile.
 */
export async function* readAhead<Chunk extends string | Uint8Array>(
  body: AsyncIterable<Chunk>,
  tag: Tag,
  maxBytes: number,
): AsyncGenerator<Chunk> {
  const inbox = new Inbox<Chunk>(tag);
  let resume: (() => void) | undefined;
  // When the buffer filled up. Chunks that are read after that may have been sent this early.
  let stalledAt: number | undefined;

  async function fill(): Promise<void> {
    for await (const chunk of body) {
      if (!inbox.count) stalledAt = undefined;
      inbox.push(chunk, stalledAt);
      if (inbox.size <= maxBytes) continue;
      stalledAt ??= tick();
      await new Promise<void>(resolve => (resume = resolve));
    }
  }

  fill().then(
    () => inbox.end(),
    (error: unknown) => inbox.end({ error }),
  );
  for await (const chunk of inbox) {
    if (inbox.size <= maxBytes) resume?.();
    yield chunk;
  }
}
