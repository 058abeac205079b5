import { getEventListeners } from 'node:events';
import { Executor, LimitError, TimeoutError, bearer } from 'snugql';
import { sharedQueries } from '../../../src/graphql/wire/shared-queries';
import { failureOf } from '../../support/http-server';
import {
  Book,
  SERVERS,
  type Settings,
  add,
  answer,
  book,
  gate,
  pad,
  useLibraries,
} from './servers';

const start = useLibraries();

describe.each(SERVERS)('shared queries on %s', name => {
  async function setUp(settings?: Settings) {
    const server = await start(name, settings);
    const options = { url: server.url, client: sharedQueries(), retry: { baseDelay: 0 } };
    return { server, executor: new Executor(options) };
  }

  test('make one request, and separate instances', async () => {
    const { server, executor } = await setUp();
    const [one, other] = await Promise.all([1, 2].map(() => executor.execute(book('Emma'))));

    expect(server.received).toHaveLength(1);
    expect(other.book).toBeInstanceOf(Book);
    expect(other.book).toEqual(one.book);
    expect(other.book).not.toBe(one.book);
    expect(other.book.published).not.toBe(one.book.published);
  });

  test('keep nothing once the reply is in', async () => {
    const { server, executor } = await setUp();
    await executor.execute(book('Emma'));
    await executor.execute(book('Emma'));

    expect(server.received).toHaveLength(2);
  });

  test('do not cross variables, credentials, headers or URLs', async () => {
    const { server, executor } = await setUp();
    const results = await Promise.all([
      executor.execute(book('Emma'), { auth: bearer('a') }),
      executor.execute(book('Emma'), { auth: async request => bearer('b')(request) }),
      executor.execute(book('Emma'), { headers: { cookie: 'c' } }),
      executor.execute(book('Emma'), { url: `${server.url}?key=d` }),
      executor.execute(book('Emma')),
      executor.execute(book('Dune')),
    ]);

    expect(results.slice(0, 3).map(({ book }) => book.reader)).toEqual([
      'Bearer a',
      'Bearer b',
      null,
    ]);
    expect(server.received).toHaveLength(6);
  });

  test('never include mutations', async () => {
    const { server, executor } = await setUp();
    await Promise.all([executor.execute(add('a')), executor.execute(add('a'))]);

    expect(server.ran).toEqual(['a', 'a']);
  });

  test('do not answer a query made after a mutation with one made before it', async () => {
    const { before, reached, open } = gate();
    const { server, executor } = await setUp({ before: (_, __, count) => count === 1 && before() });
    const early = executor.execute(book('Emma'));
    await reached;
    await executor.execute(add('a'));
    await executor.execute(book('Emma'));
    open();
    await early;

    expect(server.received).toHaveLength(3);
  });

  test('go on when the first callers abort or time out', async () => {
    const { before, reached, open } = gate();
    const { server, executor } = await setUp({ before });
    const controller = new AbortController();
    const { signal } = new AbortController();
    const late = failureOf(executor.execute(book('Emma'), { timeout: 1 }));
    const aborted = failureOf(executor.execute(book('Emma'), { signal: controller.signal }));
    const patient = executor.execute(book('Emma'), { signal });
    await reached;
    controller.abort();

    expect(await late).toBeInstanceOf(TimeoutError);
    expect(await aborted).toBe(controller.signal.reason);
    open();
    expect((await patient).book.title).toBe('Emma');
    expect(server.received).toHaveLength(1);
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('are cancelled when the last caller leaves, and the next starts afresh', async () => {
    const { before, reached } = gate();
    const { server, executor } = await setUp({ before: (_, __, count) => count === 1 && before() });
    const controller = new AbortController();
    const { signal } = controller;
    const left = [1, 2].map(() => failureOf(executor.execute(book('Emma'), { signal })));
    await reached;
    controller.abort();
    await Promise.all(left);

    expect((await executor.execute(book('Emma'), { retry: false })).book.title).toBe('Emma');
    await expect(server.received[0].closed).resolves.toBeUndefined();
  });

  test("respect each caller's size limit", async () => {
    const { executor } = await setUp();
    const [error, result] = await Promise.all([
      failureOf(executor.execute(pad(500), { maxResponseBytes: 100 })),
      executor.execute(pad(500)),
    ]);

    expect(error).toBeInstanceOf(LimitError);
    expect(result.pad).toHaveLength(500);
  });

  test('share a retry too', async () => {
    const { server, executor } = await setUp({
      before: (_, response, count) => count === 1 && answer(response, 503, ''),
    });
    const results = await Promise.all([1, 2].map(() => executor.execute(book('Emma'))));

    expect(results.map(result => result.book.title)).toEqual(['Emma', 'Emma']);
    expect(server.received).toHaveLength(2);
  });
});
