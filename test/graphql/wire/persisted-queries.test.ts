import { createHash } from 'node:crypto';
import {
  ErrorResponse,
  Executor,
  HttpError,
  batching,
  fetchClient,
  queriesByGet,
  rawQuery,
} from 'snugql';
import { persistedQueries } from '../../../src/graphql/wire/persisted-queries';
import { failureOf } from '../../support/http-server';
import { Book, SERVERS, add, answer, bodyOf, book, schema, useLibraries } from './servers';
import type { Library } from './servers';

const start = useLibraries();

const shapes = ({ received }: Library) =>
  received
    .map(bodyOf)
    .map(({ query, extensions }) =>
      [extensions && 'hash', query && 'text'].filter(Boolean).join('+'),
    );

describe.each(SERVERS)('persisted queries on %s', name => {
  test('send the text after a miss, and only the hash from then on', async () => {
    const server = await start(name);
    const executor = new Executor({ url: server.url, client: persistedQueries() });
    const first = await executor.execute(book('Emma'));
    const second = await executor.execute(book('Dune'));

    expect(first.book).toBeInstanceOf(Book);
    expect(second.book).toMatchObject({ title: 'Dune', published: new Date('2020-01-02') });
    expect(shapes(server)).toEqual(['hash', 'hash+text', 'hash']);
    expect(bodyOf(server.received[2]).extensions.persistedQuery).toEqual({
      version: 1,
      sha256Hash: createHash('sha256').update(book('').document).digest('hex'),
    });
  });

  test('remember a server that has none, and only that server', async () => {
    const [without, able] = [await start(name, { persists: false }), await start(name)];
    const executor = new Executor({ client: persistedQueries() });
    for (const { url } of [without, without, able]) {
      expect((await executor.execute(book('Emma'), { url })).book.title).toBe('Emma');
    }

    expect(shapes(without)).toEqual(['hash', 'text', 'text']);
    expect(shapes(able)).toEqual(['hash', 'hash+text']);
  });

  test('stay on after an invalid query', async () => {
    const server = await start(name);
    const executor = new Executor({ url: server.url, client: persistedQueries() });

    await expect(executor.execute(rawQuery('{ nope }'))).rejects.toThrow('Cannot query field');
    await expect(executor.execute(rawQuery('{ nope }'))).rejects.toThrow(ErrorResponse);
    await executor.execute(book('Emma'));
    expect(shapes(server)).not.toContain('text');
  });

  test('leave mutations whole unless asked, and run each once', async () => {
    const server = await start(name);
    const executor = new Executor({ url: server.url });
    const client = persistedQueries(fetchClient(), { mutations: true });
    await executor.execute(add('a'), { client: persistedQueries() });
    await executor.execute(add('b'), { client });
    await executor.execute(add('c'), { client });

    expect(shapes(server)).toEqual(['text', 'hash', 'hash+text', 'hash']);
    expect(server.ran).toEqual(['a', 'b', 'c']);
  });

  test("do not take a resolver's error for a miss", async () => {
    const server = await start(name);
    const client = persistedQueries(undefined, { mutations: true });
    const run = () =>
      failureOf(
        new Executor({ url: server.url, client }).execute(schema.mutation(_ => _.relay(Book))),
      );
    await run();

    expect(await run()).toBeInstanceOf(ErrorResponse);
    expect(server.ran).toEqual(['relay', 'relay']);
  });

  test('are retried as any query is', async () => {
    const server = await start(name, {
      before: (_, response, count) => count === 2 && answer(response, 503, ''),
    });
    const options = { url: server.url, client: persistedQueries(), retry: { baseDelay: 0 } };

    expect((await new Executor(options).execute(book('Emma'))).book.title).toBe('Emma');
    expect(shapes(server)).toEqual(['hash', 'hash+text', 'hash', 'hash+text']);
  });
});

test('a mutation is not sent again after a refusal that names no miss', async () => {
  const server = await start('Yoga', { persists: false });
  const client = persistedQueries(undefined, { mutations: true });

  await expect(new Executor({ url: server.url, client }).execute(add('a'))).rejects.toThrow(
    'Must provide query string',
  );
  expect(shapes(server)).toEqual(['hash']);
});

