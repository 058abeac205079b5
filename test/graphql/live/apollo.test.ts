import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { execute } from 'snugql';
import { incremental } from '../../../src/graphql/live/incremental';
import { AT, CLIENTS, DIRECTIVES, TYPE_DEFS, all, book, schema } from './api';

// Apollo Server turns incremental delivery on for one prerelease of graphql 17 alone.
jest.mock('graphql', () => ({ ...jest.requireActual('graphql-17'), version: '17.0.0-alpha.9' }));

const server = new ApolloServer({
  typeDefs: TYPE_DEFS + DIRECTIVES,
  resolvers: { Query: { book: () => book } },
});
let url: string;
beforeAll(async () => {
  ({ url } = await startStandaloneServer(server, { listen: { host: '127.0.0.1', port: 0 } }));
});
afterAll(() => server.stop());

test.each(CLIENTS)('Apollo Server agrees on the newer format with %s', async (_name, client) => {
  const query = schema.query(_ =>
    _.book(_ => _.author(_ => _.name).$defer(_ => _.title.author(_ => _.born))),
  );
  const whole = { book: { title: 'Émile', author: { name: 'Rousseau', born: new Date(AT) } } };

  const snapshots = await all(execute(incremental(query), { url, client }));

  expect(snapshots).toEqual([{ book: { author: { name: 'Rousseau' } } }, whole]);
  expect(await execute(query, { url, client })).toEqual(whole);
});
