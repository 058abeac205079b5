import axios from 'axios';
import {
  type ExecuteOptions,
  type ExecutionContext,
  GET,
  HEAD,
  HttpResponse,
  LimitError,
  POST,
  TimeoutError,
  TransportError,
  asyncExecution,
  axiosClient,
  execute,
  executeSync,
  fetchClient,
} from 'snugql/http';
import { syncClient, undiciClient } from 'snugql/node';
import { failureOf, responseTo, useServers } from '../support/http-server';
import { useThreadServers } from '../support/thread-server';

const serveHere = useServers();
const serveInThread = useThreadServers();
const partsOf = ({ response }: { response?: HttpResponse }) => [
  response?.status,
  response?.headers.get('x-trace'),
  response?.text(),
];

const clients: [string, object][] = [
  ['axios', axiosClient()],
  ['an axios instance', axios.create()],
  ['an axios instance on fetch', axios.create({ adapter: 'fetch' })],
  ['fetch', fetchClient()],
  ['undici', undiciClient()],
];

type Get = (url: string, options?: ExecuteOptions) => Promise<HttpResponse>;
const ways: [string, Get][] = [
  ...clients.map(([name, client]): [string, Get] => [
    name,
    (url, options) => execute(responseTo(GET(url)), { client, retry: false, ...options }),
  ]),
  [
    'a stream that is read whole',
    (url, options) =>
      execute(
        { [asyncExecution]: async (c: ExecutionContext) => (await c.stream(GET(url))).read() },
        options,
      ),
  ],
  [
    'the blocking client',
    async (url, options) =>
      executeSync(responseTo(GET(url)), { client: syncClient(), retry: false, ...options }),
  ],
];

describe.each(ways)('with %s,', (name, get) => {
  const serve = name.includes('blocking') ? serveInThread : serveHere;

  test('a reply that is cut off keeps its status, headers and partial body', async () => {
    const { url } = await serve((_, res) =>
      res
        .writeHead(201, { 'content-length': 99, 'x-trace': 7 })
        .write('{"da', () => setTimeout(() => res.socket!.end(), 20)),
    );
    const error = await failureOf<TransportError>(get(url));
    expect(error).toBeInstanceOf(TransportError);
    expect(error.message).toMatch(/failed: (ECONNRESET|UND_ERR_\w+), in the body of a 201/);
    expect(partsOf(error)).toEqual([201, '7', '{"da']);
  });

  test('so does a reply that stalls', async () => {
    const { url } = await serve((_, res) => res.writeHead(201, { 'x-trace': 7 }).write('{"da'));
    let error: TimeoutError;
    let timeout = 50;
    // On a busy machine the time may be up before the first bytes come.
    do error = await failureOf(get(url, { timeout }));
    while (!error.response?.content.length && (timeout *= 2) < 5000);
    expect(error).toBeInstanceOf(TimeoutError);
    expect(partsOf(error)).toEqual([201, '7', '{"da']);
  });

  test('a reply that is too large keeps only its start', async () => {
    const { url } = await serve((_, res) =>
      res.writeHead(201, { 'x-trace': 7 }).end('x'.repeat(300_000)),
    );
    const error = await failureOf<LimitError>(get(url, { maxResponseBytes: 200_000 }));
    expect(error).toBeInstanceOf(LimitError);
    expect(partsOf(error)).toEqual([201, '7', 'x'.repeat(65_536)]);
  });

  test('a Location in raw UTF-8 leads to the right place', async () => {
    const { url } = await serve((request, res) =>
      request.url === '/'
        ? res.writeHead(302, { location: '/\xc3\xa9\xe2\x82\xac' }).end()
        : res.end(request.url),
    );
    expect(decodeURI((await get(url)).text())).toBe('/é€');
  });
});

