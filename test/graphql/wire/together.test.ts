import { join } from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { Executor, GET, type HttpClient, HttpResponse, POST, UsageError, rawQuery } from 'snugql';
import { syncClient } from 'snugql/node';
import { batching } from '../../../src/graphql/wire/batching';
import { readMembers, splitJson } from '../../../src/graphql/wire/json-parts';
import { persistedQueries } from '../../../src/graphql/wire/persisted-queries';
import { queriesByGet } from '../../../src/graphql/wire/queries-by-get';
import { sharedQueries } from '../../../src/graphql/wire/shared-queries';
import { responseTo, useServers } from '../../support/http-server';
import { useThreadServers } from '../../support/thread-server';
import { Book, SERVERS, add, answer, book, pad, schema, searchOf, useLibraries } from './servers';

const start = useLibraries();
const serve = useServers();
const serveInThread = useThreadServers();

const all = (client?: HttpClient) =>
  sharedQueries(persistedQueries(batching(queriesByGet(client))));

describe.each(SERVERS)('on %s', name => {
  test.each([
    ['sharing outermost', () => all()],
    ['sharing innermost', () => persistedQueries(queriesByGet(batching(sharedQueries())))],
    ['sharing between', () => persistedQueries(sharedQueries(batching(queriesByGet())))],
  ])('the four wrappers work with %s', async (_order, make) => {
    const server = await start(name);
    const executor = new Executor({ url: server.url, client: make() });
    for (const title of ['cold', 'warm']) {
      const [one, same, padded, added] = await Promise.all([
        executor.execute(book(title)),
        executor.execute(book(title)),
        executor.execute(pad(2)),
        executor.execute(add(title)),
      ]);

      expect([one.book, same.book, added.add]).toEqual(Array(3).fill(expect.any(Book)));
      expect([one.book.title, same.book.title, padded.pad]).toEqual([title, title, 'xx']);
    }
    expect(server.ran).toEqual(['cold', 'warm']);
  });
});

test('big integers keep their digits, out and back, in a batch and in a URL', async () => {
  // Yoga and Apollo Server round them, so this server repeats the digits as text.
  const server = await serve(({ method, url, body }, response) => {
    const sent = (method === 'GET' ? decodeURIComponent(url) : String(body)).match(
      /(?<="value":)\d+/g,
    )!;
    const results = sent.map(digits => `{"data":{"big":${digits}}}`).join(' ,\n');
    answer(response, 200, method === 'GET' ? results : `[ ${results} ]`);
  });
  const executor = new Executor({ url: server.url, client: all() });
  const echo = async (value: bigint) =>
    (await executor.execute(schema.query(_ => _.big({ value })))).big;
  const values = [2n ** 64n + 1n, 2n ** 53n + 1n];

  expect(await Promise.all(values.map(echo))).toEqual(values);
  expect(await echo(values[0])).toBe(values[0]);
  expect(server.received.map(request => request.method)).toEqual(['POST', 'GET']);
});

test('JSON is taken apart wherever its strings, spaces and brackets fall', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.jsonValue()), fc.nat(2), (record, indent) => {
      const compact = (text: string) => JSON.stringify(JSON.parse(text));
      const values = Object.values(record);
      const texts = values.map(value => JSON.stringify(value));
      const members = readMembers(JSON.stringify(record, null, indent));

      expect(splitJson(JSON.stringify(values, null, indent)).map(compact)).toEqual(texts);
      expect([...members.keys()]).toEqual(Object.keys(record));
      expect([...members.values()].map(compact)).toEqual(texts);
    }),
  );
});

test('a blocking query is hashed and sent by GET', async () => {
  const server = await serveInThread(({ url }, response) =>
    response.end(
      url.includes('query=')
        ? '{"data":{"pad":"x"}}'
        : '{"errors":[{"message":"PersistedQueryNotFound"}]}',
    ),
  );
  const executor = new Executor({ url: server.url, client: all(syncClient()) });

  expect(executor.executeSync(pad(1)).pad).toBe('x');
  expect(server.received.map(request => Object.keys(searchOf(request)))).toEqual([
    ['variables', 'extensions'],
    ['query', 'variables', 'extensions'],
  ]);
});

test.each([
  ['a REST read', GET('/users')],
  ['a REST write', POST('/users', { json: { query: '{ a }' } })],
  ['an upload', rawQuery('query ($f: Upload) { a(f: $f) }', { f: new Blob([]) }).request],
  ['a subscription', book('a').request.withHints({ graphql: { kind: 'subscription' } })],
  ['a deferred query', book('a').request.withHeaders({ accept: 'multipart/mixed' })],
])('%s passes through untouched, twice', async (_what, request) => {
  const send = jest.fn(async (_request: unknown) => new HttpResponse(204));
  const signed: unknown[] = [];
  const executor = new Executor({
    url: 'http://127.0.0.1/',
    client: all({ send }),
    hooks: { request: one => signed.push(one) },
  });
  await Promise.all([1, 2].map(() => executor.execute(responseTo(request))));

  expect(send.mock.calls.map(([sent]) => signed.indexOf(sent))).toEqual([0, 1]);
});

test('a wrapper streams and blocks exactly if its client does', async () => {
  const send = async () => new HttpResponse(204);
  const inner = {
    send,
    async stream() {
      return this as never;
    },
  };

  expect(Object.keys(all({ send }))).toEqual(['send']);
  expect(await all(inner).stream!(book('a').request, undefined as never)).toBe(inner);
});

test.each([
  [() => batching(persistedQueries()), 'persistedQueries(batching(client))'],
  [() => queriesByGet(sharedQueries(persistedQueries())), 'persistedQueries(queriesByGet(client))'],
  [() => batching({ maxSize: 5 }), 'Unknown kind of client'],
  [() => batching(undefined, { maxSize: 0 }), 'maxSize'],
  [() => batching(undefined, { maxSize: 1.5 }), 'maxSize'],
  [() => batching(undefined, { delay: Infinity }), 'delay'],
  [() => queriesByGet(undefined, { maxUrlLength: NaN }), 'maxUrlLength'],
])('%s is refused', (make, words) => {
  expect(make).toThrow(UsageError);
  expect(make).toThrow(words);
});

describe('a bundle', () => {
  const WRAPPERS = {
    batching: ['batching', 'a batch of'],
    persistedQueries: ['persisted-queries', 'sha256Hash'],
    queriesByGet: ['queries-by-get', 'maxUrlLength'],
    sharedQueries: ['shared-queries', 'closeFlightsAfter'],
  };

  test.each(['fetchClient', ...Object.keys(WRAPPERS)])(
    'that uses %s holds no other wrapper',
    used => {
      const imports = Object.entries(WRAPPERS).map(
        ([name, [file]]) => `import { ${name} } from './graphql/wire/${file}';`,
      );
      const contents = `${imports.join('')}
      import { Executor, fetchClient, rawQuery } from './index';
      new Executor({ client: ${used}() }).execute(rawQuery('{ a }'));`;
      const [{ text }] = buildSync({
        stdin: { contents, resolveDir: join(__dirname, '../../../src') },
        bundle: true,
        packages: 'external',
        platform: 'node',
        format: 'esm',
        write: false,
      }).outputFiles;
      const present = Object.keys(WRAPPERS).filter(name => text.includes(WRAPPERS[name][1]));

      expect(present).toEqual(used in WRAPPERS ? [used] : []);
    },
  );
});
