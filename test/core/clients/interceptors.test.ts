import { gzipSync } from 'node:zlib';
import axios, { type AxiosResponse } from 'axios';
import {
  type ExecutionContext,
  GET,
  HttpResponse,
  POST,
  TransportError,
  UsageError,
  asyncExecution,
  execute,
} from 'snugql/http';
import { responseTo, useServers } from '../../support/http-server';

const serve = useServers();

function intercepting(change: (response: AxiosResponse) => unknown) {
  const instance = axios.create();
  instance.interceptors.response.use(change as never);
  return instance;
}

describe('an axios response interceptor', () => {
  const body = '{"status":200,"data":"fine","headers":{},"config":{}}';
  const failing = () =>
    serve((_, res) => res.writeHead(500, { 'content-encoding': 'gzip' }).end(gzipSync(body)));

  it.each<[string, (response: AxiosResponse) => unknown]>([
    ['the data', response => response.data],
    ['data that looks like a response', response => JSON.parse(response.data)],
    ['nothing', () => undefined],
    ['a number', response => response.status],
  ])('is named if it returns %s', async (_, change) => {
    const { url, received } = await failing();
    const sending = execute(responseTo(GET(url)), { client: intercepting(change) });
    await expect(sending).rejects.toThrow(UsageError);
    await expect(sending).rejects.toThrow('response interceptor');
    expect(received).toHaveLength(1);
  });

  it.each<[string, (response: AxiosResponse) => unknown]>([
    ['a copy', response => ({ ...response, data: JSON.parse(response.data) })],
    ['its parts', ({ status, data }) => ({ status, data })],
  ])('sees the body decompressed, and may return %s', async (_, change) => {
    const { url } = await failing();
    const client = intercepting(change);
    const response = await execute(responseTo(GET(url)), { client, retry: false });
    expect([response.status, response.text()]).toEqual([500, body]);
  });
});

describe('an axios error interceptor', () => {
  function refreshing() {
    const instance = axios.create({ headers: { Authorization: 'stale' } });
    instance.interceptors.response.use(undefined, error => {
      if (error.response?.status !== 401 || error.config.replayed) throw error;
      error.config.headers.Authorization = 'fresh';
      return instance({ ...error.config, replayed: true });
    });
    return instance;
  }

  it('refreshes a token after a 401', async () => {
    const { url, received } = await serve(({ headers, body }, res) =>
      res.writeHead(headers.authorization === 'fresh' ? 200 : 401).end(body),
    );
    const response = await execute(responseTo(POST(url, { json: [1] })), { client: refreshing() });
    expect([response.status, response.text(), received.length]).toEqual([200, '[1]', 2]);
  });

  it('does so for a stream, and the refused one is released', async () => {
    const { url, received } = await serve((_, res, count) =>
      count > 1 ? res.end('events') : res.writeHead(401).write('endless'),
    );
    const query = { [asyncExecution]: (context: ExecutionContext) => context.stream(GET(url)) };
    const response = await execute(query, { client: refreshing() });
    expect((await response.read()).text()).toBe('events');
    await received[0].closed;
  });

  it.each<[string, (error: unknown) => unknown]>([
    ['passes the error on', error => Promise.reject(error)],
    ['throws its own', () => Promise.reject(new Error('Sign in'))],
    ['swallows it', () => undefined],
  ])('leaves the query its response if it %s', async (_, handle) => {
    const { url } = await serve((_, res) => res.writeHead(403).end('no'));
    const client = axios.create();
    const spy = jest.fn(handle);
    client.interceptors.response.use(undefined, spy);
    const response = await execute(responseTo(GET(url)), { client });
    expect([response.status, response.text(), spy.mock.calls.length]).toEqual([403, 'no', 1]);
  });

  it('does not turn a replay that breaks into the first 401', async () => {
    const { url } = await serve((_, res, count) =>
      count > 1 ? res.destroy() : res.writeHead(401).end(),
    );
    await expect(execute(responseTo(POST(url)), { client: refreshing() })).rejects.toThrow(
      TransportError,
    );
  });

  it("sees neither a redirect nor another origin's 401", async () => {
    const other = await serve((_, res) => res.writeHead(401).end());
    const { url } = await serve((_, res) => res.writeHead(302, { location: other.url }).end());
    const client = axios.create();
    const spy = jest.fn();
    client.interceptors.response.use(undefined, spy);
    expect((await execute(responseTo(GET(url)), { client })).status).toBe(401);
    expect(spy).not.toHaveBeenCalled();
  });
});

test.each([undefined, NaN, 0, 42, 200.5, '200'])('a client cannot return the status %p', status => {
  const client = { send: async () => new HttpResponse(status as number) };
  const sending = execute(responseTo(GET('http://127.0.0.1/')), { client });
  return expect(sending).rejects.toThrow('no valid HTTP status');
});

test('a fetch function cannot return the parsed body', async () => {
  const { url } = await serve((_, res) => res.end('{"status":200}'));
  const client = async (target: string) => (await fetch(target)).json();
  await expect(execute(responseTo(GET(url)), { client })).rejects.toThrow('return the Response');
});
