import { getEventListeners } from 'node:events';
import { inspect } from 'node:util';
import axios from 'axios';
import {
  type ExecuteOptions,
  type ExecutionContext,
  Executor,
  GET,
  HEAD,
  type HttpRequest,
  LimitError,
  POST,
  TimeoutError,
  TransportError,
  asyncExecution,
  axiosClient,
  fetchClient,
} from 'snugql/http';
import { syncClient, undiciClient } from 'snugql/node';
import { Agent } from 'undici';
import { failureOf, responseTo, useServers } from '../../support/http-server';
import { useThreadServers } from '../../support/thread-server';

const serveHere = useServers();
const serveInThread = useThreadServers();

const asyncClients: [name: string, client: object][] = [
  ['axiosClient()', axiosClient()],
  ['an axios instance', axios.create()],
  ['an axios instance on fetch', axios.create({ adapter: 'fetch' })],
  ['fetchClient()', fetchClient()],
  ['a fetch function', fetch],
  ['undiciClient()', undiciClient()],
  ['undiciClient(agent)', undiciClient(new Agent())],
  ['syncClient() under execute', syncClient()],
];

// The handlers here use nothing from around them, as they may be sent to another thread.
describe.each([
  ...asyncClients.map(([name, client]) => ({ name, client, blocks: false })),
  { name: 'syncClient() under executeSync', client: syncClient(), blocks: true },
])('$name', ({ client, blocks }) => {
  const serve = blocks ? serveInThread : serveHere;
  const executor = new Executor({ client, retry: false });
  const send = async (request: HttpRequest, options?: ExecuteOptions) =>
    blocks
      ? executor.executeSync(responseTo(request), options)
      : executor.execute(responseTo(request), options);

  it('carries the same bytes both ways', async () => {
    const { url } = await serve((request, res) => res.end(request.body));
    const content = Uint8Array.from({ length: 256 }, (_, byte) => byte).subarray(1, 255);
    expect([...(await send(POST(url, { content }))).content]).toEqual([...content]);
    const headers = { 'content-type': 'application/json' };
    expect((await send(POST(url, { content: ' é ', headers }))).text()).toBe(' é ');
  });

  it.each([undefined, 'text', new Uint8Array(1)])(
    'adds no content type to the body %p',
    async content => {
      const { url, received } = await serve();
      await send(POST(url, { content }));
      expect(received[0]!.headers).not.toHaveProperty('content-type');
    },
  );

  it('sends a form with its boundary', async () => {
    const { url, received } = await serve();
    const content = new FormData();
    content.set('note', 'é');
    await send(POST(url, { content }));
    const { body, headers } = received[0]!;
    const form = await new Response(new Uint8Array(body), {
      headers: { 'content-type': headers['content-type']! },
    }).formData();
    expect(form.get('note')).toBe('é');
  });

  it('sends params and reads repeated headers', async () => {
    const { url, received } = await serve((_, res) =>
      res.setHeader('X-A', ['1', '2']).setHeader('Set-Cookie', ['a=1, 2', 'b=3']).end(),
    );
    const { headers } = await send(GET(url, { params: { q: ['a b', 'é'] } }));
    expect(received[0]!.url).toBe('/?q=a+b&q=%C3%A9');
    expect(headers.get('x-a')).toBe('1, 2');
    expect(headers.getSetCookie()).toEqual(['a=1, 2', 'b=3']);
  });

  it.each([204, 302, 304, 404, 500])('returns an empty %i as it is', async status => {
    const { url } = await serve((request, res) =>
      res.writeHead(Number(request.url.slice(1)), { location: '/x' }).end(),
    );
    const response = await send(GET(`${url}/${status}`), { redirects: 'manual' });
    expect([response.status, response.text()]).toEqual([status, '']);
  });

  it.each(['gzip', 'deflate', 'br'])(
    'decompresses %s, and counts the size afterwards',
    async coding => {
      const server = await serve((request, res) => {
        const name = request.url.slice(1);
        const compress = require('node:zlib')[name === 'br' ? 'brotliCompressSync' : `${name}Sync`];
        res.writeHead(200, { 'content-encoding': name }).end(compress('x'.repeat(100_000)));
      });
      const url = `${server.url}/${coding}`;
      expect((await send(GET(url), { maxResponseBytes: 100_000 })).content).toHaveLength(100_000);
      expect((await send(HEAD(url))).content).toHaveLength(0);
      await expect(send(GET(url), { maxResponseBytes: 99_999 })).rejects.toThrow(LimitError);
    },
  );

  it('hangs up on a body that passes the limit and never ends', async () => {
    const { url, received } = await serve((_, res) => res.write('x'.repeat(2000)));
    await expect(send(GET(url), { maxResponseBytes: 1000 })).rejects.toThrow(LimitError);
    await received[0]!.closed;
  });

  it('reports a corrupt body', async () => {
    const { url } = await serve((_, res) =>
      res.writeHead(200, { 'content-encoding': 'gzip' }).end('not gzip at all'),
    );
    await expect(send(GET(url))).rejects.toThrow(TransportError);
  });

  it('reuses connections', async () => {
    const { url, received } = await serve();
    for (let count = 0; count < 6; count++) await send(GET(url));
    expect(new Set(received.map(request => request.remotePort)).size).toBeLessThan(3);
  });

  it('times out on a stalled body and hangs up', async () => {
    const { url, received } = await serve((_, res) => res.write('x'));
    await expect(send(GET(url), { timeout: 100 })).rejects.toThrow(TimeoutError);
    await received[0]?.closed;
  });

  it('reports a reset connection by its code and shows no secret', async () => {
    const { url } = await serve((_, res) => res.destroy());
    const request = POST(`${url}/p?key=hush`, { headers: { key: 'hush' }, content: 'hush' });
    const error = await failureOf<TransportError>(send(request));
    expect(error).toBeInstanceOf(TransportError);
    expect(error.message).toMatch(/\/p failed: [A-Z_]+$/);
    expect(inspect(error, { depth: null, showHidden: true }) + JSON.stringify(error)).not.toContain(
      'hush',
    );
  });

  it('reports a body that is cut short', async () => {
    const { url } = await serve((_, res) =>
      res.writeHead(200, { 'content-length': 9 }).write('x', () => res.socket!.end()),
    );
    await expect(send(GET(url))).rejects.toThrow(TransportError);
  });
});

