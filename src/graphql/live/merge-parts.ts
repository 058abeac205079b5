import type { HttpResponse } from '../../core/http/response';
import type { Plan } from '../operation/plan';
import { toRequest } from '../operation/request';
import { readResponse, toResult } from '../operation/result';
import { Merge, cutShort } from './merge';
import { checkWhole, splitterFor } from './parts';

/** Loads the result from a response that was read in full, whether it is in parts or plain JSON. */
export function mergeParts(plan: Plan, response: HttpResponse): object {
  const split = splitterFor(response.headers);
  if (!split) {
    const reply = readResponse(plan, response);
    if (!reply.errors.length || plan.errorPolicy === 'all') checkWhole(response);
    return toResult(plan, reply, response);
  }
  const merge = new Merge(plan);
  for (const part of split(response.text())) {
    merge.add(part, response);
    if (merge.isComplete) return toResult(plan, merge.selected, response);
  }
  throw cutShort(response.request ?? toRequest(plan), response);
}
