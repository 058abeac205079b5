const watchers = /* @__PURE__ */ new WeakMap<AbortSignal, Set<() => void>>();

function notify(this: AbortSignal): void {
  for (const listener of watchers.get(this)!) listener();
}

/**
 * Calls `listener` when `signal` aborts, until the returned function is called. All share one
 * real listener, because Node warns of a leak when a signal has more than ten.
 */
export function watchAbort(signal: AbortSignal, listener: () => void): () => void {
  const listeners = watchers.get(signal) ?? new Set();
  watchers.set(signal, listeners);
  if (!listeners.size) signal.addEventListener('abort', notify);
  listeners.add(listener);
  return () => {
    listeners.delete(listener);
    if (!listeners.size) signal.removeEventListener('abort', notify);
  };
}

/**
 * Settles as `work` does, unless `signal` aborts first, or `milliseconds` pass and `expire` settles
 * it. Either way no timer or listener is left.
 */
export function race<T>(
  work: PromiseLike<T> | undefined,
  signal: AbortSignal | undefined,
  milliseconds: number,
  expire: (resolve: (value: T) => void, reject: (reason: unknown) => void) => void,
): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let unwatch: (() => void) | undefined;
  return new Promise<T>((resolve, reject) => {
    work?.then(resolve, reject);
    signal?.throwIfAborted();
    unwatch = signal && watchAbort(signal, () => reject(signal.reason));
    // A longer timer would overflow and fire at once.
    if (milliseconds < 2 ** 31) timer = setTimeout(expire, milliseconds, resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    unwatch?.();
  });
}
