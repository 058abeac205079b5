// Reads the reply to an array batch: a list of results in order, or one failure for them all.
import { redact } from '../../core/http/redact';
import type { HttpResponse } from '../../core/http/response';
import { isRecord } from '../values/json-value';
import { wholeBatchFailures } from './batch-marks';
import { splitJson, tryParse } from './json-parts';
import type { PostedOperation } from './posted-operation';
import { withText } from './with-text';

/** Each operation's own response, or what is wrong with the reply. */
export function splitReply(
  response: HttpResponse,
  operations: readonly PostedOperation[],
): HttpResponse[] | string {
  const text = response.text();
  const body = tryParse(text);
  // Each caller gets a body that is not JSON unchanged, and reports it as usual.
  if (body === undefined) return forAll(response, operations);
  const results: unknown[] = Array.isArray(body) ? body : [body];
  if (results.length === operations.length) {
    return splitJson(text).map((part, index) =>
      withText(response, part, ownsStatus(results[index], operations[index]!) ? undefined : 200),
    );
  }
  // With the wrong number of results, data cannot be matched to its caller, so nobody gets it.
  const hasData = results.some(result => isRecord(result) && result.data != null);
  if (hasData || (results.length !== 1 && response.status < 300)) {
    return `a batch of ${operations.length} operations got ${results.length} ${results.length === 1 ? 'result' : 'results'}`;
  }
  const [failure] = results;
  const shared = isRecord(failure)
    ? withText(response, withoutValues(failure, operations))
    : response;
  return forAll(shared, operations);
}

function forAll(failure: HttpResponse, operations: readonly PostedOperation[]): HttpResponse[] {
  wholeBatchFailures.add(failure);
  return operations.map(() => failure);
}

/**
 * Whether a result keeps the batch's HTTP status, in place of 200. Apollo Server gives a batch the
 * status of any member that fails. That must not fail the others, or make the executor replay a
 * mutation that has run.
 */
function ownsStatus(result: unknown, { kind }: PostedOperation): boolean {
  if (!isRecord(result)) return kind === 'query';
  const hasErrors = Array.isArray(result.errors) && result.errors.length > 0;
  return !('data' in result) || (hasErrors && kind === 'query');
}

/** Redacts all the batch's variables from a shared failure. Each caller can redact only its own. */
function withoutValues(failure: object, operations: readonly PostedOperation[]): string {
  const variables = operations.map(({ params }) => params.variables);
  return JSON.stringify(failure, (key, value: unknown) =>
    typeof value === 'string' && key !== 'code' ? redact(value, variables) : value,
  );
}
