import { inspect } from 'node:util';
import axios from 'axios';
import { Executor, TransportError, axiosClient, bearer, fetchClient, rawQuery } from 'snugql';
import { undiciClient } from 'snugql/node';
import { persistedQueries } from '../../../src/graphql/wire/persisted-queries';
import { queriesByGet } from '../../../src/graphql/wire/queries-by-get';
import { failureOf, useServers } from '../../support/http-server';
import {
  Book,
  type Library,
  SERVERS,
  add,
  answer,
  book,
  schema,
  searchOf,
  useLibraries,
} from './servers';

const start = useLibraries();
const serve = useServers();
const methods = ({ received }: Library) => received.map(request => request.method);

describe.each(SERVERS)('queries by GET on %s', name => {
  test.each([
    ['axios', axiosClient()],
    ['axios on fetch', axios.create({ adapter: 'fetch' })],
    ['fetch', fetchClient()],
    ['undici', undiciClient()],
  ] as [string, object][])('carry any text in the URL through %s', async (_client, inner) => {
    const server = await start(name);
    const title = 'a+b &c=%20#"\\ 📚';
    const executor = new Executor({ url: `${server.url}?key=1`, client: queriesByGet(inner) });
    const operation = schema.query(_ => _.book({ title }, Book), { name: 'One' });
    const result = await executor.execute(operation);

    expect(result.book).toBeInstanceOf(Book);
    expect(result.book.title).toBe(title);
    expect(methods(server)).toEqual(['GET']);
    expect(searchOf(server.received[0])).toEqual({
      key: '1',
      query: operation.document,
      variables: JSON.stringify({ title }),
      operationName: 'One',
    });
  });

  test('leave mutations and long URLs to POST', async () => {
    const server = await start(name);
    const executor = new Executor({ url: server.url, client: queriesByGet() });
    await executor.execute(add('a'));
    await executor.execute(rawQuery('mutation { add(title: "b") { title } }'));
    await executor.execute(book('é'.repeat(400)));
    await executor.execute(book('é'.repeat(400)), {
      client: queriesByGet(undefined, { maxUrlLength: 4000 }),
    });

    expect(methods(server)).toEqual(['POST', 'POST', 'POST', 'GET']);
  });

  test('carry hashes, and a text too long for a URL is registered by POST', async () => {
    const server = await start(name);
    const executor = new Executor({ url: server.url, client: persistedQueries(queriesByGet()) });
    const query = rawQuery(`{ pad(size: 1) } # ${'x'.repeat(3000)}`);
    await executor.execute(query);

    expect(await executor.execute(query)).toEqual({ pad: 'x' });
    expect(methods(server)).toEqual(['GET', 'POST', 'GET']);
    expect(Object.keys(searchOf(server.received[2]))).toEqual(['extensions']);
  });

  test.each([301, 302, 303, 307, 308])('follow a %i, without the credentials', async status => {
    const server = await start(name);
    const old = await serve(({ url }, response) =>
      response.writeHead(status, { location: `${server.url}${url.slice(1)}&to=new` }).end(),
    );
    const client = persistedQueries(queriesByGet());
    const executor = new Executor({ url: old.url, client, auth: bearer('secret') });

    expect((await executor.execute(book('Emma'))).book).toMatchObject({
      title: 'Emma',
      reader: null,
    });
    expect(server.received.map(request => Object.keys(searchOf(request)))).toEqual([
      ['to', 'variables', 'extensions'],
      ['to', 'query', 'variables', 'extensions'],
    ]);
  });
});

test('Apollo Server needs the Content-Type, or a preflight header in its place', async () => {
  const { url } = await start('Apollo Server');
  const run = (headers: object) =>
    new Executor({
      url,
      client: queriesByGet(undefined, { headers: { 'content-type': null, ...headers } }),
    }).execute(book('Emma'));

  await expect(run({})).rejects.toThrow('Cross-Site Request Forgery');
  expect((await run({ 'apollo-require-preflight': 'true' })).book.title).toBe('Emma');
});

test.each([405, 414, 431])('a GET that is refused with %i is sent by POST', async status => {
  const server = await start('Yoga', {
    before: ({ method }, response) => method === 'GET' && answer(response, status, ''),
  });
  const executor = new Executor({ url: server.url, client: queriesByGet() });

  expect((await executor.execute(book('Emma'))).book.title).toBe('Emma');
  expect(methods(server)).toEqual(['GET', 'POST']);
});

test('a redirect to a login page is not given the operation', async () => {
  const login = await serve((_, response) => response.end('<html>'));
  const api = await serve((_, response) => response.writeHead(302, { location: login.url }).end());
  const executor = new Executor({ url: api.url, client: queriesByGet() });

  await expect(executor.execute(book('Emma'))).rejects.toThrow('is an HTML page');
  expect(login.received.map(({ method, url }) => [method, url])).toEqual([['GET', '/']]);
});

test.each([
  ['quotes the URL', ({ url }, response) => answer(response, 404, { message: `No route ${url}` })],
  [
    'quotes the URL in GraphQL errors',
    ({ url }, response) => answer(response, 200, { errors: [{ message: `Bad ${url}` }] }),
  ],
  ['hangs up', (_, response) => response.destroy()],
  ['redirects for ever', ({ url }, response) => response.writeHead(302, { location: url }).end()],
])('no variable reaches the error when the server %s', async (_what, handle) => {
  const { url } = await serve(handle);
  const executor = new Executor({ url, client: queriesByGet(), retry: false });
  const error = await failureOf(executor.execute(book('hunter2 @home')));

  expect(inspect(error, { depth: 5 })).not.toMatch('hunter2');
});

test('a failed GET is retried', async () => {
  const server = await serve((_, response) => response.destroy());
  const options = { url: server.url, client: queriesByGet(), retry: { baseDelay: 0 } };

  await expect(new Executor(options).execute(book('Emma'))).rejects.toThrow(TransportError);
  expect(server.received.map(request => request.method)).toEqual(['GET', 'GET', 'GET']);
});
