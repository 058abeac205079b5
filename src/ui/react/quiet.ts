/** The same promise, whose failure may be ignored, since the hook's state shows it too. */
export function quiet<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
