import { withCaller } from '../http/caller-stack';
import { partMissing } from '../http/cannot-load';
import { UsageError } from '../http/errors';
import type { ExecuteOptions, Given } from '../query/execute-options';
import {
  type ExecutionContext,
  type SelfExecuting,
  type SyncExecutionContext,
  type SyncSelfExecuting,
  asyncExecution,
  syncExecution,
} from '../query/execution';
import { forOneRun } from '../query/one-run';
import type { Query } from '../query/query';
import { drive } from './drive';
import { driveSync, signSync } from './drive-sync';
import { Session } from './session';
import { checkSigned } from './signed';
import type { Queueing } from './turn';

function run(session: Session, query: unknown): unknown {
  const { client, options } = session;
  let own = query as Partial<SelfExecuting<unknown>> | undefined;
  if (!own?.[asyncExecution]) own = forOneRun(own) as typeof own;
  if (!own?.[asyncExecution]) {
    if (!client.send) throw new UsageError('execute needs a client with send');
    return drive(session, own as Query<unknown>, (request, sendOptions) =>
      client.send(request, sendOptions),
    );
  }
  const result = own[asyncExecution]({
    client,
    options,
    auth: async request => checkSigned(await session.sign(...session.address(request))),
    execute: ((inner: unknown) => run(session, inner)) as ExecutionContext['execute'],
    executeTagged(inner, tagFor) {
      session.tagFor = tagFor;
      return run(session, inner);
    },
    async stream(request, signal) {
      // Fixes the origin for credentials now, in case another request starts during the import.
      session.address(request);
      // Most applications never stream, so this stays out of a bundle's entry chunk.
      return (await import('./stream').catch(partMissing)).stream(session, request, signal);
    },
  });
  session.instrumentation?.follow(own, result);
  return result;
}

export function runSync(session: Session, query: unknown): unknown {
  let own = query as Partial<SyncSelfExecuting<unknown>> | undefined;
  if (!own?.[syncExecution]) own = forOneRun(own) as typeof own;
  if (!own?.[syncExecution]) {
    try {
      return driveSync(session, own as Query<unknown>);
    } catch (error) {
      throw withCaller(error);
    }
  }
  return own[syncExecution]({
    client: session.client,
    options: session.options,
    auth: request => signSync(session, ...session.address(request)),
    execute: ((inner: unknown) => runSync(session, inner)) as SyncExecutionContext['execute'],
  });
}

/** Runs a query that executes itself, and returns exactly what its method returns. */
export function execute<R>(query: SelfExecuting<R>, options?: Given<ExecuteOptions>): R;
/**
 * Runs a query and resolves to its result.
 *
 * @example
 * ```ts
 * const followed = await execute(new Follow('octocat'), { url, auth: bearer(token) });
 * ```
 */
export function execute<T>(query: Query<T>, options?: Given<ExecuteOptions>): Promise<T>;
export function execute(query: unknown, options?: Given<ExecuteOptions>): unknown {
  return executeIn(undefined, query, options);
}

/** `execute`, with an executor's queue. */
export function executeIn(
  queueing: Queueing | undefined,
  query: unknown,
  options?: ExecuteOptions,
): unknown {
  try {
    return run(new Session(options, queueing), query);
  } catch (error) {
    // A query that runs itself may not return a promise, so its error is thrown synchronously.
    if ((query as Partial<SelfExecuting<unknown>> | undefined)?.[asyncExecution]) throw error;
    const failure = Promise.reject(error);
    // The caller may be expecting an async iterable, so `for await` must also get the error.
    return Object.defineProperty(failure, Symbol.asyncIterator, {
      value: () => ({ next: () => failure }),
    });
  }
}

/** Runs a query that executes itself, and returns exactly what its method returns. */
export function executeSync<R>(query: SyncSelfExecuting<R>, options?: Given<ExecuteOptions>): R;
/**
 * Runs a query, blocking until it has its result. The client must have `sendSync`.
 *
 * @example
 * ```ts
 * const followed = executeSync(new Follow('octocat'), { url, client });
 * ```
 */
export function executeSync<T>(query: Query<T>, options?: Given<ExecuteOptions>): T;
export function executeSync(query: unknown, options?: Given<ExecuteOptions>): unknown {
  return runSync(new Session(options), query);
}
