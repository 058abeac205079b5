import type { HttpResponse } from '../../core/http/response';
import { isRecord } from '../values/json-value';
import { tryParse } from './json-parts';

// A longer body is a result, and is not worth parsing twice.
const MAX_BYTES = 65_536;

/** The errors of an operation that was refused before any of it ran (GraphQL spec, 7.1). */
export function requestErrors(response: HttpResponse): Record<string, unknown>[] {
  const body = response.content.length <= MAX_BYTES && tryParse(response.text());
  if (!isRecord(body) || body.data != null || !Array.isArray(body.errors)) return [];
  // Some servers add `data: null` to a refusal, so only an error's path shows that a resolver ran.
  const errors = body.errors.filter(isRecord);
  return errors.some(error => error.path) ? [] : errors;
}
