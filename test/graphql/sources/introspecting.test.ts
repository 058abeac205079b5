import { readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { inspect } from 'node:util';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import * as graphql from 'graphql';
import {
  bearer,
  ErrorResponse,
  execute,
  HttpError,
  Schema,
  SchemaError,
  TransportError,
} from 'snugql';
import { useGraphQLServer } from '../../support/graphql-server';
import { failureOf, useServers } from '../../support/http-server';
import { useFolder } from '../../support/temporary-folder';

const serve = useServers();
const folder = useFolder();

const MODERN = `
  "The API" schema { query: Query }
  directive @tag(name: String, old: Int @deprecated) repeatable on FIELD
  scalar Stamp @specifiedBy(url: "https://example.com/stamp")
  input Filter { text: String, old: Int @deprecated(reason: "Use text") }
  type Query { hello(filter: Filter, old: Int @deprecated): String, at: Stamp, tags: [String!]! }
`;
const ONE_OF = 'input By @oneOf { id: ID, name: String } extend type Query { find(by: By): ID }';

function answer(response: ServerResponse, status: number, body: unknown) {
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
}

/** Serves `schema` as express-graphql did: a query that does not validate gets a 400. */
function serveWith(library: any, schema: unknown, alter = (reply: any, _query: string) => reply) {
  return serve(async ({ body }, response) => {
    const { query } = JSON.parse(String(body));
    const result = await (library.versionInfo
      ? library.graphql({ schema, source: query })
      : library.graphql(schema, query));
    const errors = result.errors?.map(({ message, path }) => ({ message, path }));
    const reply = alter({ data: result.data, errors }, query);
    answer(response, reply.data ? 200 : 400, reply);
  });
}

function earlySchema(library: any) {
  const { GraphQLEnumType, GraphQLObjectType, GraphQLSchema, GraphQLString } = library;
  const Mood = new GraphQLEnumType({
    name: 'Mood',
    values: { GLAD: { value: 'GLAD' }, GLUM: { value: 'GLUM', deprecationReason: 'Cheer up' } },
  });
  const args = { mood: { type: Mood, defaultValue: 'GLAD' } };
  const hello = { type: GraphQLString, args, resolve: (_, { mood }) => `Hello, ${mood}` };
  return new GraphQLSchema({ query: new GraphQLObjectType({ name: 'Root', fields: { hello } }) });
}

async function sdlOf(schema: Schema) {
  await schema.toPath(folder.path('schema.graphql'));
  return readFileSync(folder.path('schema.graphql'), 'utf8').trim();
}

const printed = (sdl: string) => graphql.printSchema(graphql.buildSchema(sdl));

describe('a modern server', () => {
  const yoga = useGraphQLServer(MODERN + ONE_OF, {});

  test('gives all that it has in one request', async () => {
    const sdl = await sdlOf(await Schema.fromUrl(yoga.url));
    expect(yoga.received).toHaveLength(1);
    for (const part of [
      'input By @oneOf',
      'old: Int @deprecated(reason: "Use text")',
      'hello(filter: Filter, old: Int @deprecated)',
      'directive @tag(name: String, old: Int @deprecated) repeatable',
      '@specifiedBy(url: "https://example.com/stamp")',
      '"""The API"""',
    ]) {
      expect(sdl).toContain(part);
    }
  });

  test('is read whole on graphql 17', async () => {
    const library = require('graphql-17');
    const server = await serveWith(library, library.buildSchema(MODERN + ONE_OF));
    expect(await sdlOf(await Schema.fromUrl(server.url))).toContain(
      printed(MODERN + ONE_OF).slice(-200),
    );
    expect(server.received).toHaveLength(1);
  });

  test('loads although it cannot print the default of a JSON argument', async () => {
    const sdl = 'scalar JSON type Query { find(where: JSON = {a: 1}): ID }';
    const server = await serveWith(graphql, graphql.buildSchema(sdl));
    expect((await Schema.fromUrl(server.url)).describe('Query')).toContain('find(where: JSON): ID');
  });

  test('is not believed when other parts of its reply failed', async () => {
    const server = await serveWith(graphql, graphql.buildSchema(MODERN), reply => ({
      ...reply,
      errors: [{ message: 'Broken', path: ['__schema', 'types', 0, 'fields'] }],
    }));
    await expect(Schema.fromUrl(server.url)).rejects.toThrow(ErrorResponse);
  });
});

describe('an older server', () => {
  test.each(['graphql-0.4', 'graphql-0.6', 'graphql-14', 'graphql-15'])(
    'on %s is read in three requests, and then queried, saved and read again',
    async name => {
      const library = require(name);
      const server = await serveWith(library, earlySchema(library));
      const schema = await Schema.fromUrl(server.url);
      expect(server.received).toHaveLength(3);

      expect(schema.describe('Mood')).toContain('Deprecated. Cheer up');
      expect((await execute(schema.operation('{ hello @include(if: true) }'))).hello).toBe(
        'Hello, GLAD',
      );
      for (const file of ['a.json', 'a.graphql']) {
        await schema.toPath(folder.path(file));
        const again = await Schema.fromPath(folder.path(file));
        expect(again.describe('Root')).toBe(schema.describe('Root'));
      }
    },
  );

  test('from 2016 refuses "locations", and its directives get them from "onField"', async () => {
    const library = require('graphql-0.4');
    const refusals: string[] = [];
    const server = await serveWith(library, earlySchema(library), reply => {
      refusals.push(...(reply.errors ?? []).map(error => error.message));
      return reply;
    });
    const { registry } = await Schema.fromUrl(server.url);
    expect(refusals).toContainEqual(expect.stringMatching(/"locations" on .*"__Directive"/));
    expect(registry.definition.directives![0].locations).toContain('FIELD');
  });

  const blind = (reply, query: string) =>
    query.includes('__type(') ? { errors: [{ message: 'Not asked in good faith' }] } : reply;

  test.each([
    ['describes its introspection types', undefined],
    ['only names what it refuses', blind],
  ])('that %s gives up nothing but what it lacks', async (_, alter) => {
    const library = require('graphql-15');
    const server = await serveWith(library, library.buildSchema(MODERN), alter);
    expect(await sdlOf(await Schema.fromUrl(server.url))).toBe(printed(MODERN));
  });

  test('that explains nothing is asked as in each earlier year', async () => {
    const library = require('graphql-0.4');
    const server = await serveWith(library, earlySchema(library), (reply, query) =>
      blind(reply.errors ? { errors: [{ message: 'Bad query' }] } : reply, query),
    );
    expect((await Schema.fromUrl(server.url)).describe('Root')).toContain('hello(mood: Mood');
  });

  test.each([
    [500, 'application/json', '{"errors":[{"message":"Unknown field isOneOf"}]}'],
    [400, 'text/plain', 'Unknown field isOneOf'],
  ])('may refuse with a %i in %s', async (status, type, refusal) => {
    const schema = graphql.buildSchema(MODERN);
    const server = await serve(async ({ body }, response) => {
      const { query } = JSON.parse(String(body));
      if (!/isOneOf(?!:)/.test(query) && !query.includes('oneOf')) {
        return answer(response, 200, await graphql.graphql({ schema, source: query }));
      }
      const text = query.includes('oneOf') ? refusal.replace('isOneOf', 'oneOf') : refusal;
      response.writeHead(status, { 'content-type': type }).end(text);
    });
    expect(await sdlOf(await Schema.fromUrl(server.url, { retry: false }))).toBe(printed(MODERN));
  });
});

describe('stepping down hides no other failure', () => {
  test.each([
    [401, { errors: [{ message: 'Log in' }] }, ErrorResponse],
    [401, { message: 'Bad credentials' }, HttpError],
    [403, { errors: [{ message: 'No' }] }, ErrorResponse],
    [
      200,
      { errors: [{ message: 'Who?', extensions: { code: 'UNAUTHENTICATED' } }] },
      ErrorResponse,
    ],
    [200, { errors: [{ message: 'Slow down', type: 'RATE_LIMITED' }] }, ErrorResponse],
    [404, 'Not found', HttpError],
    [500, { errors: [{ message: 'The database is down' }] }, ErrorResponse],
  ])('a %i with %j ends it at once', async (status, body, kind) => {
    const server = await serve((_, response) => answer(response, status, body));
    const error = await failureOf<HttpError>(Schema.fromUrl(server.url, { retry: false }));
    expect(error).toBeInstanceOf(kind);
    expect([error.response.status, server.received.length]).toEqual([status, 1]);
  });

  test('an error that every query gets is passed on after one more request', async () => {
    const server = await serve((_, res) =>
      answer(res, 400, { errors: [{ message: 'No tenant' }] }),
    );
    await expect(Schema.fromUrl(server.url)).rejects.toThrow('No tenant');
    expect(server.received).toHaveLength(2);
  });

  test('a connection that breaks on the way down is a TransportError', async () => {
    const server = await serve((_, response, count) =>
      count === 1 ? answer(response, 400, { errors: [{ message: 'What?' }] }) : response.destroy(),
    );
    await expect(Schema.fromUrl(server.url, { retry: false })).rejects.toThrow(TransportError);
  });
});

describe('introspection that is turned off', () => {
  const advice = /has introspection turned off.*Schema\.fromPath/;
  const yoga = useGraphQLServer(MODERN, {}, [
    {
      onValidate: ({ addValidationRule }) =>
        addValidationRule(graphql.NoSchemaIntrospectionCustomRule),
    },
  ]);

  test('in yoga is named, with the reply as the cause and no credential', async () => {
    const error = await failureOf(
      Schema.fromUrl(`${yoga.url}?key=s3cret`, { auth: bearer('s3cret') }),
    );
    expect(error).toBeInstanceOf(SchemaError);
    expect(error.message).toMatch(advice);
    expect(error.cause).toBeInstanceOf(ErrorResponse);
    expect(inspect(error, { depth: null })).not.toContain('s3cret');
    expect(yoga.received).toHaveLength(1);
  });

  test('in Apollo Server is named', async () => {
    const apollo = new ApolloServer({ typeDefs: MODERN, introspection: false });
    const { url } = await startStandaloneServer(apollo, { listen: { port: 0, host: '127.0.0.1' } });
    const error = await failureOf(Schema.fromUrl(url)).finally(() => apollo.stop());
    expect(error.message).toMatch(advice);
  });

  test.each([
    [200, { errors: [{ message: "Field '__schema' doesn't exist on type 'Query'" }] }],
    [403, { errors: [{ message: 'Introspection is forbidden' }] }],
    [400, { message: 'introspection disabled' }],
    [200, { errors: [{ message: 'PersistedQueryOnly' }] }],
    [200, { data: { __schema: null } }],
  ])('is known by a %i with %j', async (status, body) => {
    const server = await serve((_, response) => answer(response, status, body));
    await expect(Schema.fromUrl(server.url)).rejects.toThrow(advice);
  });
});

describe('depth', () => {
  const advice = /limits the depth.*Schema\.fromPath/;
  const limitedTo = (n: number) => [
    {
      onValidate: ({ addValidationRule }) =>
        addValidationRule(maxDepthRule({ n, ignoreIntrospection: false, flattenFragments: true })),
    },
  ];
  const tight = useGraphQLServer(MODERN, {}, limitedTo(6));
  const loose = useGraphQLServer(MODERN, {}, limitedTo(10));
  const nested = useGraphQLServer('type Query { grid: [[[Int!]!]!]! }', {}, limitedTo(10));
  const lists = (n: number) => `${'['.repeat(n)}Int!${']!'.repeat(n)}`;

  test('a limit that admits no introspection is named', async () => {
    await expect(Schema.fromUrl(tight.url)).rejects.toThrow(advice);
  });

  test('a limit that the schema fits under is met with a shallower query', async () => {
    expect((await Schema.fromUrl(loose.url)).describe('Query')).toContain('tags: [String!]!');
  });

  test('a limit that would cut a type short is named', async () => {
    await expect(Schema.fromUrl(nested.url)).rejects.toThrow(advice);
  });

  test('lists that nest deeper than the usual query are fetched', async () => {
    const server = await serveWith(graphql, graphql.buildSchema(`type Query { a: ${lists(8)} }`));
    expect((await Schema.fromUrl(server.url)).describe('Query')).toContain(`a: ${lists(8)}`);
  });

  test('lists that nest deeper than any query are an error that names the field', async () => {
    const server = await serveWith(graphql, graphql.buildSchema(`type Query { a: ${lists(17)} }`));
    await expect(Schema.fromUrl(server.url)).rejects.toThrow(
      /Query\.a has more nested lists.*fromPath/,
    );
  });
});
