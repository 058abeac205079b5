import { HttpError } from './errors';
import type { HttpResponse } from './response';

/** A user's test of a response. One that reads JSON also meets error pages and streams: those are no. */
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
