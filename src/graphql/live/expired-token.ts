// Detects that the token of a running subscription has expired.
import { hasCode } from '../../core/http/listed-errors';
import { HttpResponse } from '../../core/http/response';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { ErrorResponse, type Reply } from '../operation/errors';

/** Whether Apollo Router is ending the subscription over an expired JWT that `auth` can renew. */
export function endsWithToken(auth: ExecuteOptions['auth'], errors: Reply['errors']): boolean {
  const canRenew = typeof auth === 'function' && !!auth.expire;
  return canRenew && hasCode({ errors }, /^SUBSCRIPTION_JWT_EXPIRED$/);
}

/**
 * If `error` says that the token has expired, tells `auth`, and returns whether it can renew it.
 */
export function renews(auth: ExecuteOptions['auth'], error: unknown): boolean {
  if (typeof auth !== 'function' || !(error instanceof ErrorResponse) || !error.request)
    return false;
  const { errors, response, request } = error;
  // Over a WebSocket the response holds the message that wraps the errors.
  const reply = new HttpResponse(
    response.status,
    JSON.stringify({ errors }),
    response.headers,
    request,
  );
  return (endsWithToken(auth, errors) || !!auth.isExpired?.(reply)) && !!auth.expire?.(request);
}
