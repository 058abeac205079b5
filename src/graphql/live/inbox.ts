/** Holds what a source that cannot be paused has pushed, until it is read. */
export class Inbox implements AsyncIterable<string> {
  /** How many messages are unread. */
  count = 0;
  /** How many characters they have. */
  size = 0;
  #texts: string[] = [];
  #end: { readonly error?: unknown } | undefined;
  #wake: (() => void) | undefined;

  push(text: string): void {
    if (this.#end) return;
    this.#texts.push(text);
    this.count++;
    this.size += text.length;
    this.#wake?.();
  }

  /** Ends the messages, after those that are unread. Only the first end counts. */
  end(end: { readonly error?: unknown } = {}): void {
    this.#end ??= end;
    this.#wake?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<string> {
    while (this.count || !this.#end) {
      if (!this.count) await new Promise<void>(resolve => (this.#wake = resolve));
      // Reversed, so that each is let go as it is read, and at no cost.
      const texts = this.#texts.splice(0).reverse();
      for (let text; (text = texts.pop()) !== undefined;) {
        this.count--;
        this.size -= text.length;
        yield text;
      }
    }
    if ('error' in this.#end) throw this.#end.error;
  }
}
