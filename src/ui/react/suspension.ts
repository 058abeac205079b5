// React keeps no state for a component that suspends before it has mounted, and does not say when
// it abandons one. So the request, and then its outcome, are held here until the component mounts
// or a timer runs out.
import { version } from 'react';
import type { Cache } from '../../state/store/cache';
import type { StoreCore } from '../../state/store/core';
import type { QueryWatcher } from '../../state/store/watchers/query-watcher';

/** How long an outcome waits for its component to mount. */
const MOUNT_MS = 10_000;
/** How long a failure is kept for React's second try at rendering, before the error boundary. */
const RERENDER_MS = 100;
/**
 * After this many failures in a row, each is kept for `BACKOFF_MS`, so that a render loop cannot
 * flood the server.
 */
const QUICK_RETRIES = 3;
const BACKOFF_MS = 1000;

const all = new WeakMap<Cache, Map<string, Suspension>>();

export function suspensionOf({ cache }: StoreCore, key: string): Suspension | undefined {
  return all.get(cache)?.get(key);
}

export class Suspension {
  readonly promise: Promise<void>;
  /** The hooks that have waited for it. */
  readonly waiters = new Set<object>();
  phase: 'pending' | 'loaded' | 'failed' | 'over' = 'pending';
  #error: unknown;
  #throws = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #wake!: () => void;
  readonly #failuresBefore: number;
  readonly #stop: () => void;
  readonly #forget: () => void;

  /** @param isReady Whether the query has data that the component can show. */
  constructor(core: StoreCore, query: QueryWatcher, key: string, isReady: () => boolean) {
    const known = all.get(core.cache) ?? new Map<string, Suspension>();
    const before = known.get(key);
    this.#failuresBefore = before && before.#error ? before.#failuresBefore + 1 : 0;
    before?.release();
    all.set(core.cache, known.set(key, this));
    this.#forget = () => known.get(key) === this && known.delete(key);
    this.promise = new Promise(resolve => (this.#wake = resolve));
    query.start('network-only');
    core.activate(query);
    this.#stop = query.listen(({ error, loading }) => {
      if (this.phase !== 'pending' || (loading && !isReady())) return;
      this.phase = isReady() ? 'loaded' : error ? 'failed' : 'over';
      if (this.phase === 'failed') this.#error = error;
      this.#after(MOUNT_MS, () => this.release());
      this.#wake();
    });
    // React forbids updating mounted components during a render.
    queueMicrotask(() => core.flush());
  }

  /**
   * Throws the failure. It is dropped once React has finished with it, so that resetting the error
   * boundary sends the query again.
   */
  fail(): never {
    const expire = (): void => {
      this.#end();
      this.#after(MOUNT_MS, this.#forget);
    };
    // React renders a component that has thrown a second time. React 18 in development repeats each
    // of those renders.
    const isLast = ++this.#throws >= (version.startsWith('18.') ? 3 : 2);
    if (this.#failuresBefore >= QUICK_RETRIES) this.#after(BACKOFF_MS, expire);
    else if (isLast) queueMicrotask(expire);
    else this.#after(RERENDER_MS, expire);
    throw this.#error;
  }

  /** Stops watching the query, which cancels its request unless others are waiting for it. */
  release(): void {
    clearTimeout(this.#timer);
    this.#end();
    this.#forget();
  }

  #end(): void {
    this.phase = 'over';
    this.#stop();
    this.#wake();
  }

  #after(delay: number, call: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(call, delay);
    // The timer must not keep a server's process alive.
    (this.#timer as { unref?(): void }).unref?.();
  }
}
