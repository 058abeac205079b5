import { partMissing } from '../../core/http/cannot-load';
import { UsageError } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';
import { type ExecutionContext, asyncExecution } from '../../core/query/execution';
import { Operation } from '../operation/operation';
import { closable } from './closable';
import { mergeParts } from './merge-parts';

/** A query or mutation with `@defer` or `@stream`, whose result is all of its parts together. */
export class IncrementalOperation<T> extends Operation<T> {
  override load(response: HttpResponse): T {
    return mergeParts(this.plan, response) as T;
  }

  /**
   * Returns a promise of the whole result, which is also async iterable. A `for await` that starts
   * on it synchronously gets each partial result.
   */
  [asyncExecution](context: ExecutionContext): Promise<T> & AsyncIterable<T> {
    const { plan } = this;
    let settle!: (result: T | Promise<T>) => void;
    let fail!: (reason: unknown) => void;
    let hasStarted = false;
    const result = new Promise<T>((...settlers) => ([settle, fail] = settlers));
    queueMicrotask(() => {
      if (!hasStarted)
        settle(context.execute({ [Symbol.iterator]: () => this[Symbol.iterator]() }));
      hasStarted = true;
    });

    async function* steps(signal: AbortSignal): AsyncGenerator<T> {
      let last: T | undefined;
      try {
        const { snapshots } = await import('./snapshots').catch(partMissing);
        for await (last of snapshots<T>(plan, context, signal)) yield last;
        settle(last!);
      } catch (error) {
        fail(error);
        throw error;
      } finally {
        fail(new UsageError('The loop over this result was left before its end'));
      }
    }

    async function* whole(): AsyncGenerator<T> {
      yield result;
    }

    return Object.assign(result, {
      [Symbol.asyncIterator]() {
        if (hasStarted) return whole();
        hasStarted = true;
        // The loop throws any failure, so an unawaited promise must not be an unhandled rejection.
        result.catch(() => {});
        return closable(context, async signal => steps(signal));
      },
    });
  }
}
