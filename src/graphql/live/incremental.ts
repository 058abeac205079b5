import { partMissing } from '../../core/http/cannot-load';
import { UsageError } from '../../core/http/errors';
import { type SelfExecuting, asyncExecution } from '../../core/query/execution';
import type { Operation } from '../operation/operation';
import { Keyed } from '../values/keyed';
import { closable } from './closable';

/**
 * Yields the result of an operation with `@defer` or `@stream` each time that more of it arrives.
 * The last result is complete. In earlier ones, a field that has not arrived is `undefined`.
 *
 * Each result is loaded from scratch, so it costs as much as all the data so far. gqlgen sends
 * `null` in place of a deferred field, and that reads as `undefined` until its value arrives or the
 * reply ends.
 *
 * @example
 * ```ts
 * const query = schema.query(_ => _.book({ id }, _ => _.title.$defer(_ => _.reviews(Review))));
 * for await (const { book } of executor.execute(incremental(query))) render(book);
 * ```
 */
export function incremental<T>(
  operation: Operation<T>,
): SelfExecuting<AsyncGenerator<T, void, undefined>> {
  const plan = operation?.plan;
  if (!plan || plan.kind === 'subscription') {
    throw new UsageError('incremental() takes a GraphQL query or mutation');
  }
  const keyed = new Keyed(
    '',
    () => plan.document,
    () => operation.key,
  );
  return keyed.variant<SelfExecuting<AsyncGenerator<T, void, undefined>>>('Incremental', {
    [asyncExecution]: context =>
      closable(context, async signal =>
        (await import('./snapshots').catch(partMissing)).snapshots<T>(plan, context, signal),
      ),
  });
}
