// Speaks GraphQL over HTTP, and for a subscription, GraphQL over Server-Sent Events.
import type * as graphql from 'graphql';
import type { HttpClient } from '../../core/http/client';
import { UsageError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { graphqlSchemaOf } from '../../graphql/registry/graphql-schema';
import type { Schema } from '../../graphql/schema/schema';
import type { Api } from '../../graphql/selection/types/api-types';
import { stringifyExact } from '../../graphql/values/exact-json';
import { MOCKS_SUBSCRIPTIONS } from '../../graphql/wire/wrap-client';
import { checkDocument, now, refusal, type Result, toResponse } from './graphql-exchange';
import { graphqlLibrary } from './graphql-library';
import { paramsOf } from './graphql-params';
import { type MockOptions, readOptions } from './mock-options';
import { type MockObject, MockResolver } from './mock-resolver';

const INCREMENTAL = /^(defer|stream)$/;

function textOf(result: Result): string {
  for (const error of result.errors ?? []) {
    // A mistake in the test is thrown, and not reported as a GraphQL error.
    const { originalError } = error as graphql.GraphQLError;
    if (originalError instanceof UsageError) throw originalError;
  }
  const errors: unknown = result.errors && JSON.parse(JSON.stringify(result.errors));
  return stringifyExact({ ...result, errors });
}

function conditionsIn({ fieldNodes, fragments }: graphql.GraphQLResolveInfo): string[] {
  const visit = (set?: graphql.SelectionSetNode): string[] =>
    set?.selections.flatMap(node => {
      if (node.kind === 'Field') return [];
      const fragment = 'selectionSet' in node ? node : fragments[node.name.value]!;
      return [fragment.typeCondition?.name.value ?? [], visit(fragment.selectionSet)].flat();
    }) ?? [];
  return fieldNodes.flatMap(node => visit(node.selectionSet));
}

/**
 * A client that answers any operation on `schema` with made-up data, the same for the same seed.
 *
 * An object's values depend on its `id`, and mutations change nothing. A union returns each member
 * that the selection names, in turn. Pagination comes to an end if its arguments have usual names,
 * such as `after`, `offset`, `page` or `nextToken`. `@defer` is answered at once, and so is a
 * subscription, whatever its transport.
 *
 * @example
 * ```ts
 * const client = mockClient(schema, { overrides: { Repository: { stargazerCount: 7 } } });
 * const executor = new Executor({ url: 'https://api.test/graphql', client });
 * ```
 */
export function mockClient<A extends Api>(schema: Schema<A>, options?: MockOptions): HttpClient {
  const { overrides, seed, listLength } = readOptions('mockClient', schema, options);
  const { registry } = overrides;
  const resolver = new MockResolver(overrides, seed, listLength);
  const library = graphqlLibrary(registry.graphql);
  const declared = graphqlSchemaOf(registry, library);
  // A server may answer @defer and @stream in one reply, but graphql-js 17's `execute` refuses a
  // schema that has them.
  const directives = declared.getDirectives().filter(({ name }) => !INCREMENTAL.test(name));
  const executable = new library.GraphQLSchema({ ...declared.toConfig(), directives });

  /** The one result of a query or a mutation, or the events of a subscription. */
  function run(
    request: HttpRequest,
  ): [results: (Result | PromiseLike<Result>)[], isStream?: boolean] {
    const { query, variables: variableValues, operationName } = paramsOf(request);
    const written = checkDocument(library, declared, query);
    if (!('kind' in written)) return [[written]];
    const document = library.visit(written, {
      Directive: ({ name }) => (INCREMENTAL.test(name.value) ? null : undefined),
    });
    const kind = library.getOperationAST(document, operationName)?.operation;
    if (!kind || !declared.getRootType(kind)) {
      return [[refusal('The request names no operation that the schema can run')]];
    }
    const isStream = kind === 'subscription';
    const results = Array.from({ length: isStream ? listLength : 1 }, (_, index) =>
      library.execute({
        schema: executable,
        document,
        variableValues,
        operationName,
        rootValue: resolver.root(registry.root(kind), index),
        fieldResolver: (parent: MockObject, args, _context, info) =>
          resolver.resolve(parent, info.fieldName, args, () => conditionsIn(info)),
      }),
    );
    return [results, isStream];
  }

  function respond(results: Result[], isStream?: boolean): HttpResponse {
    const [first] = results;
    if (first && !(isStream && 'data' in first)) return toResponse(first, textOf(first));
    const events = results.map(result => `event: next\ndata: ${textOf(result)}\n\n`);
    return new HttpResponse(200, `${events.join('')}event: complete\ndata:\n\n`, {
      'content-type': 'text/event-stream',
    });
  }

  const client: HttpClient = {
    async send(request) {
      const [results, isStream] = run(request);
      return respond(await Promise.all(results), isStream);
    },
    sendSync(request) {
      const [results, isStream] = run(request);
      return respond(
        results.map(result => now(result, 'override')),
        isStream,
      );
    },
  };
  return Object.assign(client, { [MOCKS_SUBSCRIPTIONS]: true });
}
