// A small API with subscriptions and slow fields, and the classes that a user would write for it.
import { EventEmitter, on } from 'node:events';
import { GraphQLError } from 'graphql';
import { BigIntScalar, Field, ObjectType, Schema, axiosClient, fetchClient } from 'snugql';
import { undiciClient } from 'snugql/node';
import { DateTime } from '../../support/forge';

export const TYPE_DEFS = /* GraphQL */ `
  scalar DateTime
  scalar BigInt
  type Author {
    name: String!
    born: DateTime!
  }
  type Review {
    text: String!
    at: DateTime!
    broken: String
  }
  type Book {
    title: String!
    sales: BigInt
    author: Author!
    reviews: [Review!]!
    numbers(count: Int!): [Int!]!
    "Waits until the test opens the gate."
    gated: String!
    broken: String
    fatal: String!
    cutOff: [Int!]!
  }
  type Query {
    book: Book
  }
  type Mutation {
    publish: Book
  }
  type Subscription {
    reviews(count: Int!, text: String = "Good"): Review!
    "Says hello, then waits for what the test emits."
    news: String!
    sold(above: BigInt): BigInt
    published: Book
    refused(token: String): String
  }
`;

export const DIRECTIVES = /* GraphQL */ `
  directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
  directive @stream(if: Boolean! = true, label: String, initialCount: Int! = 0) on FIELD
`;

export const AT = '2024-05-06T07:08:09.000Z';
/** Takes `news` and `gate` from tests, and emits `left` when a `news` subscriber has gone. */
export const bus = new EventEmitter();

const review = (text: string) => ({ text, at: AT, broken: () => new GraphQLError('No stars') });
const later = <T>(value: T) => new Promise<T>(resolve => setImmediate(resolve, value));

export const book = {
  title: 'Émile',
  author: () => later({ name: 'Rousseau', born: () => later(AT) }),
  async *reviews() {
    for (const text of ['a', 'b', 'c']) yield later(review(text));
  },
  numbers: ({ count }) => Array.from({ length: count }, (_, index) => index),
  gated: () => new Promise(resolve => bus.once('gate', () => resolve('open'))),
  broken: () => later(new GraphQLError('Out of print')),
  fatal: () => later(new GraphQLError('Burnt')),
  async *cutOff() {
    yield 1;
    throw await later(new GraphQLError('Lost the rest'));
  },
};

const field = (subscribe: (args: any) => unknown) => ({
  subscribe: (_, args) => subscribe(args),
  resolve: value => value,
});

export const resolvers = {
  Query: { book: () => book },
  Mutation: { publish: () => book },
  Subscription: {
    reviews: field(async function* ({ count, text }) {
      for (let index = 0; index < count; index++) yield review(`${text} ${index}`);
    }),
    news: field(() => {
      const source = on(bus, 'news');
      bus.emit('news', 'hello');
      return {
        [Symbol.asyncIterator]() {
          return this;
        },
        next: () => source.next().then(({ done, value }) => ({ done, value: value?.[0] })),
        return() {
          bus.emit('left');
          return source.return!();
        },
      };
    }),
    published: field(async function* () {
      yield book;
      yield book;
    }),
    refused: field(({ token }) => {
      throw new GraphQLError(`${token} may not listen`);
    }),
  },
};

@ObjectType()
export class Review {
  @Field() text!: string;
  @Field() at!: Date;
}

@ObjectType()
export class Author {
  @Field() name!: string;
  @Field() born!: Date;
}

export const schema = Schema.fromSDL(TYPE_DEFS + DIRECTIVES, {
  types: [DateTime, BigIntScalar, Review, Author],
});

export const CLIENTS = [
  ['axios', axiosClient()],
  ['fetch', fetchClient()],
  ['undici', undiciClient()],
] as const;

export async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

/** The items that came before `items` failed, and the error. */
export async function untilFailure<T>(items: AsyncIterable<T>): Promise<[T[], any]> {
  const found: T[] = [];
  try {
    for await (const item of items) found.push(item);
  } catch (error) {
    return [found, error];
  }
  throw new Error('Expected a failure');
}
