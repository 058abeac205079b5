import type { Executor } from '../../../core/executor/executor';
import type { SelfExecuting } from '../../../core/query/execution';
import { incremental } from '../../../graphql/live/incremental';
import { ErrorResponse } from '../../../graphql/operation/errors';
import { metadataOf } from '../../../graphql/operation/metadata';
import { Operation, type PartialResult } from '../../../graphql/operation/operation';
import type { Plan } from '../../../graphql/operation/plan';
import { type Delivery, readBy } from '../../../graphql/operation/reply-reader';
import type { Keys } from '../../records/keys';
import type { Write } from '../../records/order';
import type { TrackedRequest } from '../../records/tracked-request';
import { withKeys } from './with-keys';

export type Sender = Pick<Executor, 'execute'>;

export interface Sending {
  readonly plan: Plan;
  readonly signal: AbortSignal | undefined;
  /** Makes the tag of each request, retries included. */
  track(): TrackedRequest;
  /** Receives the data of the reply. With `@defer` or `@stream`, it is called for each part. */
  take(delivery: Delivery, write: Write, request: TrackedRequest): void;
}

/**
 * Sends a query or a mutation, and resolves with the GraphQL errors of the reply, if it has any.
 */
export async function send(
  executor: Sender,
  keys: Keys,
  { plan, signal, track, take }: Sending,
): Promise<ErrorResponse | undefined> {
  // Partial data is worth caching, whatever the caller's error policy is.
  const operation = new Operation<PartialResult<object>>({
    ...withKeys(plan, keys),
    errorPolicy: 'all',
  });
  let data: object | null = null;
  const reading = readBy(plan.isIncremental ? incremental(operation) : operation, () => {
    const request = track();
    return request.readWith((delivery, write) => {
      if (!signal?.aborted) take(delivery, write, request);
      data = delivery.data;
      return {};
    });
  });
  const running = executor.execute(
    reading as SelfExecuting<Promise<PartialResult<object>> | AsyncIterable<PartialResult<object>>>,
    { signal },
  );
  let result!: PartialResult<object>;
  if (!plan.isIncremental) result = await (running as Promise<PartialResult<object>>);
  else for await (result of running as AsyncIterable<PartialResult<object>>);
  const { errors } = result;
  if (!errors.length) return undefined;
  const { response, extensions } = metadataOf(result);
  return new ErrorResponse({ data, errors, extensions }, response, plan.variables);
}
