import {
  Executor,
  GET,
  HttpResponse,
  Page,
  type Pagelike,
  type QueryGenerator,
  UsageError,
  execute,
  executeSync,
  linksOf,
  paginated,
  reusable,
} from 'snugql/http';
import { useServers } from '../../support/http-server';

const serve = useServers();

function* pageAt(url: string): QueryGenerator<Page<string>> {
  const response = yield GET(url);
  const { next } = linksOf(response);
  return new Page(response.text(), next ? pageAt(next) : null);
}

async function all<T>(pages: AsyncIterable<T>): Promise<T[]> {
  const contents: T[] = [];
  for await (const content of pages) contents.push(content);
  return contents;
}

const threePages = () =>
  serve(({ url }, res) => {
    const page = Number(url.split('=')[1] ?? 1);
    res.writeHead(200, page < 3 ? { link: `<?page=${page + 1}>; rel="next"` } : {}).end(`${page}`);
  });

describe('paginated', () => {
  it('fetches a page only when it is asked for, and none after a break', async () => {
    const { url, received } = await threePages();
    const hooks = { request: jest.fn() };
    const pages = execute(paginated(pageAt(url)), { hooks });
    await new Promise(setImmediate);
    expect(hooks.request).not.toHaveBeenCalled();
    for await (const content of pages) if (content === '2') break;
    expect(received.map(request => request.url)).toEqual(['/', '/?page=2']);
  });

  it.each([
    ['a reusable query', (url: string) => paginated(reusable(pageAt)(url))],
    ['a function', (url: string) => paginated(() => pageAt(url))],
  ])('runs again from %s', async (_, make) => {
    const query = make((await threePages()).url);
    expect(await all(execute(query))).toEqual(['1', '2', '3']);
    expect(await all(new Executor().execute(query))).toEqual(['1', '2', '3']);
  });

  it('says so when its generator is used up', async () => {
    const query = paginated(pageAt((await threePages()).url));
    await all(execute(query));
    await expect(all(execute(query))).rejects.toThrow('already run');
  });

  it('takes any page-like object, and content of any type', async () => {
    const contents = [undefined, null, 0, '', [], { a: 1 }];
    function* from(index: number): QueryGenerator<Pagelike<unknown>> {
      return {
        content: contents[index],
        get nextQuery() {
          return index + 1 < contents.length ? from(index + 1) : undefined;
        },
      };
    }
    expect(await all(execute(paginated(from(0))))).toEqual(contents);
    expect([...executeSync(paginated(from(0)))]).toEqual(contents);
  });

  it('takes no credential to a next page on another origin', async () => {
    const other = await serve();
    const home = await serve((_, res) => res.setHeader('link', `<${other.url}>; rel=next`).end());
    const executor = new Executor({
      auth: request => request.withParams({ key: 'hush' }).withHeaders({ 'x-key': 'hush' }),
      headers: { cookie: 'hush' },
    });
    await all(executor.execute(paginated(pageAt(home.url))));
    expect(JSON.stringify(home.received).match(/hush/g)).toHaveLength(3);
    expect(other.received).toHaveLength(1);
    expect(JSON.stringify(other.received)).not.toContain('hush');
  });

  it('stops between pages when its signal aborts', async () => {
    const { url, received } = await threePages();
    const controller = new AbortController();
    const pages = execute(paginated(pageAt(url)), { signal: controller.signal });
    await pages.next();
    controller.abort('stop');
    await expect(pages.next()).rejects.toBe('stop');
    expect(received).toHaveLength(1);
  });

  it('refuses what is no query, and a result that is no page', async () => {
    expect(() => paginated(GET('/') as never)).toThrow(UsageError);
    const list = function* () {
      return [1];
    };
    await expect(all(execute(paginated(list as never)))).rejects.toThrow('must return a Page');
  });
});

describe('linksOf', () => {
  it.each([
    [
      '<https://b.test/2>; rel="next", </9>; rel=last',
      { next: 'https://b.test/2', last: 'https://a.test/9' },
    ],
    [
      ['<1>; rel=prev', '<3>;REL = Next'],
      { prev: 'https://a.test/x/1', next: 'https://a.test/x/3' },
    ],
    [
      '<?a=1,2;3>; rel="next last"',
      { next: 'https://a.test/x/y?a=1,2;3', last: 'https://a.test/x/y?a=1,2;3' },
    ],
    ['</1>; title="a\\", </no>; rel=prev"; rel=next; rel=up', { next: 'https://a.test/1' }],
    ['</1>; rel=next, </2>; rel=next', { next: 'https://a.test/1' }],
    ['</1>; rel=next; anchor="#other", </2>', {}],
    ['nonsense <', {}],
    [undefined, {}],
  ])('reads %j', (link, expected) => {
    const response = new HttpResponse(200, '', { link }, GET('https://a.test/x/y?key=hush'));
    expect(linksOf(response)).toEqual(expected);
  });

  it('leaves a link relative in a response made by hand', () => {
    expect(linksOf(new HttpResponse(200, '', { link: '</2>; rel=next' })).next).toBe('/2');
  });
});
