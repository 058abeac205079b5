import { gzipSync } from 'node:zlib';
import axios, { type AxiosResponse } from 'axios';
import { GET, HttpResponse, UsageError, execute } from 'snugql/http';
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
