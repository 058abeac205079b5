import type { HttpResponse } from '../../core/http/response';
import type { Plan } from '../operation/plan';
import { toRequest } from '../operation/request';
import { toResult } from '../operation/result';
import { Merge, cutShort } from './merge';
import { partSplitter } from './multipart';

/** The result in a multipart response that was read whole; nothing for any other response. */
export function mergeParts(plan: Plan, response: HttpResponse): object | undefined {
  const split = partSplitter(response.headers);
  if (!split) return undefined;
  const merge = new Merge(plan);
  for (const part of split(response.text())) {
    merge.add(part, response);
    if (merge.isComplete) return toResult(plan, merge.reply, response);
  }
  throw cutShort(response.request ?? toRequest(plan), response);
}
