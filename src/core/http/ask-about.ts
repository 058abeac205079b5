import { HttpError } from './errors';
import type { HttpResponse } from './response';

/**
 * Runs a user's test on a response. A test that calls `json()` also meets error pages and streams,
 * so a failure to parse counts as "no".
 */
export function askAbout<T>(
  response: HttpResponse,
  test?: (response: HttpResponse) => T,
): T | undefined {
  try {
    return test?.(response);
  } catch (error) {
    if (error instanceof HttpError && error.response === response) return undefined;
    throw error;
  }
}
