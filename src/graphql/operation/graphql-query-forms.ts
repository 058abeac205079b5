// `GraphQLQuery` has two forms, which the compiler tells apart by the number of type arguments.
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import type { SelfExecuting, asyncExecution, syncExecution } from '../../core/query/execution';
import type { QueryGenerator } from '../../core/query/query';
import type { ItemOf, MethodGiving, SelfRunning } from '../../core/query/wrapper-types';
import type { Untyped } from '../values/untyped';
import { GraphQLQuery as DeclaredQuery } from './graphql-query';
import type { Operation } from './operation';

/**
 * What `extract` is given: the data of a query's `operation`, or one of its nodes or events.
 *
 * @example
 * ```ts
 * override extract({ viewer }: DataOf<Login>) { return viewer.login }
 * ```
 */
export type DataOf<Query extends { readonly operation: unknown }> = Loaded<Query['operation']>;

type Loaded<Source> = Source extends { load(response: HttpResponse): infer Data }
  ? [Data] extends [never]
    ? ItemOf<Source>
    : Data
  : ItemOf<Source>;

declare const INHERITED: unique symbol;

type Extracted<Query extends InferredQuery> = Query['extract'] extends (
  data: infer Takes,
  ...rest: infer Rest
) => infer Result
  ? typeof INHERITED extends Rest[number]
    ? DataOf<Query>
    : [DataOf<Query>] extends [Takes]
      ? Result
      : 'The parameter of extract() does not fit the data of the operation'
  : never;

type Runs<Query extends InferredQuery, Key> = Query['operation'] extends SelfRunning
  ? MethodGiving<Query['operation'][Key & keyof Query['operation']], Extracted<Query>>
  : undefined;

/** A `GraphQLQuery` whose types come from its `operation` and its `extract`. */
declare abstract class InferredQuery {
  /** An operation, a subscription or a connection, as a getter or a property. */
  abstract readonly operation: Operation<unknown> | SelfExecuting<AsyncIterable<unknown>>;
  get request(): HttpRequest;
  /** Adds what the requests of an API have in common, such as a prefix or headers. */
  prepare(request: HttpRequest): HttpRequest;
  /** Passes every status on, so that GraphQL errors in a 4xx become an `ErrorResponse`. */
  checkResponse(response: HttpResponse): HttpResponse;
  load(response: HttpResponse): Extracted<this>;
  /** Turns the data, or each node or event, into the result. By default they are the same. */
  extract(data: DataOf<this>, inherited?: typeof INHERITED): unknown;
  [Symbol.iterator](): this['operation'] extends SelfRunning
    ? never
    : QueryGenerator<Extracted<this>>;
  readonly [asyncExecution]: Runs<this, typeof asyncExecution>;
  readonly [syncExecution]: Runs<this, typeof syncExecution>;
}

/** A `GraphQLQuery` with declared types for its data and result. They are not checked. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface GraphQLQuery<Data, T = Data> extends DeclaredQuery<Data, T> {}

/** Makes `instanceof GraphQLQuery` narrow to the declared form. Subclasses narrow as usual. */
interface Narrowing {
  [Symbol.hasInstance]<C extends { prototype: unknown }>(
    this: C,
    value: unknown,
  ): value is unknown extends C['prototype'] ? GraphQLQuery<Untyped> : C['prototype'];
}

/**
 * A base class for the GraphQL operations of an API wrapper. `prepare` and `checkResponse` work
 * as on any {@link BaseQuery}, and `extract` picks the result out of the loaded data. With no type
 * arguments, the types are inferred.
 *
 * @example
 * ```ts
 * class Login extends GraphQLQuery {
 *   readonly operation = schema.query(_ => _.viewer(User));
 *   override extract({ viewer }: DataOf<Login>) { return viewer.login }
 * }
 * ```
 */
export const GraphQLQuery = DeclaredQuery as unknown as (abstract new () => InferredQuery) &
  (abstract new <Data, T = Data>() => GraphQLQuery<Data, T>) &
  Narrowing;
