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
  // Each caller reports a page that is not JSON for what it is.
  if (body === undefined) return forAll(response, operations);
  const results: unknown[] = Array.isArray(body) ? body : [body];
  if (results.length === operations.length) {
    return splitJson(text).map((part, index) =>
      withText(response, part, ownsStatus(results[index], operations[index]!) ? undefined : 200),
    );
  }
  // Nothing tells whose data this is, so nobody may have it.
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
 * Apollo Server gives a batch the status of any member that fails. That must not fail the
 * others, nor make the executor replay a mutation that has run.
 */
function ownsStatus(result: unknown, { kind }: PostedOperation): boolean {
  if (!isRecord(result)) return kind === 'query';
  const hasErrors = Array.isArray(result.errors) && result.errors.length > 0;
  return !('data' in result) || (hasErrors && kind === 'query');
}

/** A caller keeps its own values out of its error's message, but does not know the others'. */
function withoutValues(failure: object, operations: readonly PostedOperation[]): string {
  const variables = operations.map(({ params }) => params.variables);
  return JSON.stringify(failure, (key, value: unknown) =>
    typeof value === 'string' && key !== 'code' ? redact(value, variables) : value,
  );
}