test('a 401 is not taken for a server without persisted queries', async () => {
  const server = await start('Yoga', {
    before: (_, response, count) => count === 1 && answer(response, 401, {}),
  });
  const executor = new Executor({ url: server.url, client: persistedQueries() });

  await expect(executor.execute(book('Emma'))).rejects.toThrow(HttpError);
  await executor.execute(book('Emma'));
  expect(shapes(server)).toEqual(['hash', 'hash', 'hash+text']);
});

describe.each([
  ['an HTML page', '<html>Back soon</html>'],
  ['a long HTML page', `<html>${' '.repeat(70_000)}</html>`],
  ['an empty body', ''],
  ['a notice in JSON', '{"message":"Back soon"}'],
])('%s with status 200', (_what, page) => {
  const showing = (turn: number) => (_, response, count) =>
    count === turn && answer(response, 200, page);

  test('does not turn off the fallback', async () => {
    const server = await start('Yoga', { persists: false, before: showing(1) });
    const executor = new Executor({ url: server.url, client: persistedQueries() });

    await expect(executor.execute(book('Emma'))).rejects.toThrow(HttpError);
    expect((await executor.execute(book('Emma'))).book.title).toBe('Emma');
  });

  test('in answer to the text does not turn off hashes', async () => {
    const server = await start('Yoga', { persists: false, before: showing(2) });
    const executor = new Executor({ url: server.url, client: persistedQueries() });

    await expect(executor.execute(book('Emma'))).rejects.toThrow(HttpError);
    await executor.execute(book('Emma'));
    expect(shapes(server)).toEqual(['hash', 'text', 'hash', 'text']);
  });
});

test.each([
  ['once leaves hashes on', [1], ['hash', 'text', 'hash', 'hash+text', 'hash', 'hash']],
  ['three times ends them', [1, 3, 5], ['hash', 'text', 'hash', 'text', 'hash', 'text', 'text']],
])('a refusal that says nothing of the query %s', async (_what, turns, expected) => {
  const server = await start('Yoga', {
    before: (_, response, count) =>
      turns.includes(count) && answer(response, 200, { errors: [{ message: 'Not now' }] }),
  });
  const executor = new Executor({ url: server.url, client: persistedQueries() });
  for (let turn = 0; turn < 4; turn++) await executor.execute(book('Emma'));

  expect(shapes(server)).toEqual(expected);
});

test.each([
  ['a batch', batching, ['POST', 'POST']],
  ['a GET', queriesByGet, ['GET', 'GET', 'GET', 'GET']],
])('a maintenance page fails %s as what it is, and changes nothing', async (_, wrap, methods) => {
  let isDown = true;
  const server = await start('Yoga', {
    before: (_, response) => isDown && answer(response, 200, '<html>'),
  });
  const executor = new Executor({ url: server.url, client: wrap() });
  const both = () => ['Emma', 'Dune'].map(title => executor.execute(book(title)));

  for (const error of await Promise.all(both().map(result => failureOf(result)))) {
    expect(error.message).toContain('HTML page');
  }
  isDown = false;
  await Promise.all(both());
  expect(server.received.map(({ method }) => method)).toEqual(methods);
});

test('the text is not sent once the caller has left', async () => {
  const server = await start('Yoga');
  const controller = new AbortController();
  const inner = fetchClient();
  const send = jest.fn(async (request, options) => {
    const miss = await inner.send(request, options);
    controller.abort();
    await new Promise<void>(resolve => options.onAbort(resolve));
    return miss;
  });
  const client = persistedQueries({ send }, { mutations: true });
  const outer = jest.spyOn(client, 'send');
  await failureOf(
    new Executor({ url: server.url, client }).execute(add('a'), { signal: controller.signal }),
  );
  await failureOf(outer.mock.results[0].value);

  expect(send).toHaveBeenCalledTimes(1);
  expect(server.ran).toEqual([]);
});

test("a request's own extensions are kept", async () => {
  const server = await start('Yoga');
  const auth = request =>
    request.replace({ json: { ...JSON.parse(request.content), extensions: { trace: 1 } } });
  await new Executor({ url: server.url, auth, client: persistedQueries() }).execute(book('Emma'));

  expect(server.received.map(request => Object.keys(bodyOf(request).extensions))).toEqual([
    ['trace', 'persistedQuery'],
    ['trace', 'persistedQuery'],
  ]);
});
