import { getEventListeners, once } from 'node:events';
import { inspect } from 'node:util';
import {
  ErrorResponse,
  Executor,
  LimitError,
  TransportError,
  UsageError,
  bearer,
  execute,
  executeSync,
  metadataOf,
} from 'snugql';
import { syncClient } from 'snugql/node';
import { WebSocket as UndiciWebSocket } from 'undici';
import { rawQuery } from '../../../src/graphql/makers/raw-query';
import { subscribe } from '../../../src/graphql/live/subscribe';
import type { SubscriptionOptions } from '../../../src/graphql/live/subscription';
import { failureOf } from '../../support/http-server';
import { AT, CLIENTS, Review, all, bus, schema, untilFailure } from './api';
import { type LiveServer, useLiveServers } from './servers';

const servers = useLiveServers();

type Setup = [string, () => Promise<LiveServer>, SubscriptionOptions<'none'>, object?];
const setups: Setup[] = [
  ...CLIENTS.flatMap(([name, client]): Setup[] => [
    [`graphql-yoga on ${name}`, () => servers.yoga(), {}, client],
    [`graphql-sse on ${name}`, () => servers.graphqlSse(), {}, client],
  ]),
  ['graphql-ws on ws', () => servers.graphqlWs(), { transport: 'ws' }],
  ["graphql-ws on undici's WebSocket", () => servers.graphqlWs(), { webSocket: UndiciWebSocket }],
];

describe.each(setups)('%s', (_name, start, options, client = undefined) => {
  let server: LiveServer;
  let executor: Executor;
  beforeEach(async () => {
    server = await start();
    executor = new Executor({ url: server.url, client, retry: { baseDelay: 1 } });
  });
  const news = schema.subscription(_ => _.news, options);

  test('loads each event into classes, and does not reconnect after the last', async () => {
    const reviews = schema.subscription(_ => _.reviews({ count: 2, text: '👍' }, Review), options);

    const events = await all(executor.execute(reviews));

    expect(events.map(event => event.reviews.text)).toEqual(['👍 0', '👍 1']);
    expect(events[0].reviews).toBeInstanceOf(Review);
    expect(events[0].reviews.at).toEqual(new Date(AT));
    expect(metadataOf(events[1]).response.text()).toContain('👍 1');
    expect(server.requests).toHaveLength(1);
  });

  test('throws an error in an event', async () => {
    const broken = schema.subscription(_ => _.reviews({ count: 2 }, _ => _.text.broken), options);

    const [events, error] = await untilFailure(executor.execute(broken));

    expect(events).toEqual([]);
    expect(error).toBeInstanceOf(ErrorResponse);
    expect(error.message).toBe('No stars (at reviews.broken)');
    expect(server.requests).toHaveLength(1);
  });

  test("goes on past errors with errorPolicy 'all'", async () => {
    const broken = schema.subscription(_ => _.reviews({ count: 2 }, _ => _.text.broken), {
      ...options,
      errorPolicy: 'all',
    });

    const events = await all(executor.execute(broken));

    expect(events.map(({ data, errors }) => [data!.reviews.text, errors[0].message])).toEqual([
      ['Good 0', 'No stars'],
      ['Good 1', 'No stars'],
    ]);
  });

  test('reports a refusal without the values that were sent', async () => {
    const refused = schema.subscription(_ => _.refused({ token: 'hunter2' }), options);

    const [, error] = await untilFailure(executor.execute(refused));

    expect(error).toBeInstanceOf(ErrorResponse);
    expect(error.message).toContain('*** may not listen');
    expect(inspect(error)).not.toContain('hunter2');
  });

  test('reports a document that the server finds invalid', async () => {
    const invalid = subscribe(rawQuery('subscription { nope }'), options);

    const [, error] = await untilFailure(executor.execute(invalid));

    expect(error).toBeInstanceOf(ErrorResponse);
    expect(error.message).toContain('Cannot query field "nope"');
  });

  test('releases the connection on break', async () => {
    const left = once(bus, 'left');
    const seen: unknown[] = [];

    for await (const event of executor.execute(news)) {
      seen.push(event.news);
      break;
    }

    await left;
    expect(seen).toEqual(['hello']);
  });

  test('releases the connection on return() while a read waits', async () => {
    const left = once(bus, 'left');
    const events = executor.execute(news);
    await events.next();
    const waiting = events.next();

    await events.return();

    expect(await waiting).toEqual({ done: true, value: undefined });
    await left;
  });

  test('releases the connection on abort, even with no read waiting', async () => {
    const left = once(bus, 'left');
    const controller = new AbortController();
    const events = executor.execute(news, { signal: controller.signal });
    await events.next();

    controller.abort(new Error('Enough'));

    await left;
    expect(await failureOf(events.next())).toBe(controller.signal.reason);
    expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  });

  test('reconnects with fresh credentials, and tells the retry hook', async () => {
    let tokens = 0;
    const retry = jest.fn();
    const events = executor.execute(news, {
      auth: request => bearer(`token-${++tokens}`)(request),
      headers: { 'x-app': 'test' },
      hooks: { retry },
    });
    await events.next();
    const dropped = once(bus, 'left');
    server.drop();
    await dropped;

    expect((await events.next()).value).toEqual({ news: 'hello' });

    expect(server.requests.map(({ headers }) => [headers.authorization, headers['x-app']])).toEqual(
      [
        ['Bearer token-1', 'test'],
        ['Bearer token-2', 'test'],
      ],
    );
    expect(retry.mock.calls.map(([, attempt]) => attempt)).toEqual([2]);
    await Promise.all([once(bus, 'left'), events.return()]);
  });

  test("fails on a lost connection when the executor's retry is off", async () => {
    const left = once(bus, 'left');
    const events = executor.execute(news, { retry: false });
    await events.next();

    server.drop();

    expect(await failureOf(events.next())).toBeInstanceOf(TransportError);
    await left;
  });

  test('keeps credentials and headers from another origin', async () => {
    const other = await start();
    const elsewhere = schema.subscription(_ => _.reviews({ count: 1 }, Review), {
      ...options,
      url: other.url,
    });

    await all(executor.execute(elsewhere, { auth: bearer('secret'), headers: { 'x-key': 'k' } }));

    expect(other.requests[0].headers).not.toHaveProperty('authorization');
    expect(other.requests[0].headers).not.toHaveProperty('x-key');
  });

  test('refuses an event of more than maxEventBytes', async () => {
    const large = schema.subscription(_ => _.reviews({ count: 1, text: 'é'.repeat(600) }, Review), {
      ...options,
      maxEventBytes: 1000,
    });

    const [, error] = await untilFailure(executor.execute(large));

    expect(error).toBeInstanceOf(LimitError);
    expect(error.message).toContain('maxEventBytes (1000)');
    expect(server.requests).toHaveLength(1);
  });
});

