// A small API on Yoga, whose persisted-operations plugin runs only what a manifest lists.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import { GraphQLError } from 'graphql';
import { createSchema, createYoga, type Plugin } from 'graphql-yoga';
import { listDocuments } from '../../src/tools/cli/list-documents';
import { manifestText } from '../../src/tools/cli/manifest-text';

export const SHELF = `
  scalar File
  interface Node { id: ID! }
  type Author implements Node { id: ID!, name: String!, born: Int }
  type Note { text: String!, stars: Int! }
  type Book { id: ID!, title: String!, pages: Int!, blurb: String, author: Author!, notes: [Note!]! }
  type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String }
  type Books { nodes: [Book!]!, pageInfo: PageInfo! }
  input Paging { first: Int, after: String, last: Int, before: String }
  input Window { skip: Int, take: Int }
  input BookInput { title: String, pages: Int }
  type Query {
    book(id: ID!): Book
    sure(id: ID!): Book!
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
    books(minPages: Int, first: Int, after: String, last: Int, before: String): Books!
    paged(paging: Paging): Books!
    rows(ids: [ID!], offset: Int, limit: Int): [Book!]!
    windowed(window: Window): [Book!]!
  }
  type Mutation {
    add(input: BookInput!): Book!
    edit(id: ID!, title: String, pages: Int): Book!
    drop(id: ID!): Boolean!
    grow(id: ID!): Boolean!
    read(file: File!): String!
  }
  type Subscription { counted(to: Int, from: Int): Book! }
`;

export const FORMATS = ['apollo', 'relay', 'documentId'] as const;
type Format = (typeof FORMATS)[number];

export function shelfSchema() {
  const authors = [1, 2].map(n => ({ __typename: 'Author', id: `a${n}`, name: `A${n}`, born: n }));
  const make = (n: number) => ({
    id: String(n),
    title: `T${n}`,
    pages: n,
    blurb: `B${n}`,
    author: authors[0],
    notes: [{ text: 'Good', stars: 4 }],
  });
  const books = Array.from({ length: 130 }, (_, i) => make(i + 1));
  const find = (id: string) => books.find(book => book.id === id);
  const author = (id: string) => authors.find(one => one.id === id) ?? null;
  function page({ minPages, first, after, last, before }: any = {}) {
    const all = books.filter(book => book.pages >= (minPages ?? 0));
    const inside = all.filter(({ id }) => +id > +(after ?? 0) && +id < +(before ?? Infinity));
    const nodes = last ? inside.slice(-last) : inside.slice(0, first);
    const [start, end] = [nodes[0], nodes.at(-1)];
    const pageInfo = {
      hasNextPage: end !== all.at(-1),
      hasPreviousPage: start !== all[0],
      startCursor: start?.id,
      endCursor: end?.id,
    };
    return { nodes, pageInfo };
  }
  const slice = (from, count) => books.slice(from ?? 0).slice(0, count ?? 50);
  const resolvers = {
    Query: {
      book: (_, { id }) => find(id),
      sure: (_, { id }) => find(id) ?? new GraphQLError(`No book ${id}`),
      node: (_, { id }) => author(id),
      nodes: (_, { ids }) => ids.map(author),
      books: (_, args) => page(args),
      paged: (_, { paging }) => page(paging),
      rows: (_, { ids, offset, limit }) =>
        ids?.flatMap(id => find(id) ?? []) ?? slice(offset, limit),
      windowed: (_, { window }) => slice(window?.skip, window?.take),
    },
    Mutation: {
      add: (_, { input }) => books[books.push({ ...make(books.length + 1), ...input }) - 1],
      edit: (_, changes) => Object.assign(find(changes.id), changes),
      drop: (_, { id }) => !!books.splice(books.indexOf(find(id)), 1),
      grow: (_, { id }) => !!(find(id).pages += 1000),
      read: (_, { file }) => file.text(),
    },
    Subscription: {
      counted: {
        async *subscribe(_, { from, to }) {
          for (let n = from ?? 1; n <= (to ?? 2); n++) yield { counted: find(String(n)) };
        },
      },
    },
  };
  return { books, authors, schema: createSchema<any>({ typeDefs: SHELF, resolvers }) };
}

/** The texts by id, as a server reads them from the file. */
export function readManifest(text: string): Map<string, string> {
  const json = JSON.parse(text);
  return new Map(json.operations?.map(({ id, body }) => [id, body]) ?? Object.entries(json));
}

export const manifestOf = (exports: object, format: Format = 'apollo') =>
  readManifest(manifestText(listDocuments([exports]).plans, format));

/** Gives a starter of servers, which close after each test. Call it at the top of a file. */
export function useShelves() {
  const closers: (() => unknown)[] = [];
  afterEach(() => closers.splice(0).forEach(close => close()));

  /** With no manifest, it runs any text. */
  return async (manifest?: Map<string, string>, format: Format = 'apollo') => {
    const { schema, ...data } = shelfSchema();
    const name = format === 'relay' ? 'doc_id' : format;
    const requests: { method: string; text: string }[] = [];
    const ran: { query: string; variables: any }[] = [];
    const refused: string[] = [];
    const recorder: Plugin = {
      async onRequest({ request }) {
        const text = decodeURIComponent(request.url) + (await request.clone().text());
        requests.push({ method: request.method, text });
      },
      onParams: ({ params }) => void ran.push(params as never),
    };
    const trusted = usePersistedOperations({
      getPersistedOperation: id => manifest.get(id) ?? (refused.push(id), null),
      ...(format !== 'apollo' && {
        extractPersistedOperationId: (params, { url }) =>
          params[name] ?? new URL(url).searchParams.get(name),
      }),
    });
    const yoga = createYoga({
      schema,
      logging: false,
      batching: true,
      extraParamNames: [name],
      plugins: [useDeferStream(), ...(manifest ? [trusted] : []), recorder],
    });
    const http = createServer(yoga).listen(0, '127.0.0.1');
    await once(http, 'listening');
    closers.push(() => http.close().closeAllConnections());
    const url = `http://127.0.0.1:${(http.address() as AddressInfo).port}/graphql`;
    return { ...data, schema, http, url, requests, ran, refused };
  };
}

export async function allOf<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