describe.each(asyncClients)('%s, when it need not block,', (_, client) => {
  const serve = serveHere;
  const executor = new Executor({ client, retry: false });
  const send = (request: HttpRequest, options?: ExecuteOptions) =>
    executor.execute(responseTo(request), options);
  const stream = (request: HttpRequest, options?: ExecuteOptions) =>
    executor.execute(
      { [asyncExecution]: (context: ExecutionContext) => context.stream(request) },
      options,
    );

  it('sends a file in a form', async () => {
    const { url, received } = await serve();
    const content = new FormData();
    content.set('file', new Blob(['hello']), 'a.txt');
    content.set('note', 'é');
    await send(POST(url, { content }));
    const { body, headers } = received[0]!;
    const form = await new Response(new Uint8Array(body), {
      headers: { 'content-type': headers['content-type']! },
    }).formData();
    const file = form.get('file') as File;
    expect([file.name, await file.text(), form.get('note')]).toEqual(['a.txt', 'hello', 'é']);
  });

  it("hangs up on abort, with the signal's reason", async () => {
    const controller = new AbortController();
    const { url, received } = await serve(() => controller.abort('stop'));
    await expect(send(GET(url), { signal: controller.signal })).rejects.toBe('stop');
    await received[0]!.closed;
  });

  it('reports a stream that is cut short', async () => {
    const { url } = await serve((_, res) =>
      res.writeHead(200, { 'content-length': 9 }).write('x', () => res.socket!.end()),
    );
    await expect(stream(GET(url)).then(response => response.read())).rejects.toThrow(
      TransportError,
    );
  });

  it('streams chunks as they come, and hangs up on break', async () => {
    const { url, received } = await serve((_, res) => res.write('first'));
    const { signal } = new AbortController();
    for await (const chunk of (await stream(GET(url), { signal, maxResponseBytes: 1 })).body) {
      expect(Buffer.from(chunk).toString()).toBe('first');
      break;
    }
    await received[0]!.closed;
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it('hangs up on a stream closed before or during a read', async () => {
    const { url, received } = await serve((_, res) => res.flushHeaders());
    await (await stream(GET(url))).body[Symbol.asyncIterator]().return!();
    const response = await stream(GET(url));
    const pending = response.body[Symbol.asyncIterator]().next();
    response.close();
    expect((await pending).done).toBe(true);
    await Promise.all(received.map(request => request.closed));
  });

  it('aborts a stream that is waiting for a chunk', async () => {
    const { url, received } = await serve((_, res) => res.flushHeaders());
    const controller = new AbortController();
    const reading = (await stream(GET(url), { signal: controller.signal })).read();
    controller.abort('stop');
    await expect(reading).rejects.toBe('stop');
    await received[0]!.closed;
  });

  it('follows a redirect to a stream and releases the body that it skips', async () => {
    const { url, received } = await serve((request, res) =>
      request.url === '/'
        ? res.writeHead(307, { location: '/b' }).write('endless')
        : res.end('done'),
    );
    const response = await (await stream(GET(url))).read();
    expect([response.url, response.text()]).toEqual([`${url}/b`, 'done']);
    await received[0]!.closed;
  });
});
