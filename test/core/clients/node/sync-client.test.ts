import { openAsBlob } from 'node:fs';
import {
  Executor,
  GET,
  POST,
  Page,
  type QueryGenerator,
  TimeoutError,
  TransportError,
  UsageError,
  bearer,
  conditional,
  executeSync,
  linksOf,
  paginated,
  refreshingAuth,
  relay,
} from 'snugql/http';
import { syncClient } from 'snugql/node';
import { responseTo } from '../../../support/http-server';
import { useThreadServers } from '../../../support/thread-server';

const serve = useThreadServers();
const executor = new Executor({ client: syncClient(), retry: { baseDelay: 1 } });

function* pageAt(url: string): QueryGenerator<Page<string>> {
  const response = yield GET(url);
  const { next } = linksOf(response);
  return new Page(response.text(), next ? pageAt(next) : null);
}

describe('executeSync with syncClient', () => {
  it('follows redirects, and leaves credentials at their origin', async () => {
    const other = await serve();
    const home = await serve((request, res) =>
      res
        .writeHead(303, {
          location: request.url === '/' ? 'next' : String(request.headers['x-to']),
        })
        .end(),
    );
    const request = POST(home.url, { content: 'body', headers: { 'x-to': other.url } });
    expect(executor.executeSync(responseTo(request), { auth: bearer('t') }).text()).toBe('ok');
    const seen = [...home.received, ...other.received];
    expect(seen.map(({ method, url, headers }) => [method, url, headers.authorization])).toEqual([
      ['POST', '/', 'Bearer t'],
      ['GET', '/next', 'Bearer t'],
      ['GET', '/', undefined],
    ]);
  });

  it('retries a GET past a reset and a 503, but never a POST', async () => {
    const { url, received } = await serve((_, res, count) =>
      count === 1 ? res.destroy() : res.writeHead(count === 3 ? 200 : 503).end(),
    );
    expect(executor.executeSync(responseTo(GET(url))).status).toBe(200);
    expect(executor.executeSync(responseTo(POST(url))).status).toBe(503);
    expect(received.map(request => request.method)).toEqual(['GET', 'GET', 'GET', 'POST']);
  });

  it('refreshes a token by a blocking query of its own, and replays', async () => {
    const { url, received } = await serve((request, res) =>
      request.url === '/token'
        ? res.end('new')
        : res.writeHead(request.headers.authorization === 'Bearer new' ? 200 : 401).end(),
    );
    const signIn = () => executor.executeSync(responseTo(POST(`${url}/token`))).text();
    const auth = refreshingAuth(signIn, { token: 'old' });
    expect(executor.executeSync(responseTo(GET(url)), { auth }).status).toBe(200);
    expect(received.map(request => request.url)).toEqual(['/', '/token', '/']);
  });

  it('fetches pages as the loop asks, and no more after a break', async () => {
    const { url, received } = await serve((_, res, count) =>
      res.setHeader('link', `<?page=${count + 1}>; rel=next`).end(`page ${count}`),
    );
    const seen: string[] = [];
    for (const content of executor.executeSync(paginated(pageAt(url)))) {
      if (seen.push(content) === 2) break;
    }
    expect(seen).toEqual(['page 1', 'page 2']);
    expect(received.map(request => request.url)).toEqual(['/', '/?page=2']);
  });

  it('revalidates', async () => {
    const { url } = await serve((_, res, count) =>
      res.writeHead(count === 1 ? 200 : 304, { etag: '"1"' }).end('body'),
    );
    const query = relay(conditional())(responseTo(GET(url)));
    expect([1, 2].map(() => executor.executeSync(query).text())).toEqual(['body', 'body']);
  });

  it('stops between requests once its signal aborts', async () => {
    const { url, received } = await serve();
    const controller = new AbortController();
    function* twice(): QueryGenerator<void> {
      yield GET(url);
      controller.abort(new Error('stop'));
      yield GET(url);
    }
    expect(() => executor.executeSync(twice(), { signal: controller.signal })).toThrow('stop');
    expect(received).toHaveLength(1);
  });

  it('gives each call its own reply, after a timeout too', async () => {
    const { url } = await serve((request, res) => request.url !== '/slow' && res.end(request.url));
    const get = (path: string, timeout = 0) =>
      executor.executeSync(responseTo(GET(url + path)), { timeout }).text();
    expect(() => get('/slow', 20)).toThrow(TimeoutError);
    const paths = Array.from({ length: 300 }, (_, index) => `/${index}`);
    expect(paths.map(path => get(path))).toEqual(paths);
  });

  it('reports a refused connection by its code', async () => {
    const { url, close } = await serve();
    await close();
    const run = () => executor.executeSync(responseTo(GET(url)), { retry: false });
    expect(run).toThrow(TransportError);
    expect(run).toThrow('ECONNREFUSED');
  });

  it('refuses a form with a file', async () => {
    const { url } = await serve();
    const content = new FormData();
    content.set('file', (await openAsBlob(__filename)) as Blob);
    expect(() => executor.executeSync(responseTo(POST(url, { content })))).toThrow(UsageError);
  });

  it('is named by the error for a client that cannot block', async () => {
    const { url } = await serve();
    expect(() => executeSync(responseTo(GET(url)))).toThrow('syncClient()');
  });
});
