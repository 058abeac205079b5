import { HttpError } from './errors';
import { quoteBody } from './quote-body';
import type { HttpResponse } from './response';

/** The values in a body of JSON, a form or other text. */
function valuesIn(content: string): unknown {
  try {
    return JSON.parse(content);
  } catch {
    return [content, [...new URLSearchParams(content)].map(([name, value]) => ({ [name]: value }))];
  }
}

/**
 * A short error body to quote. It is empty if the request's body cannot be parsed, since the values
 * in it could then not be masked.
 */
function detailOf(response: HttpResponse): string {
  const { content = '', headers } = response.request ?? {};
  const isReadable = !content || /json|x-www-form/.test(headers!.get('content-type') ?? '');
  return typeof content === 'string' && isReadable ? quoteBody(response, valuesIn(content)) : '';
}

/**
 * Returns the response, or throws an `HttpError` if its status is 400 or more. A generator query
 * receives responses of every status, so call this where a class would rely on `checkResponse`.
 *
 * @example
 * ```ts
 * const user = checkStatus(yield GET(path`/users/${name}`)).json();
 * ```
 */
export function checkStatus(response: HttpResponse): HttpResponse {
  if (response.status >= 400) throw new HttpError(response.request, response, detailOf(response));
  return response;
}
