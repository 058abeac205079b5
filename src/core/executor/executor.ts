import type { ExecuteOptions } from '../query/execute-options';
import type { SelfExecuting, SyncSelfExecuting } from '../query/execution';
import type { Query } from '../query/query';
import { execute, executeSync } from './execute';
import { mergeOptions } from './options';

/**
 * Runs queries with bound options, any of which a call can override.
 *
 * @example
 * ```ts
 * const executor = new Executor({ url, auth: bearer(token) });
 * const result = await executor.execute(query, { timeout: 5000 });
 * ```
 */
export class Executor {
  readonly #options: ExecuteOptions;

  constructor(options?: ExecuteOptions) {
    this.#options = mergeOptions({}, options);
  }

  /** Runs a query that executes itself, and returns exactly what its method returns. */
  execute<R>(query: SelfExecuting<R>, options?: ExecuteOptions): R;
  /** Runs a query and resolves to its result. */
  execute<T>(query: Query<T>, options?: ExecuteOptions): Promise<T>;
  execute(query: unknown, options?: ExecuteOptions): unknown {
    return execute(query as Query<unknown>, mergeOptions(this.#options, options));
  }

  /** Runs a query that executes itself, and returns exactly what its method returns. */
  executeSync<R>(query: SyncSelfExecuting<R>, options?: ExecuteOptions): R;
  /** Runs a query, blocking until it has its result. The client must have `sendSync`. */
  executeSync<T>(query: Query<T>, options?: ExecuteOptions): T;
  executeSync(query: unknown, options?: ExecuteOptions): unknown {
    return executeSync(query as Query<unknown>, mergeOptions(this.#options, options));
  }

  /** A new executor with `options` on top of this one's. */
  with(options: ExecuteOptions): Executor {
    return new Executor(mergeOptions(this.#options, options));
  }
}
