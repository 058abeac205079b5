// The API of library.sql, from memory.
import fastify from 'fastify';
import { BigIntResolver, DateTimeResolver } from 'graphql-scalars';
import mercurius from 'mercurius';

const schema = `
  scalar BigInt
  scalar DateTime
  interface Node { id: ID! }
  type Author { name: String! }
  type Book implements Node {
    id: ID!, isbn: String!, title: String!, publishedAt: DateTime!, copies: BigInt!, author: Author
  }
  type BookEdge { cursor: String!, node: Book! }
  type PageInfo {
    hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String
  }
  type BookConnection { nodes: [Book!]!, edges: [BookEdge!]!, pageInfo: PageInfo! }
  type Query {
    node(id: ID!): Node
    bookByIsbn(isbn: String!): Book
    allBooks(first: Int, after: String, last: Int, before: String): BookConnection
  }
  input RetitleInput { isbn: String!, title: String! }
  type RetitlePayload { book: Book }
  type Mutation { retitle(input: RetitleInput!): RetitlePayload }
  type Retitling { isbn: String!, title: String! }
  type Subscription { retitled: Retitling }`;

const books = Array.from({ length: 23 }, (_, index) => index + 1).map(n => ({
  __typename: 'Book',
  id: `Book:${n}`,
  isbn: `b${String(n).padStart(2, '0')}`,
  title: `Book ${n}`,
  publishedAt: new Date(Date.UTC(2024, 2, 1 + n, 12, 0, 0, 123)),
  copies: 9007199254740992n + BigInt(n),
  author: { name: `Author ${n % 3}` },
}));

function allBooks(_, { first, after, last, before }) {
  const between = books.filter(
    ({ isbn }) => (!after || isbn > after) && (!before || isbn < before),
  );
  const nodes = last ? between.slice(-last) : between.slice(0, first);
  const pageInfo = {
    hasNextPage: nodes.at(-1) !== books.at(-1),
    hasPreviousPage: nodes[0] !== books[0],
    startCursor: nodes[0]?.isbn,
    endCursor: nodes.at(-1)?.isbn,
  };
  return { nodes, edges: nodes.map(node => ({ node, cursor: node.isbn })), pageInfo };
}

async function retitle(_, { input }, { pubsub }) {
  if (!input.title) throw new Error('A title cannot be empty');
  const book = books.find(({ isbn }) => isbn === input.isbn);
  book.title = input.title;
  await pubsub.publish({ topic: 'retitled', payload: { retitled: input } });
  return { book };
}

const app = fastify().register(mercurius, {
  schema,
  resolvers: {
    BigInt: BigIntResolver,
    DateTime: DateTimeResolver,
    Query: {
      node: (_, { id }) => books.find(book => book.id === id),
      bookByIsbn: (_, { isbn }) => books.find(book => book.isbn === isbn),
      allBooks,
    },
    Mutation: { retitle },
    Subscription: { retitled: { subscribe: (_, __, { pubsub }) => pubsub.subscribe('retitled') } },
  },
  subscription: true,
  allowBatchedQueries: true,
  persistedQueryProvider: mercurius.persistedQueryDefaults.automatic(),
});

await app.listen({ host: '127.0.0.1', port: 0 });
console.log(`port ${app.server.address().port}`);
