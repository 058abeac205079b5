// Detects when a browser goes offline and online again.
import { SnugqlError } from '../../core/http/errors';

type Target = Partial<Pick<EventTarget, 'addEventListener' | 'removeEventListener'>>;

/** Calls `listener` when the browser goes online, until the returned function is called. */
export function watchOnline(listener: () => void): () => void {
  const { window = globalThis as Target } = globalThis as { window?: Target };
  window.addEventListener?.('online', listener);
  return () => window.removeEventListener?.('online', listener);
}

/**
 * Whether the user's own code, such as a fetch of a token, seems to have failed because the network
 * is down.
 */
export function isNetworkFailure(error: unknown): boolean {
  if (error instanceof SnugqlError) return false;
  const { name, message } = Object(error) as Partial<Error>;
  // Each runtime's `fetch` words it in its own way, and none has a code.
  const isFetchFailure =
    name === 'TypeError' &&
    /^(failed to fetch|fetch failed|load failed|network)/i.test(`${message}`);
  return isFetchFailure || globalThis.navigator?.onLine === false;
}
