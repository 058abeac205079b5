import { HttpError } from './errors';
import type { HttpResponse } from './response';

/**
 * Gives the response back, or from status 400 up throws an `HttpError`. A generator gets every
 * status, and this does for it what `checkResponse` does for a class.
 *
 * @example
 * ```ts
 * const user = checkStatus(yield GET(path`/users/${name}`)).json();
 * ```
 */
export function checkStatus(response: HttpResponse): HttpResponse {
  if (response.status >= 400) throw new HttpError(response.request, response);
  return response;
}
