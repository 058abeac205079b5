import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, type Server, createServer, globalAgent } from 'node:https';
import { type AddressInfo, connect } from 'node:net';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import axios from 'axios';
import { GET, TimeoutError, execute } from 'snugql/http';
import { responseTo } from '../../support/http-server';
import { useProxies } from '../../support/proxy-server';

const pem = readFileSync(join(__dirname, '../../support/loopback.pem'));
const serveProxy = useProxies();
const environment = process.env;
let origin: Server;
let port: number;

beforeEach(async () => {
  origin = createServer({ key: pem, cert: pem }, (request, response) =>
    response.end(request.headers['proxy-authorization'] ?? 'origin'),
  );
  await once(origin.listen(0, '127.0.0.1'), 'listening');
  ({ port } = origin.address() as AddressInfo);
});

afterEach(() => {
  process.env = environment;
  delete globalAgent.options.ca;
  origin.close().closeAllConnections();
});

function relay(socket: Duplex): void {
  socket.write('HTTP/1.1 200 OK\r\n\r\n');
  const onward = connect(port, '127.0.0.1').on('error', () => {});
  socket.on('close', () => onward.destroy());
  socket.pipe(onward).pipe(socket);
}

const get = (options?: object) =>
  execute(responseTo(GET(`https://127.0.0.1:${port}`)), { retry: false, ...options });

test.each([
  ['the default client', () => void (globalAgent.options.ca = pem)],
  ['an axios instance', () => axios.create({ httpsAgent: new Agent({ ca: pem }) })],
])('%s sends five requests through one tunnel', async (_, makeClient) => {
  const { url, connects } = await serveProxy(relay);
  process.env = { HTTPS_PROXY: url.replace('//', '//u:p@') };
  const client = makeClient();
  for (let count = 0; count < 5; count++) expect((await get({ client })).text()).toBe('origin');
  expect(connects.map(({ url, headers }) => [url, headers['proxy-authorization']])).toEqual([
    [`127.0.0.1:${port}`, 'Basic dTpw'],
  ]);
});

test("the origin's certificate is checked, though another client has a tunnel open", async () => {
  process.env = { HTTPS_PROXY: (await serveProxy(relay)).url };
  await get({ client: axios.create({ httpsAgent: new Agent({ ca: pem }) }) });
  await expect(get()).rejects.toHaveProperty('code', 'DEPTH_ZERO_SELF_SIGNED_CERT');
});

test('a proxy may itself speak TLS, and NO_PROXY goes around it', async () => {
  const connected = jest.fn((_, socket) => relay(socket.on('error', () => {})));
  origin.on('connect', connected);
  const client = axios.create({ httpsAgent: new Agent({ ca: pem }) });
  process.env = { HTTPS_PROXY: `https://127.0.0.1:${port}`, NO_PROXY: '127.0.0.1' };
  expect([(await get({ client })).text(), connected.mock.calls.length]).toEqual(['origin', 0]);
  delete process.env.NO_PROXY;
  expect([(await get({ client })).text(), connected.mock.calls.length]).toEqual(['origin', 1]);
  connected.mock.calls[0][1].destroy();
});

test.each([
  ["the executor's", { timeout: 300 }],
  ["an instance's", { timeout: 0, client: axios.create({ timeout: 300 }) }],
])('a stalled CONNECT is hung up on at %s timeout', async (_, options) => {
  let ended: Promise<unknown> | undefined;
  const { url } = await serveProxy(socket => (ended = once(socket.resume(), 'end')));
  process.env = { HTTPS_PROXY: url };
  await expect(get(options)).rejects.toThrow(TimeoutError);
  expect(await ended).toEqual([]);
});
