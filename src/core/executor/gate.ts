// The queue in front of an executor's requests. It enforces `concurrency` and each lane's pauses
// and rate, and lets the oldest request go first.
//
// Every request is in one lane for pauses, and under `maxRate` in a second lane for its rate. It
// waits in the queue of whichever lane holds it back. An open lane offers only its oldest request
// to the `ready` queue, and the next one once that has been dealt with. Each step therefore looks
// at only one request's lanes, however many users and servers there are.
import { watchAbort } from './abort';
import { Lane, type Waiter } from './lane';
import { Queue } from './queue';

export class Gate {
  /** How many of the requests that were let through are waiting for their auth function. */
  signing = 0;
  /** Whether an auth function is running at this moment. */
  isInsideAuth = false;
  readonly #lanes = new Map<string, Lane>();
  readonly #ready = new Queue<Waiter>();
  #inFlight = 0;
  #tickets = 0;
  #sweepAt = 0;

  takeTicket(): number {
    return this.#tickets++;
  }

  /** Milliseconds for which no request may start in a lane. */
  blockedFor(key: string): number {
    return this.#lanes.get(key)?.blockedFor ?? 0;
  }

  /** Adds a request to a lane's count. `force` or `enter` must follow. */
  join(key: string): Lane {
    const lanes = this.#lanes;
    const lane = lanes.get(key) ?? new Lane(key);
    lane.requests++;
    // A lane that was still paused when its last request left is swept here, which needs no timer.
    if (lanes.set(key, lane).size > this.#sweepAt) {
      for (const other of lanes.values()) this.#removeIfIdle(other);
      this.#sweepAt = 2 * lanes.size + 2;
    }
    return lane;
  }

  /** Takes a slot at once, ahead of any waiting requests. */
  force({ lanes, gap }: Waiter): void {
    this.#inFlight++;
    lanes[0].start();
    lanes[1]?.pace(gap);
  }

  /**
   * Takes a slot, and returns a promise if the request has to wait for it. `leave` frees the slot.
   */
  enter(waiter: Waiter, signal?: AbortSignal): Promise<void> | void {
    const { lanes, limit } = waiter;
    const isClear = lanes.every(lane => !lane.queue.first && !lane.offered?.admit && !lane.delay);
    if (isClear && this.#inFlight < limit) return this.force(waiter);
    return new Promise((resolve, reject) => {
      const cancel = (): void => {
        waiter.admit = undefined;
        unwatch?.();
        reject(signal!.reason);
        // Deferred, or other requests with this signal would be let through before they are
        // cancelled.
        queueMicrotask(() => this.#quit(waiter));
      };
      const unwatch = signal && watchAbort(signal, cancel);
      if (signal?.aborted) return cancel();
      waiter.admit = () => ((waiter.admit = undefined), unwatch?.(), resolve());
      lanes[0].queue.add(waiter);
      this.#advance(lanes, true);
    });
  }

  leave(waiter: Waiter): void {
    this.#inFlight--;
    waiter.lanes[0].finish();
    this.#quit(waiter);
  }

  #quit({ lanes }: Waiter): void {
    for (const lane of lanes) {
      lane.requests--;
      this.#removeIfIdle(lane);
    }
    this.#advance(lanes);
  }

  #removeIfIdle(lane: Lane): void {
    if (lane.isIdle) this.#lanes.delete(lane.key);
  }

  #advance(changed: readonly Lane[], isInCaller = false): void {
    for (const lane of changed) this.#offer(lane);
    for (let waiter; (waiter = this.#ready.first);) {
      const { lanes, limit } = waiter;
      const closed = lanes.find(lane => lane.delay);
      if (!closed && this.#inFlight >= limit) return;
      // Nothing is sent until the caller's synchronous code ends. Requests admitted now would then
      // all go at once, with no gaps.
      if (!closed && isInCaller) return queueMicrotask(() => this.#advance([]));
      this.#ready.dropFirst();
      if (closed) {
        closed.queue.add(waiter);
        // A request that waits only for the rate remains its first lane's offer, so that later ones
        // stay behind it.
        for (const lane of lanes.slice(lanes.indexOf(closed)))
          if (lane.offered === waiter) lane.offered = undefined;
      } else {
        this.force(waiter);
        waiter.admit!();
      }
      for (const lane of lanes) this.#offer(lane);
    }
  }

  #offer(lane: Lane): void {
    const { queue, offered } = lane;
    const { first } = queue;
    // A timer is kept only while someone waits for it, so that a pause keeps no process alive.
    clearTimeout(lane.timer);
    if (!first || (offered?.admit && offered.ticket <= first.ticket)) return;
    const delay = Math.ceil(Math.min(lane.delay, 2 ** 30));
    if (delay) lane.timer = setTimeout(() => this.#advance([lane]), delay);
    else {
      queue.dropFirst();
      this.#ready.add((lane.offered = first));
    }
  }
}
