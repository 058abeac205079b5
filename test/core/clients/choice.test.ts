import axios from 'axios';
import {
  GET,
  HttpResponse,
  TimeoutError,
  UsageError,
  execute,
  fetchClient,
  registerClient,
} from 'snugql/http';
import { responseTo, useServers } from '../../support/http-server';

const serve = useServers();

describe("the user's axios instance", () => {
  it('keeps its interceptors and defaults, but its credentials stay with their origin', async () => {
    const other = await serve();
    const home = await serve((_, res) => res.writeHead(302, { location: other.url }).end());
    const client = axios.create({
      headers: { 'X-Key': 'hush' },
      params: { key: 'hush' },
      auth: { username: 'u', password: 'p' },
    });
    client.defaults.headers.common['X-Token'] = 'hush';
    client.interceptors.request.use(config => (config.headers.set('x-trace', '1'), config));
    await execute(responseTo(GET(home.url)), { client });
    expect(home.received[0]).toMatchObject({
      url: '/?key=hush',
      headers: { 'x-key': 'hush', 'x-token': 'hush', 'x-trace': '1', authorization: 'Basic dTpw' },
    });
    const { url, headers } = other.received[0]!;
    expect(JSON.stringify([url, headers])).not.toMatch(/hush|Basic/);
  });

  it('keeps its own timeout', async () => {
    const { url } = await serve(() => {});
    const client = axios.create({ timeout: 20 });
    await expect(execute(responseTo(GET(url)), { client })).rejects.toThrow(TimeoutError);
  });
});

describe('the client option', () => {
  it("defaults to an axios that ignores the application's global defaults", async () => {
    const { url, received } = await serve();
    axios.defaults.headers.common['X-Global'] = '1';
    await execute(responseTo(GET(url))).finally(
      () => delete axios.defaults.headers.common['X-Global'],
    );
    expect(received[0]!.headers['user-agent']).toMatch(/^axios/);
    expect(received[0]!.headers).not.toHaveProperty('x-global');
  });

  it('takes a registered type, even one with a send of its own', async () => {
    class Gateway {
      send = () => 'through the gateway';
    }
    registerClient(Gateway, gateway => ({
      send: async () => new HttpResponse(200, gateway.send()),
    }));
    const { url } = await serve();
    const response = await execute(responseTo(GET(url)), { client: new Gateway() });
    expect(response.text()).toBe('through the gateway');
  });

  it('refuses an unknown type', async () => {
    const { url } = await serve();
    await expect(execute(responseTo(GET(url)), { client: new Map() })).rejects.toThrow(UsageError);
  });
});

describe('in a page', () => {
  afterEach(() => ['origin', 'location'].forEach(name => Reflect.deleteProperty(globalThis, name)));

  it('resolves url against the page, and lets the browser follow redirects unless manual', async () => {
    const { url } = await serve();
    Object.assign(globalThis, { origin: url, location: new URL(`${url}/app/`) });
    const spy = jest.fn(fetch);
    const options = { url: '/graphql', client: fetchClient(spy) };
    await execute(responseTo(GET('')), options);
    await execute(responseTo(GET('')), { ...options, redirects: 'manual' });
    expect(spy.mock.calls.map(([target, init]) => [target, init!.redirect])).toEqual([
      [`${url}/graphql`, 'follow'],
      [`${url}/graphql`, 'manual'],
    ]);
  });
});
