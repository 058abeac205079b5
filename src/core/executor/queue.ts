export interface Queued {
  /** Lower goes first. A call keeps its ticket, so a retry does not go to the back. */
  readonly ticket: number;
  /** Orders the requests of one call. */
  readonly arrival: number;
  /** Unset once the request has been let through, or its caller has given up. */
  admit?: () => void;
}

const isOlder = (a: Queued, b: Queued): boolean =>
  (a.ticket - b.ticket || a.arrival - b.arrival) < 0;

/** A binary heap of waiting requests, with the oldest on top. */
export class Queue<Item extends Queued> {
  readonly #heap: Item[] = [];

  /** The oldest that is still waiting. */
  get first(): Item | undefined {
    while (this.#heap[0] && !this.#heap[0].admit) this.dropFirst();
    return this.#heap[0];
  }

  add(item: Item): void {
    const heap = this.#heap;
    let at = heap.length;
    for (let parent; at && isOlder(item, heap[(parent = (at - 1) >> 1)]!); at = parent)
      heap[at] = heap[parent]!;
    heap[at] = item;
  }

  dropFirst(): void {
    const heap = this.#heap;
    const last = heap.pop()!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (heap[child + 1] && isOlder(heap[child + 1]!, heap[child]!)) child++;
      if (isOlder(last, heap[child]!)) break;
      heap[at] = heap[child]!;
      at = child;
    }
    if (heap.length) heap[at] = last;
  }
}
