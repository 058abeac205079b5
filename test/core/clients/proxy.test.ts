import axios from 'axios';
import { GET, TransportError, axiosClient, execute } from 'snugql/http';
import { undiciClient } from 'snugql/node';
import { ProxyAgent, fetch as undiciFetch } from 'undici';
import { failureOf, responseTo, useServers } from '../../support/http-server';
import { useProxies } from '../../support/proxy-server';

const serve = useServers();
const serveProxy = useProxies();
const environment = process.env;
afterEach(() => void (process.env = environment));

describe.each([302, 403, 407, 502])('a proxy that answers CONNECT with %i', status => {
  async function failureOn(makeClient: (proxy: string) => object) {
    const origin = await serve();
    const proxy = await serveProxy(socket =>
      socket.end(`HTTP/1.1 ${status} No\r\nLocation: /\r\nContent-Length: 2\r\n\r\nno`),
    );
    process.env = { HTTPS_PROXY: proxy.url };
    const query = responseTo(GET(origin.url.replace('http', 'https')));
    const error = await failureOf<TransportError>(
      execute(query, { client: makeClient(proxy.url), retry: false }),
    );
    expect(error).toBeInstanceOf(TransportError);
    expect([error.response, proxy.connects.length]).toEqual([undefined, 1]);
    return error;
  }

  it.each<[string, (proxy: string) => object]>([
    ['axiosClient()', () => axiosClient()],
    ['an axios instance', () => axios.create()],
    ['an axios instance that collects the body', () => axios.create({ timeout: 20_000 })],
    [
      'an axios instance with a proxy agent',
      proxy => axios.create({ httpsAgent: require('https-proxy-agent')(proxy), proxy: false }),
    ],
    ['undiciClient()', proxy => undiciClient(new ProxyAgent(proxy))],
  ])('is a TransportError with that status on %s', async (_, makeClient) => {
    expect((await failureOn(makeClient)).code).toBe(`ERR_PROXY_${status}`);
  });

  it('is a TransportError on fetch', () =>
    failureOn(
      proxy => (url, init) => undiciFetch(url, { ...init, dispatcher: new ProxyAgent(proxy) }),
    ));
});
