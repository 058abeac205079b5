import {
  type ExecutionContext,
  GET,
  HttpError,
  HttpRequest,
  LimitError,
  POST,
  type QueryGenerator,
  UsageError,
  asyncExecution,
  bearer,
  execute,
  refreshingAuth,
} from 'snugql/http';
import { type TestServer, responseTo, useServers } from '../../support/http-server';

const serve = useServers();
const tokensAt = (server: TestServer) =>
  server.received.map(({ headers }) => headers.authorization);
const redirectTo = (location: string, status = 302) =>
  serve((request, res) =>
    request.url.startsWith('/a/') ? res.end() : res.writeHead(status, { location }).end(),
  );

describe('redirects', () => {
  it.each([
    [301, 'POST', 'GET'],
    [302, 'POST', 'GET'],
    [302, 'PUT', 'PUT'],
    [303, 'PUT', 'GET'],
    [307, 'POST', 'POST'],
    [308, 'POST', 'POST'],
  ])('a %i turns %s into %s', async (status, method, expected) => {
    const { url, received } = await redirectTo('a/b', status);
    const response = await execute(
      responseTo(new HttpRequest(method, url, { json: 1, params: { p: 1 } })),
    );
    const last = received[1]!;
    expect([response.url, last.method]).toEqual([`${url}/a/b`, expected]);
    expect([String(last.body), last.headers['content-type']]).toEqual(
      expected === 'GET' ? ['', undefined] : ['1', 'application/json'],
    );
  });

  it.each([
    [undefined, 21],
    [2, 3],
  ])('with the limit %s stop after %i requests', async (redirects, count) => {
    const { url, received } = await redirectTo('/loop');
    await expect(execute(responseTo(GET(url)), { redirects })).rejects.toThrow(LimitError);
    expect(received).toHaveLength(count);
  });

  it.each(['data:,hello', 'http://['])('to %s are an HttpError', async location => {
    const { url } = await redirectTo(location);
    await expect(execute(responseTo(GET(url)))).rejects.toThrow(HttpError);
  });
});

describe('credentials', () => {
  const auth = bearer('t');

  it('do not follow a redirect to another origin, whatever carries them', async () => {
    const other = await serve();
    const { url } = await redirectTo(other.url, 307);
    await execute(
      responseTo(GET('', { headers: { 'x-own': 'hush', accept: 'a/b' }, params: { own: 'hush' } })),
      {
        url,
        headers: { 'x-default': 'hush' },
        auth: async request => request.withParams({ key: 'hush' }).withHeaders({ 'x-key': 'hush' }),
      },
    );
    const seen = other.received[0]!;
    expect(seen.headers.accept).toBe('a/b');
    expect(JSON.stringify([seen.url, seen.headers])).not.toContain('hush');
  });

  it('are not doubled when a redirect echoes them', async () => {
    const { url, received } = await redirectTo('/a/?key=k');
    await execute(responseTo(GET(url)), { auth: request => request.withParams({ key: 'k' }) });
    expect(received[1]!.url).toBe('/a/?key=k');
  });

  it('belong to the url, else to the first request, and to authOrigins', async () => {
    const [first, second] = [await serve(), await serve()];
    function* both(): QueryGenerator<void> {
      yield GET(first.url);
      yield GET(second.url);
    }
    await execute(both(), { auth });
    await execute(both(), { auth, url: second.url });
    await execute(both(), { auth, authOrigins: [`${second.url}/`] });
    expect(tokensAt(first)).toEqual(['Bearer t', undefined, 'Bearer t']);
    expect(tokensAt(second)).toEqual([undefined, 'Bearer t', 'Bearer t']);
  });

  it('keep their origin across the sub-queries of a query that runs itself', async () => {
    const [first, second] = [await serve(), await serve()];
    const pages = {
      async *[asyncExecution](context: ExecutionContext) {
        yield (await context.execute(responseTo(GET(first.url)))).status;
        yield (await context.execute(responseTo(GET(second.url)))).status;
        yield (await (await context.stream(GET(second.url))).read()).status;
        yield (await context.auth(GET(second.url))).headers.get('authorization');
        yield (await context.auth(GET(first.url))).headers.get('authorization');
      },
    };
    const seen = [];
    for await (const item of execute(pages, { auth })) seen.push(item);
    expect(seen).toEqual([200, 200, 200, undefined, 'Bearer t']);
    expect([tokensAt(first), tokensAt(second)]).toEqual([['Bearer t'], [undefined, undefined]]);
  });

  it('in a URL become basic auth, through redirects within the origin', async () => {
    const server = await redirectTo('/a/');
    await execute(responseTo(GET(server.url.replace('//', '//u:p%40é@'))), { client: fetch });
    const expected = `Basic ${Buffer.from('u:p@é').toString('base64')}`;
    expect(tokensAt(server)).toEqual([expected, expected]);
  });

  it('must come back from the auth function on a request', async () => {
    const { url } = await serve();
    await expect(execute(responseTo(GET(url)), { auth: (() => {}) as never })).rejects.toThrow(
      UsageError,
    );
  });
});

describe('refreshingAuth', () => {
  const guarded = () =>
    serve(({ headers }, res) =>
      res.writeHead(headers.authorization === 'Bearer new' ? 200 : 401).end(),
    );

  it('refreshes once for any number of concurrent 401s, and replays each', async () => {
    const { url, received } = await guarded();
    const fetchToken = jest.fn(async () => 'new');
    const auth = refreshingAuth(fetchToken, { token: 'old' });
    const responses = await Promise.all(
      Array.from({ length: 20 }, () => execute(responseTo(POST(url)), { auth })),
    );
    expect(responses.map(response => response.status)).toEqual(Array(20).fill(200));
    expect([fetchToken.mock.calls.length, received.length]).toEqual([1, 40]);
  });

  it('hands a second 401 to the query', async () => {
    const { url, received } = await guarded();
    const response = await execute(responseTo(GET(url)), { auth: refreshingAuth(() => 'wrong') });
    expect([response.status, received.length]).toEqual([401, 2]);
  });

  it('passes on a failed refresh, and tries again on the next call', async () => {
    const { url } = await guarded();
    const failure = new Error('down');
    const auth = refreshingAuth(jest.fn().mockRejectedValueOnce(failure).mockResolvedValue('new'));
    await expect(execute(responseTo(GET(url)), { auth })).rejects.toBe(failure);
    expect((await execute(responseTo(GET(url)), { auth })).status).toBe(200);
  });

  it('ignores a 401 from another origin', async () => {
    const other = await guarded();
    const { url } = await redirectTo(other.url);
    const fetchToken = jest.fn(() => 'new');
    await execute(responseTo(GET(url)), { auth: refreshingAuth(fetchToken, { token: 'old' }) });
    expect([fetchToken.mock.calls.length, other.received.length]).toEqual([0, 1]);
  });
});
