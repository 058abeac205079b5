import {
  GET,
  HttpResponse,
  POST,
  UsageError,
  bearer,
  conditional,
  execute,
  relay,
} from 'snugql/http';
import { sendReturn } from 'snugql/testing';
import { responseTo, useServers } from '../../support/http-server';

const serve = useServers();
const DATE = 'Sun, 06 Nov 1994 08:49:37 GMT';

describe('conditional', () => {
  it.each([
    ['etag', 'if-none-match', 'W/"1"'],
    ['last-modified', 'if-modified-since', DATE],
  ])('sends %s back, and turns a 304 into the stored response', async (name, condition, value) => {
    const { url, received } = await serve((request, res, count) =>
      request.headers[condition] === value
        ? res.writeHead(304, { 'x-count': count, 'content-length': 0 }).end()
        : res.writeHead(200, { [name]: value, 'x-count': count, 'content-length': 4 }).end('body'),
    );
    const query = relay(conditional())(responseTo(GET(url)));
    await execute(query);
    await execute(query);
    const response = await execute(query);
    expect([response.status, response.text()]).toEqual([200, 'body']);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'x-count': '3',
      'content-length': '4',
    });
    expect(received.map(request => request.headers[condition])).toEqual([undefined, value, value]);
  });

  it('stores what has changed, and works bare', async () => {
    const { url, received } = await serve((_, res, count) =>
      res.setHeader('etag', `"${count}"`).end(),
    );
    const query = relay(conditional)(responseTo(GET(url)));
    for (let run = 0; run < 3; run++) await execute(query);
    expect(received.map(({ headers }) => headers['if-none-match'])).toEqual([
      undefined,
      '"1"',
      '"2"',
    ]);
  });

  it("never gives one user another's response", async () => {
    const { url } = await serve(({ headers }, res) =>
      res
        .writeHead(headers['if-modified-since'] ? 304 : 200, { 'last-modified': DATE })
        .end(headers.authorization),
    );
    const query = relay(conditional())(responseTo(GET('/user')));
    await execute(query, { url, auth: bearer('ann') });
    expect((await execute(query, { url, auth: bearer('bob') })).text()).toBe('Bearer bob');
  });

  it.each([
    ['a POST', POST('/'), 200, {}],
    [
      "a request with the caller's own condition",
      GET('/', { headers: { 'if-none-match': '"0"' } }),
      200,
      {},
    ],
    ['a no-store response', GET('/'), 200, { 'cache-control': 'private, no-store' }],
    ['an error', GET('/'), 404, {}],
  ])('does not store %s', (_, request, status, headers) => {
    const cache = new Map<string, HttpResponse>();
    const run = conditional(request, cache);
    expect([...(run.next().value as typeof request).headers]).toEqual([...request.headers]);
    sendReturn(run, new HttpResponse(status, '', { etag: '"1"', ...headers }));
    expect(cache.size).toBe(0);
  });

  it('drops the response used longest ago once its own cache is full', () => {
    const through = conditional();
    const large = new HttpResponse(200, new Uint8Array(12 * 2 ** 20), { etag: '"1"' });
    const visit = (url: string) => {
      const run = through(GET(url))[Symbol.iterator]();
      const { headers } = run.next().value;
      sendReturn(run, large);
      return headers.has('if-none-match');
    };
    expect(['/a', '/b', '/a', '/c', '/a', '/b'].map(visit)).toEqual([
      false,
      false,
      true,
      false,
      true,
      false,
    ]);
  });

  it('refuses a cache that is none', () => {
    expect(() => conditional({} as never)).toThrow(UsageError);
  });
});
