// The parts of a GraphQL over HTTP server that `mockClient` and `schemaClient` share.
import type * as graphql from 'graphql';
import { UsageError } from '../../core/http/errors';
import { HttpResponse } from '../../core/http/response';
import { isThenable } from '../../core/http/thenable';
import type { GraphQLModule } from '../../graphql/registry/graphql-module';

export type Result = graphql.ExecutionResult | { errors: readonly unknown[] };

export const refusal = (message: string): Result => ({ errors: [{ message }] });

export function toResponse(result: Result, text = JSON.stringify(result)): HttpResponse {
  // A reply without data must have a 4xx status (GraphQL over HTTP, "Status Codes").
  return new HttpResponse('data' in result ? 200 : 400, text, {
    'content-type': 'application/graphql-response+json; charset=utf-8',
  });
}

/** The document that `query` holds if it is valid, or else the reply that refuses it. */
export function checkDocument(
  { parse, validate }: GraphQLModule,
  schema: graphql.GraphQLSchema,
  query: unknown,
): graphql.DocumentNode | Result {
  if (typeof query !== 'string') return refusal('The request holds no GraphQL document');
  let document: graphql.DocumentNode;
  try {
    document = parse(query);
  } catch (error) {
    return { errors: [error] };
  }
  const errors = validate(schema, document);
  return errors.length ? { errors } : document;
}

/** `value`, which under `executeSync` must not be a promise. `source` says what made it. */
export function now<T>(value: T | PromiseLike<T>, source: string): T {
  if (!isThenable(value)) return value;
  value.then(undefined, () => {});
  throw new UsageError(`executeSync cannot wait for an async ${source}`);
}
