import { once } from 'node:events';
import { inspect } from 'node:util';
import {
  ErrorResponse,
  HttpError,
  LimitError,
  TimeoutError,
  TransportError,
  UsageError,
  bearer,
  execute,
  refreshingAuth,
} from 'snugql';
import { rawQuery } from '../../../src/graphql/makers/raw-query';
import { subscribe } from '../../../src/graphql/live/subscribe';
import { Review, all, schema, untilFailure } from './api';
import { useLiveServers } from './servers';

const servers = useLiveServers();

const WS = { transport: 'ws', reconnect: { limit: 2, baseDelay: 1 } } as const;
const news = (options = {}) => schema.subscription(_ => _.news, { ...WS, ...options });
const one = (options = {}) =>
  schema.subscription(_ => _.reviews({ count: 1 }, Review), { ...WS, ...options });
const next = (text: string) => `{"id":"1","type":"next","payload":{"data":{"news":"${text}"}}}`;
const COMPLETE = '{"id":"1","type":"complete"}';

describe('connection params', () => {
  async function paramsOf(options: (url: string) => object, home?: string) {
    const seen: unknown[] = [];
    const { url } = await servers.graphqlWs({
      onConnect: ({ connectionParams }) => void seen.push(connectionParams),
    });
    const settings = { url: home ?? url, auth: bearer('t0ken'), headers: { 'X-App': 'test' } };
    await all(execute(one(options(url)), settings));
    return seen;
  }

  test("are the executor's headers and credentials, with those given", async () => {
    expect(await paramsOf(() => ({ connectionParams: { room: 7 } }))).toEqual([
      { authorization: 'Bearer t0ken', 'x-app': 'test', room: 7 },
    ]);
  });

  test('can be shaped by a function', async () => {
    const connectionParams = async headers => ({ headers });

    expect(await paramsOf(() => ({ connectionParams }))).toEqual([
      { headers: { authorization: 'Bearer t0ken', 'x-app': 'test' } },
    ]);
  });

  test("have credentials for a ws: URL of the executor's origin, and no other", async () => {
    const options = (url: string) => ({ transport: undefined, url: url.replace('http', 'ws') });

    expect(await paramsOf(options)).toEqual([{ authorization: 'Bearer t0ken', 'x-app': 'test' }]);
    expect(await paramsOf(options, (await servers.listen()).url)).toEqual([{}]);
  });
});

describe('refreshingAuth', () => {
  const auth = () => refreshingAuth(async () => 'new', { token: 'old' });
  const tokens = ({ requests }) => requests.map(({ headers }) => headers.authorization);

  test('renews a token that the upgrade refuses', async () => {
    const verifyClient = ({ req }) => req.headers.authorization === 'Bearer new';
    const server = await servers.graphqlWs({}, { verifyClient });

    expect(await all(execute(one(), { url: server.url, auth: auth() }))).toHaveLength(1);
    expect(tokens(server)).toEqual(['Bearer old', 'Bearer new']);
  });

  test('renews a token that onConnect refuses, but only once', async () => {
    const server = await servers.graphqlWs({ onConnect: () => false });

    const [, error] = await untilFailure(execute(one(), { url: server.url, auth: auth() }));

    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toContain('closed with code 4403 (Forbidden)');
    expect(tokens(server)).toEqual(['Bearer old', 'Bearer new']);
  });

  test('renews a token that runs out on the way', async () => {
    const server = await servers.scriptedWs((socket, count) => {
      socket.send(next(`${count}`));
      if (count === 1) socket.close(4403, 'Expired');
      else socket.send(COMPLETE);
    });

    expect(await all(execute(news(), { url: server.url, auth: auth() }))).toHaveLength(2);
    expect(tokens(server)).toEqual(['Bearer old', 'Bearer new']);
  });
});

test.each([
  [401, 'Unauthorized', HttpError, 1],
  [200, '<html>Sign in</html>', HttpError, 1],
  [400, '{"errors":[{"message":"No sockets"}]}', ErrorResponse, 1],
  [503, 'Busy', HttpError, 3],
])('an upgrade answered %i keeps its status and body', async (status, body, Class, tries) => {
  const { url, requests } = await servers.listen((_, res) => res.writeHead(status).end(body));

  const [, error] = await untilFailure(execute(news(), { url }));

  expect(error).toBeInstanceOf(Class);
  expect([error.response.status, error.response.text()]).toEqual([status, body]);
  expect(requests).toHaveLength(tries);
});

