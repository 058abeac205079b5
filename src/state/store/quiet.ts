/**
 * Keeps a promise from causing an unhandled rejection, for errors that a hook's state also shows.
 */
export function quiet<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
