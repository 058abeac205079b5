import { isThenable } from '../../core/http/thenable';

/**
 * Calls a user's listener, and gives `fail` what it throws or, if it is async, what it rejects
 * with.
 */
export function callSafely(call: () => unknown, fail: (error: unknown) => void): void {
  try {
    const result = call();
    if (isThenable(result)) result.then(undefined, fail);
  } catch (error) {
    fail(error);
  }
}
