import { UsageError } from '../../core/http/errors';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { FetchPolicy } from './watchers/states';

export type RefetchEvent = 'focus' | 'online';

/** Options of a {@link Store}. */
export interface StoreOptions {
  /**
   * The milliseconds after which data is too old. Old data is still shown, but is fetched again
   * when a query next asks for it. The default is no limit.
   */
  readonly maxAge?: number | undefined;
  /**
   * How many queries keep their data after their last watcher has stopped. The most recently used
   * are kept. The default is 50.
   */
  readonly keep?: number | undefined;
  /**
   * Sends the watched queries again when the user comes back to the page (`'focus'`), or the
   * browser goes online (`'online'`). With `maxAge`, only queries that are too old or have failed
   * are sent.
   */
  readonly refetchOn?: readonly ('focus' | 'online')[] | undefined;
  /**
   * Receives errors that have nowhere else to go, such as one that a listener throws. The default
   * is `console.error`.
   */
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** Options of `store.watch`. */
export interface WatchOptions {
  /**
   * The default, `'cache-first'`, sends a request only if data is missing, stale or older than
   * `maxAge`. The other policies always send one.
   */
  readonly policy?: FetchPolicy | undefined;
}

/**
 * Options of `store.fetch`. With `'cache-and-network'`, it resolves with the cached data if there
 * is any, and sends the request in the background.
 */
export interface FetchOptions extends WatchOptions {
  /** Aborts this call. The request is cancelled too, unless other callers are waiting for it. */
  readonly signal?: AbortSignal | undefined;
}

const STORE_OPTIONS: OptionNames<StoreOptions> = {
  maxAge: true,
  keep: true,
  refetchOn: true,
  onError: true,
};

export const WATCH_OPTIONS: OptionNames<WatchOptions> = { policy: true };

export const FETCH_OPTIONS: OptionNames<FetchOptions> = { policy: true, signal: true };

export type Settings = { readonly [Name in keyof StoreOptions]-?: NonNullable<StoreOptions[Name]> };

export function settingsOf(options: StoreOptions = {}): Settings {
  warnOfUnknownOptions('A Store', options, STORE_OPTIONS);
  const {
    maxAge = Infinity,
    keep = 50,
    refetchOn = [],
    onError = error => console.error(error),
  } = options;
  if (![maxAge, keep].every(limit => typeof limit === 'number' && limit >= 0)) {
    throw new UsageError('"maxAge" and "keep" must be numbers, 0 or more.');
  }
  if (!Array.isArray(refetchOn) || refetchOn.some(event => event !== 'focus' && event !== 'online'))
    throw new UsageError(`"refetchOn" is a list of 'focus' and 'online'.`);
  return { maxAge, keep, refetchOn, onError };
}

/** A timer with a longer delay fires at once. */
const MAX_DELAY = 2 ** 31 - 1;

export function checkInterval(interval: number = 0): number {
  if (typeof interval === 'number' && interval >= 0) return Math.min(interval, MAX_DELAY);
  throw new UsageError('"pollInterval" is a number of milliseconds, or 0 for no polling.');
}

export function checkPolicy(policy: FetchPolicy): FetchPolicy {
  if (/^(cache-first|cache-and-network|network-only)$/.test(policy)) return policy;
  throw new UsageError(`"policy" is 'cache-first', 'cache-and-network' or 'network-only'.`);
}
