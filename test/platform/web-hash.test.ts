import { Executor, persistedQueries, rawQuery } from 'snugql';
import { SERVERS, bodyOf, book, useLibraries } from '../graphql/wire/servers';

jest.mock('../../src/platform/node-text', () => jest.requireActual('../../src/platform/web-text'));

const start = useLibraries();

afterEach(() => jest.restoreAllMocks());

test.each(SERVERS)("%s accepts a browser's hash of text that is not ASCII", async name => {
  const server = await start(name);
  const executor = new Executor({ url: server.url, client: persistedQueries() });
  const query = rawQuery('{ book(title: "été 📚") { title } }');
  await executor.execute(query);

  expect(await executor.execute(query)).toEqual({ book: { title: 'été 📚' } });
  expect(server.received.map(request => 'query' in bodyOf(request))).toEqual([false, true, false]);
});

test('a page without crypto.subtle sends the text', async () => {
  const server = await start('Yoga');
  jest.spyOn(Object.getPrototypeOf(crypto), 'subtle', 'get').mockReturnValue(undefined);
  const executor = new Executor({ url: server.url, client: persistedQueries() });

  expect((await executor.execute(book('Emma'))).book.title).toBe('Emma');
  expect(server.received.map(request => Object.keys(bodyOf(request)))).toEqual([
    ['query', 'variables'],
  ]);
});
