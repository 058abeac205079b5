import { addToMessage, HttpError } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';
import { ErrorResponse } from '../operation/errors';
import type { Plan } from '../operation/plan';
import { readResponse } from '../operation/result';

const ADVICE =
  'The server ran the subscription once, like a query, and opened no stream. ' +
  "If it serves subscriptions over a WebSocket, set transport: 'ws'";

/**
 * Checks a subscription's response that is not a stream, and throws with advice if the server ran
 * it like a query. PostGraphile, Mercurius and Apollo Server do that: they resolve the root field
 * with no event. It returns if the server simply refused the subscription.
 */
export function checkIsRefusal(plan: Plan, response: HttpResponse): void {
  const reply = readResponse(plan, response);
  if (!reply.errors.length) throw new HttpError(response.request, response, ADVICE);
  if (reply.data || reply.errors.some(({ message }) => /null for non-null/.test(message))) {
    throw addToMessage(new ErrorResponse(reply, response, plan.variables), `. ${ADVICE}`);
  }
}
