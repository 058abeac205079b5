import type { ServerResponse } from 'node:http';
import { ApolloServer, HeaderMap } from '@apollo/server';
import { useAPQ } from '@graphql-yoga/plugin-apq';
import { GraphQLError } from 'graphql';
import { createSchema, createYoga } from 'graphql-yoga';
import { Field, ObjectType, Scalar, Schema } from 'snugql';
import { type Received, type TestServer, useServers } from '../../support/http-server';

const typeDefs = `
  scalar DateTime
  scalar Big
  type Book { title: String!, published: DateTime!, reader: String }
  type Query { book(title: String!): Book!, pad(size: Int!): String!, big(value: Big): Big }
  type Mutation { add(title: String!): Book!, deny: Book!, relay: Book! }
`;

@Scalar({ name: 'DateTime', load: (s: string) => new Date(s), dump: (d: Date) => d.toISOString() })
class DateTime {}

@Scalar({ name: 'Big', exactIntegers: true })
class Big {}

@ObjectType('Book')
export class Book {
  @Field() title!: string;
  @Field() published!: Date;
  @Field() reader!: string;
}

export const schema = Schema.fromSDL(typeDefs, { types: [DateTime, Big, Book] });
export const book = (title: string) => schema.query(_ => _.book({ title }, Book));
export const add = (title: string) => schema.mutation(_ => _.add({ title }, Book));
export const pad = (size: number) => schema.query(_ => _.pad({ size }));

export const SERVERS = ['Yoga', 'Apollo Server'] as const;

export interface Settings {
  persists?: boolean;
  batches?: boolean;
  /** Sees each request first. It may wait, or answer in the server's place. */
  before?: (request: Received, response: ServerResponse, count: number) => unknown;
}

export interface Library extends TestServer {
  /** The mutations that ran. */
  ran: string[];
}

export const bodyOf = (request: Received): any => JSON.parse(String(request.body));
export const searchOf = (request: Received) =>
  Object.fromEntries(new URLSearchParams(request.url.split('?')[1]));

export function answer(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'content-type': 'application/json' });
  response.end(typeof body === 'string' ? body : JSON.stringify(body));
}

/** Holds requests back, as a `before`, until it is opened. */
export function gate() {
  let open!: () => void;
  let arrive!: () => void;
  const opened = new Promise<void>(resolve => (open = resolve));
  const reached = new Promise<void>(resolve => (arrive = resolve));
  return { open, reached, before: () => (arrive(), opened) };
}

function resolversFor(ran: string[]) {
  const make = (title: string, reader?: string) => ({
    title,
    reader,
    published: '2020-01-02T00:00:00.000Z',
  });
  return {
    Query: {
      book: (_, { title }, { reader }) => make(title, reader),
      pad: (_, { size }) => 'x'.repeat(size),
    },
    Mutation: {
      add: (_, { title }) => (ran.push(title), make(title)),
      deny() {
        throw new GraphQLError('Denied', { extensions: { http: { status: 401 } } });
      },
      relay() {
        ran.push('relay');
        throw new GraphQLError('PersistedQueryNotFound');
      },
    },
  };
}

type Handle = (request: Received, response: ServerResponse) => Promise<void>;

function yoga(ran: string[], { persists = true, batches = true }: Settings): Handle {
  const server = createYoga({
    schema: createSchema<any>({ typeDefs, resolvers: resolversFor(ran) }),
    context: ({ request }) => ({ reader: request.headers.get('authorization') }),
    batching: batches,
    logging: false,
    plugins: persists ? [useAPQ()] : [],
  });
  return async ({ method, url, headers, body }, response) => {
    const reply = await server.fetch(`http://127.0.0.1${url}`, {
      method,
      headers: headers as Record<string, string>,
      body: method === 'GET' ? undefined : new Uint8Array(body),
    });
    response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(await reply.text());
  };
}

async function apollo(ran: string[], { persists = true, batches = true }: Settings) {
  const server = new ApolloServer({
    typeDefs,
    resolvers: resolversFor(ran),
    allowBatchedHttpRequests: batches,
    persistedQueries: persists ? undefined : false,
    stopOnTerminationSignals: false,
  });
  await server.start();
  const handle: Handle = async (request, response) => {
    const { method, url, headers } = request;
    const isJson = method === 'POST' && headers['content-type'] === 'application/json';
    const reply = await server.executeHTTPGraphQLRequest({
      httpGraphQLRequest: {
        method,
        search: new URL(url, 'http://127.0.0.1').search,
        headers: new HeaderMap(Object.entries(headers as Record<string, string>)),
        body: isJson ? bodyOf(request) : undefined,
      },
      context: async () => ({ reader: headers.authorization }),
    });
    response.writeHead(reply.status ?? 200, Object.fromEntries(reply.headers));
    response.end((reply.body as { string: string }).string);
  };
  return { handle, stop: () => server.stop() };
}

/** Starts Yoga or Apollo Server on loopback, with every request recorded as it came. */
export function useLibraries() {
  const serve = useServers();
  const stops: (() => Promise<void>)[] = [];
  afterEach(() => Promise.all(stops.splice(0).map(stop => stop())));
  return async (name: (typeof SERVERS)[number], settings: Settings = {}): Promise<Library> => {
    const ran: string[] = [];
    const { handle, stop } =
      name === 'Yoga'
        ? { handle: yoga(ran, settings), stop: async () => {} }
        : await apollo(ran, settings);
    stops.push(stop);
    const server = await serve(async (request, response, count) => {
      await settings.before?.(request, response, count);
      if (!response.writableEnded && !response.destroyed) await handle(request, response);
    });
    return { ...server, url: `${server.url}/graphql`, ran };
  };
}
