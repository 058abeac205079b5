import { type Tag, tick } from '../operation/tag';

/** Holds what a source has pushed, until it is read. */
export class Inbox<T extends string | Uint8Array> implements AsyncIterable<T> {
  /** How many items are unread. */
  count = 0;
  /** How many characters or bytes they have. */
  size = 0;
  #items: [item: T, arrival: number][] = [];
  #end: { readonly error?: unknown } | undefined;
  #wake: (() => void) | undefined;

  /**
   * @param tag Is given each item's arrival time when the item is read, which may be much later.
   */
  constructor(readonly tag: Tag | undefined) {}

  push(item: T, arrival = tick()): void {
    if (this.#end) return;
    this.#items.push([item, arrival]);
    this.count++;
    this.size += item.length;
    this.#wake?.();
  }

  /** Ends the iteration once the unread items have been read. Only the first call counts. */
  end(end: { readonly error?: unknown } = {}): void {
    this.#end ??= end;
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    while (this.count || !this.#end) {
      if (!this.count) await new Promise<void>(resolve => (this.#wake = resolve));
      // Reversed so that `pop`, which is cheap, releases each item as it is read.
      const items = this.#items.splice(0).reverse();
      for (let next; (next = items.pop());) {
        const [item, arrival] = next;
        this.count--;
        this.size -= item.length;
        if (this.tag) this.tag.sent = arrival;
        yield item;
      }
    }
    if ('error' in this.#end) throw this.#end.error;
  }
}
