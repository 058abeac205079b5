import { ErrorResponse, Executor, GraphQLQuery, HttpError, Schema, rawQuery } from 'snugql';
import { useGraphQLServer } from '../../support/graphql-server';

const typeDefs = 'type Query { count: Int!, broken: Int! } type Mutation { bump: Int! }';
let count: number;
let outages: number;

// The outage comes after the resolvers, as when a proxy loses the reply.
const server = useGraphQLServer(
  typeDefs,
  { Query: { count: () => count, broken: () => null }, Mutation: { bump: () => ++count } },
  [
    {
      onResponse({ setResponse, fetchAPI }) {
        if (outages-- > 0) setResponse(new fetchAPI.Response('down', { status: 503 }));
      },
    },
  ],
);
const schema = Schema.fromSDL(typeDefs);
const executor = () => new Executor({ url: server.url, retry: { baseDelay: 1 } });

class Count extends GraphQLQuery<{ count: number }> {
  operation = schema.query(_ => _.count);
}

beforeEach(() => {
  count = 0;
  outages = 2;
});

it.each([
  ['built', () => schema.query(_ => _.count)],
  ['written', () => rawQuery('{ count }')],
  ['in a wrapper class', () => new Count()],
])('retries a query that is %s', async (_, make) => {
  expect((await executor().execute(make())).count).toBe(0);
  expect(server.received).toHaveLength(3);
});

it.each([
  ['built', () => schema.mutation(_ => _.bump)],
  ['written', () => rawQuery('mutation { bump }')],
])('never repeats a mutation that is %s', async (_, make) => {
  await expect(executor().execute(make())).rejects.toThrow(HttpError);
  expect(count).toBe(1);
});

it('repeats a mutation when the caller says so', async () => {
  await executor().execute(
    schema.mutation(_ => _.bump),
    { retry: { unsafe: true, baseDelay: 1 } },
  );
  expect(count).toBe(3);
});

it('does not retry with retry: false, nor after GraphQL errors', async () => {
  outages = 1;
  await expect(executor().execute(new Count(), { retry: false })).rejects.toThrow(HttpError);
  await expect(executor().execute(schema.query(_ => _.broken))).rejects.toThrow(ErrorResponse);
  expect(server.received).toHaveLength(2);
});
