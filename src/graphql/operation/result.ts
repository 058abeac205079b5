import { addToMessage, attach } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';
import { maskedIn } from '../../core/http/secrets';
import { ErrorResponse, type Reply, hideErrors } from './errors';
import { attachMetadata } from './metadata';
import type { Plan } from './plan';
import { parseBody, toReply, withExactNumbers } from './reply';
import { toRequest } from './request';
import { tagOf } from './tag';

/** The reply that `text` holds: by default the response's whole body. */
export function readResponse(plan: Plan, response: HttpResponse, text = response.text()): Reply {
  const body = parseBody(response, text, plan.variables);
  const reply = toReply(body, response, plan.variables);
  const exactness = plan.loader?.exactness;
  const exact = exactness ? withExactNumbers(exactness, reply, body, text, response) : reply;
  return plan.restoreKeys?.(exact) ?? exact;
}

function load(
  plan: Plan,
  reply: Reply,
  response: HttpResponse,
  isPartial: boolean,
  willThrow: boolean,
  mayConsumeData?: boolean,
): object | null {
  const { loader, variables, selected } = plan;
  const { errors } = reply;
  if (!loader || !reply.data) return reply.data;
  const data = errors.length ? loader.carryNulls(reply.data, errors) : reply.data;
  if (!data) return null;
  const loadPlainly = (inPlace?: boolean): object =>
    loader.load(data, () => maskedIn(response.request, variables), inPlace) as object;
  try {
    const tag = tagOf(response.request);
    // Do not load in place if there are errors, since the `catch` below reads the reply again.
    if (!tag?.read || !selected) return loadPlainly(mayConsumeData && !errors.length);
    let read: object | undefined;
    try {
      read = tag.read({ plan, selected, data, errors, isPartial, willThrow });
    } catch (error) {
      // Run the loader for its better error, which names the path and leaves out the values.
      loadPlainly();
      throw error;
    }
    return read ?? loadPlainly();
  } catch (error) {
    if (reply.errors.length) {
      const { message } = new ErrorResponse(reply, response, variables);
      addToMessage(error as Error, ` The server also reported: ${message}`);
      hideErrors(error as Error, errors, []);
    }
    throw attach(error, response.request, response, true);
  }
}

/** The result in a response's whole body. */
export function loadResponse(plan: Plan, response: HttpResponse): object {
  return toResult(plan, readResponse(plan, response), response, false, true);
}

/**
 * Loads a reply's data, and applies the operation's error policy.
 *
 * @param mayConsumeData Whether nothing else holds the reply's data, so that loading may use it up.
 */
export function toResult(
  plan: Plan,
  reply: Reply,
  response: HttpResponse,
  isPartial = false,
  mayConsumeData?: boolean,
): object {
  const { errors, extensions } = reply;
  const keepsErrors = plan.errorPolicy === 'all';
  if (errors.length && !keepsErrors) {
    try {
      // Pass the partial data to the store or manager before throwing, so that it does not keep old
      // values.
      if (tagOf(response.request)) load(plan, reply, response, isPartial, true);
    } catch {
      // The server's errors are the ones to report.
    }
    throw new ErrorResponse(reply, response, plan.variables);
  }
  const data = load(plan, reply, response, isPartial, false, mayConsumeData);
  const metadata = { request: response.request ?? toRequest(plan), response, extensions };
  if (data) attachMetadata(data, metadata);
  if (!keepsErrors) return data!;
  const result = { data, errors };
  attachMetadata(result, metadata);
  return result;
}
