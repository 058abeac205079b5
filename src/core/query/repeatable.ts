import { errorBodyOf } from '../http/listed-errors';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';

/** Whether sending `request` twice does no more than sending it once. */
export function isIdempotent({ hints, method }: HttpRequest): boolean {
  return hints.idempotent ?? /^(GET|HEAD|OPTIONS|PUT|DELETE)$/.test(method);
}

/** Whether a rejection shows that the server did nothing of what was asked. */
export function didNotRun(response: HttpResponse): boolean {
  // A gateway that has given up waiting, or a server that fails afterwards, also sends just `errors`.
  return response.status < 500 && hasNoSignOfRunning(response);
}

/**
 * Like `didNotRun`, but for any status. That is enough for a rejection known to be about
 * credentials.
 */
export function hasNoSignOfRunning(response: HttpResponse): boolean {
  const body = errorBodyOf(response);
  // A resolver can set the status, after others have run.
  if (body?.data != null || body?.errors.some(error => Array.isArray(error?.path))) return false;
  const { status } = response;
  // Even a null `data` means that execution began (GraphQL spec, 7.1).
  return (status >= 400 && status < 500) || (!!body && body.data === undefined);
}
