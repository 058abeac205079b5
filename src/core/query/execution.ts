import type { HttpClient } from '../http/client';
import type { HttpHeaders } from '../http/headers';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import type { ExecuteOptions } from './execute-options';
import type { Query } from './query';

/**
 * The key of a method by which a query runs itself. `execute` returns what the method returns.
 *
 * @example
 * ```ts
 * const status = {
 *   async [asyncExecution](context: ExecutionContext) {
 *     const response = await context.stream(GET('/huge'));
 *     response.close();
 *     return response.status;
 *   },
 * };
 * ```
 */
export const asyncExecution: unique symbol = /* @__PURE__ */ Symbol.for('snugql.asyncExecution');

/** The key of a method by which a query runs itself under `executeSync`. */
export const syncExecution: unique symbol = /* @__PURE__ */ Symbol.for('snugql.syncExecution');

/** A query that takes over `execute`. `R` is a promise, an async iterable or anything else. */
export interface SelfExecuting<R> {
  [asyncExecution](context: ExecutionContext): R;
}

/** A query that takes over `executeSync`. */
export interface SyncSelfExecuting<R> {
  [syncExecution](context: SyncExecutionContext): R;
}

/** A response whose body is still arriving. Read it to the end, leave the loop, or `close` it. */
export interface StreamedResponse {
  readonly status: number;
  readonly headers: HttpHeaders;
  /** The request as it was finally sent. */
  readonly request: HttpRequest;
  /** The decompressed body, readable once, with no limit on size or time. */
  readonly body: AsyncIterable<Uint8Array>;
  /** Reads the rest of the body, within `timeout` and `maxResponseBytes`. */
  read(): Promise<HttpResponse>;
  /** Releases the connection. A loop over `body` then ends. */
  close(): void;
}

/** What `execute` hands to a query that runs itself. */
export interface ExecutionContext {
  /** The client, resolved from the `client` option. */
  readonly client: HttpClient;
  readonly options: ExecuteOptions;
  /** Resolves the URL, then adds default headers and credentials if they belong to its origin. */
  auth(request: HttpRequest): Promise<HttpRequest>;
  /** Runs another query with the same options and the same origin for credentials. */
  execute<R>(query: SelfExecuting<R>): R;
  execute<T>(query: Query<T>): Promise<T>;
  /** @internal Runs a query, and gives each of its requests a `tag` hint from `tagFor`. */
  executeTagged(query: unknown, tagFor: () => unknown): unknown;
  /**
   * Sends a request like any other, but resolves when the headers arrive. `timeout` applies only
   * until then. A `signal` replaces the one in `options`.
   *
   * It uses auth, redirects and retries. A client without `stream` gives the body as one chunk.
   */
  stream(request: HttpRequest, signal?: AbortSignal): Promise<StreamedResponse>;
}

/** What `executeSync` hands to a query that runs itself. */
export interface SyncExecutionContext {
  /** The client, resolved from the `client` option. */
  readonly client: HttpClient;
  readonly options: ExecuteOptions;
  /** Resolves the URL, then adds default headers and credentials if they belong to its origin. */
  auth(request: HttpRequest): HttpRequest;
  /** Runs another query with the same options and the same origin for credentials. */
  execute<R>(query: SyncSelfExecuting<R>): R;
  execute<T>(query: Query<T>): T;
}
