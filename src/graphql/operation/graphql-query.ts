import { UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { BaseQuery } from '../../core/query/base-query';
import { mapReturn, mapSend, mapYield } from '../../core/query/map';
import { ONE_RUN, onlyRunsItself } from '../../core/query/one-run';
import type { QueryGenerator } from '../../core/query/query';
import type { OneOrMany } from '../selection/types/builder-types';
import { keyOf } from '../values/value-key';
import { passMetadata } from './metadata';
import type { Operation } from './operation';

/** A result of the untyped builder whose keys the compiler does not know. No other result fits. */
type Unkeyed = Record<string, OneOrMany<unknown>>;

type AnyQuery = GraphQLQuery<unknown>;
type AnyOperation = AnyQuery['operation'];

// The operation of each query's current run. It cannot be passed as an argument, because subclasses
// may override `request` and `load`.
const running = /* @__PURE__ */ new WeakMap<object, AnyOperation>();

function during<T>(query: AnyQuery, operation: AnyOperation, act: () => T): T {
  running.set(query, operation);
  try {
    return act();
  } finally {
    running.delete(query);
  }
}

function* steps(query: AnyQuery, operation = query.operation): QueryGenerator<unknown> {
  if (onlyRunsItself(operation as unknown)) {
    throw new UsageError(
      'A connection or a subscription has no single result. Use for await on execute(it)',
    );
  }
  const response = yield query.prepare(during(query, operation, () => query.request));
  const checked = query.checkResponse(response);
  return during(query, operation, () => query.load(checked));
}

function forThisRun(this: AnyQuery): unknown {
  const { operation } = this;
  if (!onlyRunsItself(operation as unknown)) return steps(this, operation);
  // A stream that has opened has no body yet, and so nothing to check.
  const check = (response: HttpResponse): HttpResponse =>
    response.status < 300 && !response.content.length ? response : this.checkResponse(response);
  const prepared = mapYield(request => this.prepare(request))(mapSend(check)(operation));
  return mapReturn((item: unknown) => passMetadata(item, this.extract(item)))(prepared);
}

/** A `GraphQLQuery` whose types are declared. At run time it serves for both forms. */
export abstract class GraphQLQuery<Data, T = Data> extends BaseQuery<T> {
  /** What to send, as a getter or a property. It is read once for each run. */
  abstract readonly operation: Operation<Data | Unkeyed>;

  get request(): HttpRequest {
    return (running.get(this) ?? this.operation).request;
  }

  /** Passes every status on, so that GraphQL errors in a 4xx become an `ErrorResponse`. */
  override checkResponse(response: HttpResponse): HttpResponse {
    return response;
  }

  load(response: HttpResponse): T {
    const data = (running.get(this) ?? this.operation).load(response);
    return passMetadata(data, this.extract(data as Data));
  }

  /** Turns the loaded data into the result. By default they are the same. */
  extract(data: Data): T {
    return data as unknown as T;
  }

  override *[Symbol.iterator](): QueryGenerator<T> {
    return (yield* steps(this)) as T;
  }

  /** @internal So that, as cache keys, two classes with the same fields differ. */
  toJSON(): object {
    return { ...this, operation: this.operation, class: keyOf(this.constructor) };
  }
}

Object.assign(GraphQLQuery.prototype[Symbol.iterator], { [ONE_RUN]: forThisRun });