test('a written subscription runs as it is, with or without a schema', async () => {
  const { url } = await servers.yoga();
  const text = 'subscription ($n: Int!) { reviews(count: $n) { at } }';

  const loaded = await all(execute(schema.operation(text, { n: 1 }), { url }) as any);
  const plain = await all(execute(rawQuery(text, { n: 1 }), { url }) as any);

  expect(loaded).toEqual([{ reviews: { at: new Date(AT) } }]);
  expect(plain).toEqual([{ reviews: { at: AT } }]);
});

test('an event with @defer in it comes once, whole', async () => {
  const { url } = await servers.yoga();
  const published = schema.subscription(_ =>
    _.published(_ => _.title.$defer(_ => _.author(_ => _.name))),
  );

  const events = await all(execute(published, { url }));

  const event = { published: { title: 'Émile', author: { name: 'Rousseau' } } };
  expect(events).toEqual([event, event]);
});

test('nothing is sent before the first read, or under a signal that has aborted', async () => {
  const { url, requests } = await servers.yoga();
  const news = schema.subscription(_ => _.news);
  const signal = AbortSignal.abort();

  await execute(news, { url }).return();

  expect(await failureOf(execute(news, { url, signal }).next())).toBe(signal.reason);
  expect(requests).toEqual([]);
});

test('yield* and executeSync say that a subscription needs for await', async () => {
  const news = schema.subscription(_ => _.news);
  const url = 'http://127.0.0.1/';
  function* outer() {
    return yield* news;
  }

  await expect(execute(outer(), { url })).rejects.toThrow(/Use for await/);
  expect(() => executeSync(news, { url, client: syncClient() })).toThrow(UsageError);
});

test.each([{ transport: 'pigeon' }, { maxEventBytes: NaN }, { idleTimeout: -1 }])(
  'the option %j is refused',
  async options => {
    const events = execute(schema.subscription(_ => _.news, options as object));

    expect(await failureOf(events.next())).toBeInstanceOf(UsageError);
  },
);

test('subscribe refuses a query', () => {
  expect(() => subscribe(rawQuery('{ book { title } }'))).toThrow(UsageError);
});

test.each([
  ['subscription { a }', undefined, 'subscription'],
  ['# query\nsubscription S($a: In = { b: 1 }) @live { mutation }', undefined, 'subscription'],
  ['fragment F on T { a { b } } subscription { ...F }', undefined, 'subscription'],
  ['query Q { a } subscription S { a }', 'S', 'subscription'],
  ['subscription S { a } query Q { a }', 'Q', 'query'],
  ['{ subscription { id } }', undefined, 'query'],
  ['query subscription { a(b: "} subscription {") }', undefined, 'query'],
  ['""" subscription """ mutation { a }', undefined, 'mutation'],
])('rawQuery takes %j (%s) for a %s', (document, name, kind) => {
  expect(rawQuery(document, {}, { name }).kind).toBe(kind);
});
