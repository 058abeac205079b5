import { Executor, Schema } from 'snugql';
import { useGraphQLServer } from '../../support/graphql-server';
import { range, service, serviceResolvers, SERVICES } from './services';

jest.mock('../../../src/platform', () => ({
  ...jest.requireActual('../../../src/platform'),
  downloadsCode: true,
}));

const server = useGraphQLServer(SERVICES, serviceResolvers);

test('in a browser, a walk has its cursor and errors all along', async () => {
  service.forbidden = [5];
  const query = Schema.fromSDL(SERVICES).paginate(_ => _.rows(_ => _.id.secret), 'rows', {
    by: { offset: 'offset' },
    errorPolicy: 'all',
    cursor: '2',
  });
  expect(query.constructor.name).toBe('OnDemand');
  const walk = new Executor({ url: server.url }).execute(query);
  expect([walk.cursor, walk.errors]).toEqual(['2', []]);

  const found = [];
  for await (const row of walk) found.push(row.id);
  expect([found, walk.cursor, walk.errors.length]).toEqual([range(2, 11), '11', 1]);
});
