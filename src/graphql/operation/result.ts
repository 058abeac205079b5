import { attach } from '../../core/http/errors';
import { inspect } from '../../core/http/inspect';
import type { HttpResponse } from '../../core/http/response';
import { secretsOf } from '../../core/http/secrets';
import { ErrorResponse, type Reply, addToMessage } from './errors';
import { attachMetadata } from './metadata';
import type { Plan } from './plan';
import { parseBody, toReply, withExactNumbers } from './reply';
import { toRequest } from './request';

/** The reply that `text` holds: by default the response's whole body. */
export function readResponse(plan: Plan, response: HttpResponse, text = response.text()): Reply {
  const body = parseBody(response, text);
  const reply = toReply(body, response, plan.variables);
  const exactness = plan.loader?.exactness;
  const exact = exactness ? withExactNumbers(exactness, reply, body, text, response) : reply;
  return plan.restoreKeys?.(exact) ?? exact;
}

function load({ loader, variables }: Plan, reply: Reply, response: HttpResponse): object | null {
  if (!loader || !reply.data) return reply.data;
  const data = reply.errors.length ? loader.carryNulls(reply.data, reply.errors) : reply.data;
  try {
    return data && (loader.load(data, () => [variables, secretsOf(response.request)]) as object);
  } catch (error) {
    if (reply.errors.length) {
      const { message, errors } = new ErrorResponse(reply, response, variables);
      addToMessage(error as Error, ` The server also reported: ${message}`);
      // Node would print `errors`, which may quote the values that were sent.
      const logged = (): unknown => (error as Error).stack;
      Object.defineProperties(error, { errors: { value: errors }, [inspect]: { value: logged } });
    }
    throw attach(error, response.request, response);
  }
}

/** Loads a reply's data, and applies the operation's error policy. */
export function toResult(plan: Plan, reply: Reply, response: HttpResponse): object {
  const { errors, extensions } = reply;
  const keepsErrors = plan.errorPolicy === 'all';
  if (errors.length && !keepsErrors) throw new ErrorResponse(reply, response, plan.variables);
  const data = load(plan, reply, response);
  const metadata = { request: response.request ?? toRequest(plan), response, extensions };
  if (data) attachMetadata(data, metadata);
  if (!keepsErrors) return data!;
  const result = { data, errors };
  attachMetadata(result, metadata);
  return result;
}
