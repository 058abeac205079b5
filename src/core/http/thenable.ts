/** Whether `value` must be awaited. Unlike `instanceof Promise`, this holds across realms. */
export function isThenable<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as Partial<PromiseLike<T>> | undefined)?.then === 'function';
}
