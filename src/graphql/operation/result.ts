import { attach } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';
import { secretsOf } from '../../core/http/secrets';
import { ErrorResponse, type Reply } from './errors';
import { attachMetadata } from './metadata';
import type { Plan } from './plan';
import { parseBody, toReply, withExactIntegers } from './reply';
import { toRequest } from './request';

/** The reply that `text` holds: by default the response's whole body. */
export function readResponse(plan: Plan, response: HttpResponse, text = response.text()): Reply {
  const body = parseBody(response, text);
  const reply = toReply(body, response, plan.variables);
  return plan.loader?.exactIntegers ? withExactIntegers(reply, body, text, response) : reply;
}

function load({ loader, variables }: Plan, data: object, response: HttpResponse): object {
  try {
    return (loader?.load(data, () => [variables, secretsOf(response.request)]) ?? data) as object;
  } catch (error) {
    throw attach(error, response.request, response);
  }
}

/** Loads a reply's data, and applies the operation's error policy. */
export function toResult(plan: Plan, reply: Reply, response: HttpResponse): object {
  const { errors, extensions } = reply;
  const keepsErrors = plan.errorPolicy === 'all';
  if (errors.length && !keepsErrors) throw new ErrorResponse(reply, response, plan.variables);
  const data = reply.data && load(plan, reply.data, response);
  const metadata = { request: response.request ?? toRequest(plan), response, extensions };
  if (data) attachMetadata(data, metadata);
  if (!keepsErrors) return data!;
  const result = { data, errors };
  attachMetadata(result, metadata);
  return result;
}
