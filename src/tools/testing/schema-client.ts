import type * as graphql from 'graphql';
import type { HttpClient } from '../../core/http/client';
import { UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { isThenable } from '../../core/http/thenable';
import { graphqlModule } from '../../graphql/registry/graphql-module';
import { paramsOf } from './graphql-params';

/** What the resolvers behind a `schemaClient` are given. */
export interface SchemaClientOptions {
  readonly rootValue?: unknown;
  /** The resolvers' context, or a function that makes it from each request. */
  readonly context?: object | ((request: HttpRequest) => unknown);
}

type Result = graphql.ExecutionResult | { errors: unknown[] };

const refusal = (message: string): Result => ({ errors: [{ message }] });

function toResponse(result: Result): HttpResponse {
  // A reply without data must have a 4xx status (GraphQL over HTTP, "Status Codes").
  return new HttpResponse('data' in result ? 200 : 400, JSON.stringify(result), {
    'content-type': 'application/graphql-response+json; charset=utf-8',
  });
}

/**
 * A client that answers queries and mutations from a graphql-js schema, with no network. Values
 * still pass through JSON. `executeSync` works when no resolver is async.
 *
 * @example
 * ```ts
 * const client = schemaClient(buildSchema(sdl), { rootValue: { hello: () => 'world' } });
 * const executor = new Executor({ url: 'https://api.test/graphql', client });
 * ```
 */
export function schemaClient(
  schema: graphql.GraphQLSchema,
  { rootValue, context }: SchemaClientOptions = {},
): HttpClient {
  // Loaded here, so that the tests of a REST wrapper need no graphql.
  const { execute, getOperationAST, isSchema, parse, validate, validateSchema } =
    graphqlModule(undefined);
  if (!isSchema(schema)) throw new UsageError('schemaClient() needs a graphql-js GraphQLSchema');
  const [fault] = validateSchema(schema);
  if (fault) throw new UsageError(`The schema of schemaClient() is not valid: ${fault.message}`);

  const contextOf = (request: HttpRequest): unknown =>
    typeof context === 'function' ? context(request) : context;

  function run(request: HttpRequest, contextValue: unknown): Result | PromiseLike<Result> {
    const { query, variables: variableValues, operationName } = paramsOf(request);
    if (typeof query !== 'string') return refusal('The request holds no GraphQL document');
    let document: graphql.DocumentNode;
    try {
      document = parse(query);
    } catch (error) {
      return { errors: [error] };
    }
    const errors = validate(schema, document);
    if (errors.length) return { errors };
    if (getOperationAST(document, operationName)?.operation === 'subscription') {
      return refusal('schemaClient() does not run subscriptions');
    }
    return execute({ schema, document, rootValue, contextValue, variableValues, operationName });
  }

  function now<T>(value: T | PromiseLike<T>): T {
    if (!isThenable(value)) return value;
    value.then(undefined, () => {});
    throw new UsageError('executeSync cannot wait for an async resolver or context');
  }

  return {
    send: async request => toResponse(await run(request, await contextOf(request))),
    sendSync: request => toResponse(now(run(request, now(contextOf(request))))),
  };
}
