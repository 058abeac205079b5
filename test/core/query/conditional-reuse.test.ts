import axios from 'axios';
import {
  GET,
  type HttpClient,
  HttpResponse,
  PUT,
  axiosClient,
  conditional,
  execute,
  fetchClient,
  relay,
} from 'snugql/http';
import { undiciClient } from 'snugql/node';
import { scriptedClient } from 'snugql/testing';
import { Agent } from 'undici';
import { responseTo, useServers } from '../../support/http-server';

const serve = useServers();
const DATED = { 'last-modified': 'Sun, 06 Nov 1994 08:49:37 GMT' };

/** Tells each user their name, and answers 304 to any condition. */
async function serveUsers(headers: object, on304 = {}) {
  const statuses: number[] = [];
  const { url } = await serve((request, res) => {
    const asks = request.headers['if-modified-since'] ?? request.headers['if-none-match'];
    statuses.push(asks ? 304 : 200);
    res.writeHead(asks ? 304 : 200, { ...headers, ...(asks && on304) });
    res.end(request.headers.authorization ?? 'anyone');
  });
  const cached = relay(conditional());
  const send = async (client?: object, request = GET('/')) =>
    (await execute(cached(responseTo(request)), { url, client })).text();
  return { send, statuses };
}

type Signing = (user: () => string) => object;

const intercepted =
  (adapter: string): Signing =>
  user => {
    const instance = axios.create({ adapter });
    instance.interceptors.request.use(config => (config.headers.setAuthorization(user()), config));
    return instance;
  };

const signers: [string, Signing][] = [
  ['an axios interceptor', intercepted('http')],
  ['an axios interceptor on fetch', intercepted('fetch')],
  [
    'a fetch function',
    user => (url, init) =>
      fetch(url, { ...init, headers: { ...init.headers, authorization: user() } }),
  ],
  [
    'a dispatcher',
    user =>
      undiciClient(
        new Agent().compose(
          next => (options, handler) =>
            next({ ...options, headers: { ...options.headers, authorization: user() } }, handler),
        ),
      ),
  ],
  [
    'a wrapper',
    (user): HttpClient => ({
      send: (request, options) =>
        fetchClient().send(request.withHeaders({ authorization: user() }), options),
    }),
  ],
];

describe.each([
  ['a date and Vary', { ...DATED, vary: 'Authorization' }],
  ['a date alone', DATED],
  ['one tag for all', { etag: '"1"' }],
])('with %s, nobody gets the body of another', (_, headers) => {
  test('axios instance', async () => {
    const { send, statuses } = await serveUsers(headers);
    const [ann, bob] = ['ann', 'bob'].map(name =>
      axios.create({ headers: { Authorization: name } }),
    );
    expect([await send(ann), await send(bob), await send(bob)]).toEqual(['ann', 'bob', 'bob']);
    expect(statuses).toEqual([200, 304, 200, 304]);
  });

  test.each(signers)('user of %s', async (_, signing) => {
    const { send } = await serveUsers(headers);
    let user = 'ann';
    const client = signing(() => user);
    await send(client);
    user = 'bob';
    expect([await send(client), await send()]).toEqual(['bob', 'anyone']);
  });
});

test.each([DATED, { etag: '"1"', vary: 'Cookie' }, { etag: '"1"', 'cache-control': 'private' }])(
  'a hand-made client is not asked about %j',
  async headers => {
    const { send } = await serveUsers({});
    const asked: string[] = [];
    const client: HttpClient = {
      async send(request) {
        asked.push(...request.headers.toJSON());
        return new HttpResponse(200, '', headers);
      },
    };
    await send(client);
    await send(client);
    expect(asked).toEqual([]);
  },
);

test.each([
  ['axiosClient()', axiosClient()],
  ['an axios instance on fetch', axios.create({ adapter: 'fetch' })],
  ['fetch', fetch],
  ['undiciClient()', undiciClient()],
  ['undiciClient(agent)', undiciClient(new Agent())],
])('%s reuses a private response for its one user', async (_, client) => {
  const headers = { ...DATED, vary: 'Accept, Authorization, Cookie', 'cache-control': 'private' };
  const { send, statuses } = await serveUsers(headers);
  const request = GET('/', { headers: { authorization: 'ann' } });
  expect([await send(client, request), await send(client, request)]).toEqual(['ann', 'ann']);
  expect(statuses).toEqual([200, 304]);
});

test.each([
  ['Vary: * is not stored', { ...DATED, vary: 'Accept, *' }, {}, [200, 200, 200]],
  [
    'a 304 for another tag is not used',
    { etag: '"1"' },
    { etag: '"2"' },
    [200, 304, 200, 304, 200],
  ],
  ['a 304 may strengthen a tag', { etag: 'W/"1"' }, { etag: '"1"' }, [200, 304, 304]],
  ['a 304 may forbid storing', DATED, { 'cache-control': 'no-store' }, [200, 304, 200]],
])('%s', async (_, headers, on304, expected) => {
  const { send, statuses } = await serveUsers(headers, on304);
  for (let count = 0; count < 3; count++) expect(await send()).toBe('anyone');
  expect(statuses).toEqual(expected);
});

test('a scripted 304 gives the scripted body', async () => {
  const { send } = await serveUsers({});
  const client = scriptedClient(new HttpResponse(200, 'a', DATED), new HttpResponse(304));
  expect([await send(client), await send(client)]).toEqual(['a', 'a']);
});

test('nothing is kept after a write, or for a request that says no-store', async () => {
  const { send, statuses } = await serveUsers(DATED);
  const unstored = GET('/', { headers: { 'cache-control': 'no-store' } });
  for (const request of [GET('/'), PUT('/'), unstored, GET('/')]) await send(undefined, request);
  expect(statuses).toEqual([200, 200, 200, 200]);
});
