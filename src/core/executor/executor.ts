import type { ExecuteOptions, Given } from '../query/execute-options';
import type { SelfExecuting, SyncSelfExecuting } from '../query/execution';
import type { Query } from '../query/query';
import { executeIn, runSync } from './execute';
import { Gate } from './gate';
import { mergeOptions } from './options';
import { Session } from './session';
import type { Queueing } from './turn';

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
  #queueing: Queueing = { gate: new Gate(), scope: 0 };

  constructor(options?: Given<ExecuteOptions>) {
    this.#options = mergeOptions({}, options);
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** Runs a query that executes itself, and returns exactly what its method returns. */
  execute<R>(query: SelfExecuting<R>, options?: Given<ExecuteOptions>): R;
  /** Runs a query and resolves to its result. */
  execute<T>(query: Query<T>, options?: Given<ExecuteOptions>): Promise<T>;
  execute(query: unknown, options?: Given<ExecuteOptions>): unknown {
    return executeIn(this.#queueing, query, mergeOptions(this.#options, options));
  }

  /** Runs a query that executes itself, and returns exactly what its method returns. */
  executeSync<R>(query: SyncSelfExecuting<R>, options?: Given<ExecuteOptions>): R;
  /** Runs a query, blocking until it has its result. The client must have `sendSync`. */
  executeSync<T>(query: Query<T>, options?: Given<ExecuteOptions>): T;
  executeSync(query: unknown, options?: Given<ExecuteOptions>): unknown {
    return runSync(new Session(mergeOptions(this.#options, options), this.#queueing), query);
  }

  /**
   * Returns a new executor with `options` on top of this one's. If `options` sets `concurrency`,
   * the new executor has its own queue and limits. Otherwise the two share:
   * - one queue;
   * - pauses after a rate limit, unless `options` has an `auth`;
   * - `maxRate`, unless `options` has both an `auth` and a `maxRate`.
   */
  with(options: Given<ExecuteOptions>): Executor {
    const derived = new Executor(mergeOptions(this.#options, options));
    if (options?.concurrency) return derived;
    const { gate, scope: own, rateScope } = this.#queueing;
    const scope = 'auth' in Object(options) ? gate.takeTicket() + 1 : own;
    derived.#queueing = { gate, scope, rateScope: options?.maxRate ? scope : rateScope };
    return derived;
  }
}
