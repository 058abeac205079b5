import { gzipSync } from 'node:zlib';
import { GET, POST, type SendOptions, TransportError, axiosClient, execute } from 'snugql/http';
import { undiciClient } from 'snugql/node';
import { Agent, MockAgent, RetryAgent } from 'undici';
import { failureOf, responseTo, useServers } from '../../support/http-server';

const serve = useServers();

describe('the default client', () => {
  const environment = process.env;
  afterEach(() => void (process.env = environment));

  it('goes through the proxy that the environment names, but for no_proxy', async () => {
    const proxy = await serve((_, res) => res.end('proxied'));
    const { url } = await serve((_, res) => res.end('direct'));
    process.env = { http_proxy: proxy.url };
    expect((await execute(responseTo(GET(`${url}/a`)))).text()).toBe('proxied');
    expect(proxy.received[0].url).toBe(`${url}/a`);
    process.env.no_proxy = new URL(url).hostname;
    expect((await execute(responseTo(GET(url)))).text()).toBe('direct');
  });
});

describe.each([
  ['axiosClient()', axiosClient],
  ['undiciClient()', () => undiciClient(new Agent())],
])('%s', (_, makeClient) => {
  it('sends nothing for an exchange that was aborted before it could start', async () => {
    const { url, received } = await serve();
    const client = makeClient();
    const aborted: SendOptions = {
      timeout: Infinity,
      maxResponseBytes: 100,
      manualRedirects: false,
      trusted: true,
      signal: AbortSignal.abort(),
      onAbort: listener => listener(),
    };
    await expect(client.send(POST(`${url}/aborted`), aborted)).rejects.toBeDefined();
    await execute(responseTo(GET(`${url}/later`)), { client });
    expect(received.map(request => request.url)).toEqual(['/later']);
  });

  it('passes over an interim response', async () => {
    const { url } = await serve((_, res) =>
      res.writeEarlyHints({ link: '</a.css>; rel=preload' }, () => res.end('done')),
    );
    const response = await execute(responseTo(GET(url)), { client: makeClient() });
    expect([response.status, response.text()]).toEqual([200, 'done']);
  });

  it('reads a compressed body that is larger than the buffers on its way', async () => {
    const text = Array.from({ length: 200_000 }, (_, i) => Math.sin(i)).join();
    const { url } = await serve((_, res) =>
      res.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(text)),
    );
    const response = await execute(responseTo(GET(url)), { client: makeClient() });
    expect(response.text() === text).toBe(true);
  });

  it('keeps the status of a compressed body that is cut short', async () => {
    const { url } = await serve((_, res) =>
      res
        .writeHead(201, { 'content-encoding': 'gzip', 'content-length': 999 })
        .write(gzipSync('start').subarray(0, 14), () => res.socket!.end()),
    );
    const sending = execute(responseTo(GET(url)), { client: makeClient(), retry: false });
    const error = await failureOf<TransportError>(sending);
    expect(error).toBeInstanceOf(TransportError);
    expect(error.response?.status).toBe(201);
  });
});

test('undiciClient takes a MockAgent', async () => {
  const { url } = await serve();
  const agent = new MockAgent();
  agent.disableNetConnect();
  agent.get(url).intercept({ path: '/a?b=1' }).reply(200, 'mocked');
  const response = await execute(responseTo(GET(`${url}/a?b=1`)), { client: undiciClient(agent) });
  expect(response.text()).toBe('mocked');
});

test('undiciClient shows a MockAgent the fields of a form', async () => {
  const { url } = await serve();
  const agent = new MockAgent();
  agent.disableNetConnect();
  agent
    .get(url)
    .intercept({ path: '/', method: 'POST' })
    .reply(200, ({ body }) => (body as unknown as FormData).get('note') as string);
  const content = new FormData();
  content.set('note', 'é');
  const response = await execute(responseTo(POST(url, { content })), {
    client: undiciClient(agent),
  });
  expect(response.text()).toBe('é');
});

test('undiciClient lets a RetryAgent send a form again', async () => {
  const { url, received } = await serve((_, res, count) =>
    res.writeHead(count > 1 ? 200 : 503).end(),
  );
  const client = undiciClient(new RetryAgent(new Agent(), { methods: ['POST'], minTimeout: 1 }));
  const content = new FormData();
  content.set('file', new Blob(['hello']), 'a.txt');
  await execute(responseTo(POST(url, { content })), { client, retry: false });
  expect(received.map(({ body }) => body.includes('hello'))).toEqual([true, true]);
});
