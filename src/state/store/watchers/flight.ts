import { watchAbort } from '../../../core/executor/abort';
import { throwWithCaller } from '../../../core/http/caller-stack';
import { tick } from '../../../graphql/operation/tag';
import type { Reason } from '../requests/request-log';

/** A request in progress, shared by all callers who ask for the same data meanwhile. */
export class Flight {
  readonly startedAt = tick();
  /**
   * Set if a new watcher started this request. Older watchers do not become `loading`, and keep
   * seeing this error.
   */
  forOthers: { readonly error: Error | undefined } | undefined;
  readonly #controller = new AbortController();
  readonly #waiters = new Set<{ settle(error?: unknown): void; quiet(): void }>();

  constructor(readonly reason: Reason) {}

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get isAwaited(): boolean {
    return this.#waiters.size > 0;
  }

  /**
   * Resolves with the result of `outcome` when the request succeeds. Rejects if it fails, or if
   * `signal` aborts first.
   *
   * @param left Called after such an abort.
   */
  join<T>(outcome: () => T, signal?: AbortSignal, left?: () => void): Promise<T> {
    const promise: Promise<T> = new Promise<T>((resolve, reject) => {
      const leave = (): unknown => this.#waiters.delete(waiter) && unwatch?.();
      const waiter = {
        settle(...failure: unknown[]): void {
          leave();
          try {
            if (failure.length) reject(failure[0]);
            else resolve(outcome());
          } catch (error) {
            reject(error);
          }
        },
        quiet: () => void promise.catch(() => {}),
      };
      const unwatch = signal && watchAbort(signal, () => (waiter.settle(signal.reason), left?.()));
      this.#waiters.add(waiter);
    }).catch(throwWithCaller);
    return promise;
  }

  land(...failure: [] | [unknown]): void {
    for (const waiter of [...this.#waiters]) waiter.settle(...failure);
  }

  /** Cancels the request. Waiters reject with `reason`, without causing an unhandled rejection. */
  cancel(reason?: Error): void {
    this.#controller.abort();
    for (const waiter of this.#waiters) waiter.quiet();
    if (reason) this.land(reason);
  }

  /** Cancels the request, and makes its waiters wait for `next` instead. */
  handOver(next: Flight): void {
    this.#controller.abort();
    const waiters = [...this.#waiters];
    if (!waiters.length) return;
    next.#waiters.add({
      settle: (...failure) => this.land(...(failure as [])),
      quiet: () => waiters.forEach(waiter => waiter.quiet()),
    });
  }
}