describe.each(clients)('when %s finds that a kept connection is dead,', (_, client) => {
  /** A server that drops a connection when it is used again, and a client that holds some. */
  async function staleServer() {
    const ports = new Set<unknown>();
    let isStale = false;
    const server = await serveHere(({ remotePort }, res) => {
      if (isStale && ports.has(remotePort)) return res.destroy();
      ports.add(remotePort);
      return res.end('ok');
    });
    await execute(responseTo(GET(server.url)), { client });
    // undici frees a connection a turn after its response ends.
    await new Promise(resolve => setTimeout(resolve, 10));
    isStale = true;
    return server;
  }

  test('a safe request goes again on a new one', async () => {
    const { url, received } = await staleServer();
    const response = await execute(responseTo(GET(url)), { client, retry: { baseDelay: 1 } });
    expect([response.text(), received.length]).toEqual(['ok', 3]);
  });

  test('an unsafe one, which may have run, is not repeated', async () => {
    const { url, received } = await staleServer();
    await expect(execute(responseTo(POST(url)), { client })).rejects.toThrow(TransportError);
    expect(received).toHaveLength(2);
  });
});

test('too many redirects keep the last one', async () => {
  const { url } = await serveHere((_, res) =>
    res.writeHead(307, { location: '/', 'x-trace': 7 }).end('again'),
  );
  const error = await failureOf<LimitError>(execute(responseTo(GET(url)), { redirects: 1 }));
  expect(partsOf(error)).toEqual([307, '7', 'again']);
});

test('a body that comes in crumbs is put together in order', async () => {
  const bytes = Uint8Array.from({ length: 25_000 }, (_, i) => i % 251);
  let next = 0;
  const body = new ReadableStream({
    pull: stream =>
      next < bytes.length ? stream.enqueue(bytes.slice(next, ++next)) : stream.close(),
  });
  const client = fetchClient(async () => new Response(body));
  const { content } = await execute(responseTo(GET((await serveHere()).url)), { client });
  expect(Buffer.compare(content, bytes)).toBe(0);
});

describe("a user's axios instance", () => {
  test('takes what its interceptors add only to the origin that credentials belong to', async () => {
    const other = await serveHere();
    const home = await serveHere((_, res) => res.writeHead(307, { location: other.url }).end());
    const client = axios.create();
    client.interceptors.request.use(config => {
      config.headers.Authorization = 'Bearer hush';
      config.headers['X-Key'] = 'hush';
      return { ...config, url: `${config.url}?a=hush`, params: { b: 'hush' } };
    });
    await execute(responseTo(POST(home.url, { json: 1, headers: { accept: 'a/b' } })), { client });
    expect(home.received[0]).toMatchObject({
      url: '/?a=hush&b=hush',
      headers: { 'x-key': 'hush' },
    });
    const { url, headers, body } = other.received[0];
    expect(JSON.stringify([url, headers])).not.toContain('hush');
    expect([headers.accept, headers['content-type'], String(body)]).toEqual([
      'a/b',
      'application/json',
      '1',
    ]);
  });

  test('shows its response interceptors the whole body, and what they reject is kept', async () => {
    const { url } = await serveHere((_, res) => res.writeHead(403, { 'x-trace': 7 }).end('No'));
    const client = axios.create();
    const seen: string[] = [];
    client.interceptors.response.use(response => {
      seen.push(String(response.data));
      throw Object.assign(new Error('refused'), { response });
    });
    const error = await failureOf<TransportError>(execute(responseTo(POST(url)), { client }));
    expect([seen, partsOf(error)]).toEqual([['No'], [403, '7', 'No']]);
  });

  test('times out as a TimeoutError under a message of its own', async () => {
    const { url } = await serveHere(() => {});
    const client = axios.create({ timeout: 20, timeoutErrorMessage: 'Too slow' });
    await expect(execute(responseTo(GET(url)), { client })).rejects.toThrow(TimeoutError);
  });

  test("does not hold a HEAD's declared length against the limit", async () => {
    const { url } = await serveHere((_, res) =>
      res.writeHead(200, { 'content-length': 1e9 }).end(),
    );
    const client = axios.create({ adapter: 'fetch', timeout: 20_000 });
    expect((await execute(responseTo(HEAD(url)), { client })).status).toBe(200);
  });
});

test('a port that fetch will not dial is named as the cause', async () => {
  const refuse = () => Promise.reject(new TypeError('fetch failed', { cause: Error('bad port') }));
  const { url } = await serveHere();
  await expect(execute(responseTo(POST(url)), { client: refuse })).rejects.toThrow(
    'failed: ERR_BLOCKED_PORT',
  );
});