test.each([
  [1000, TransportError, 3],
  [1012, TransportError, 3],
  [4400, HttpError, 1],
  [4500, HttpError, 1],
])('a close with code %i ends after a bounded number of tries', async (code, Class, tries) => {
  const { url, requests } = await servers.scriptedWs(socket => socket.close(code));

  const [, error] = await untilFailure(execute(news(), { url }));

  expect(error).toBeInstanceOf(Class);
  expect(error.message).toContain(String(code));
  expect(requests).toHaveLength(tries);
});

test('a "complete" with a close right behind it is not a lost connection', async () => {
  const { url, requests } = await servers.scriptedWs(socket => {
    socket.send(next('last'));
    socket.send(COMPLETE);
    socket.close(1001);
  });

  expect(await all(execute(news(), { url }))).toEqual([{ news: 'last' }]);
  expect(requests).toHaveLength(1);
});

test('an error shows no credential, connection param or query parameter', async () => {
  const { url } = await servers.scriptedWs(socket =>
    socket.close(4403, 'Bad header-secret, param-secret, url-secret'),
  );
  const subscription = news({ connectionParams: { key: 'Token param-secret' } });

  const [, error] = await untilFailure(
    execute(subscription, { url: `${url}?key=url-secret`, auth: bearer('header-secret') }),
  );

  expect(error.message).toContain('Bad ***, ***, ***');
  expect(inspect(error, { depth: null }) + JSON.stringify(error)).not.toContain('-secret');
});

test.each(['hello', '{"type":"data"}', Buffer.from([1, 2])])(
  'the message %j is a typed error, and final',
  async message => {
    const { url, requests } = await servers.scriptedWs(socket => socket.send(message));

    const [, error] = await untilFailure(execute(news(), { url }));

    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toContain('not graphql-ws');
    expect(requests).toHaveLength(1);
  },
);

test.each([
  ['maxBufferedEvents', { maxBufferedEvents: 3 }, {}],
  ['maxResponseBytes', {}, { maxResponseBytes: next('0').length * 2 }],
])('a slow reader gets what fits %s, then a LimitError', async (limit, options, settings) => {
  const { url, wss } = await servers.scriptedWs(socket => socket.send(next('first')));
  const events = execute(news(options), { url, ...settings });
  await events.next();
  const [socket] = wss.clients;

  for (let index = 0; index < 10; index++) socket.send(next(`${index}`));
  await once(socket, 'close');

  const [rest, error] = await untilFailure(events);
  expect(rest.map(event => event.news)).toEqual(['0', '1', '2']);
  expect(error).toBeInstanceOf(LimitError);
  expect(error.message).toContain(limit);
});

test('big integers keep every digit, both ways', async () => {
  let sent = '';
  const { url } = await servers.scriptedWs((socket, _count, subscribe) => {
    sent = subscribe;
    socket.send('{"id":"1","type":"next","payload":{"data":{"sold":9007199254740995}}}');
    socket.send(COMPLETE);
  });
  const text = 'subscription ($n: BigInt) { sold(above: $n) }';

  await all(execute(subscribe(rawQuery(text, { n: 9007199254740993n }), WS), { url }));
  expect(sent).toContain('"n":9007199254740993');

  const sold = schema.subscription(_ => _.sold, WS);
  expect(await all(execute(sold, { url }))).toEqual([{ sold: 9007199254740995n }]);
});

test('a server that never acknowledges is a TimeoutError', async () => {
  const { url } = await servers.graphqlWs({ onConnect: () => new Promise(() => {}) });

  const [, error] = await untilFailure(execute(news(), { url, timeout: 100 }));

  expect(error).toBeInstanceOf(TimeoutError);
});

test('a socket that answers no ping is replaced after idleTimeout', async () => {
  const { url } = await servers.scriptedWs((socket, count) => {
    if (count > 1) [next('back'), COMPLETE].forEach(message => socket.send(message));
  });

  expect(await all(execute(news({ idleTimeout: 300 }), { url }))).toEqual([{ news: 'back' }]);
});

test('return() releases a socket whose upgrade has not been answered', async () => {
  const { url, http } = await servers.listen(() => {});
  const events = execute(news(), { url, timeout: 0 });
  const waiting = events.next();
  const [, response] = await once(http, 'request');

  await Promise.all([once(response, 'close'), events.return()]);

  expect((await waiting).done).toBe(true);
});

test('a file is refused', async () => {
  const upload = subscribe(rawQuery('subscription ($f: Upload) { a }', { f: new Blob([]) }), WS);

  const [, error] = await untilFailure(execute(upload, { url: (await servers.listen()).url }));

  expect(error).toBeInstanceOf(UsageError);
});
