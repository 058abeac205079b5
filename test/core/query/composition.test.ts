import {
  BaseQuery,
  GET,
  HEAD,
  HttpError,
  type HttpRequest,
  HttpResponse,
  POST,
  type QueryGenerator,
  UsageError,
  compose,
  execute,
  headerAdder,
  mapReturn,
  mapSend,
  mapYield,
  oneYield,
  prefixAdder,
  related,
  relay,
  reusable,
} from 'snugql/http';
import { sendReturn } from 'snugql/testing';
import { useServers } from '../../support/http-server';

const serve = useServers();
const echo = () => serve((request, res) => res.end(request.url));
const text = (response: HttpResponse) => response.text();

function* textAt(url: string): QueryGenerator<string> {
  return (yield GET(url)).text();
}

class TextAt extends BaseQuery<string> {
  constructor(readonly url: string) {
    super();
  }
  get request() {
    return GET(this.url);
  }
  load = text;
}

describe('the mappers', () => {
  it('change what is yielded, sent and returned, applying functions from right to left', () => {
    const run = mapReturn(
      (n: number) => `${n}!`,
      (s: string) => s.length,
    )(
      mapYield(
        prefixAdder('/b'),
        prefixAdder('/a'),
      )(
        mapSend(
          (s: string) => s.repeat(2),
          text,
        )(function* (url: string) {
          return yield GET(url);
        }),
      ),
    )('/x');
    expect(run.next().value).toEqual(GET('/b/a/x'));
    expect(sendReturn(run, new HttpResponse(200, 'abc'))).toBe('6!');
  });

  it('throw what a check throws into the query, and pass failures through', () => {
    const check = (response: HttpResponse): HttpResponse => {
      throw new HttpError(undefined, response);
    };
    const caught: unknown[] = [];
    const run = compose(
      mapYield(headerAdder({})),
      mapSend(check),
    )(function* () {
      for (const url of ['/1', '/2']) {
        try {
          yield GET(url);
        } catch (error) {
          caught.push(error);
        }
      }
    })();
    run.next();
    run.next(new HttpResponse(500));
    expect(run.throw('reset').done).toBe(true);
    expect(caught).toEqual([expect.any(HttpError), 'reset']);
  });

  it("run the query's finally when it is closed", () => {
    const cleanUp = jest.fn();
    const run = compose(
      reusable,
      mapReturn(String),
      mapSend(text),
    )(function* () {
      try {
        yield GET('/');
      } finally {
        cleanUp();
      }
    })();
    run.next();
    run.return('');
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });

  it('refuse what is not a function or not a query', () => {
    expect(() => mapYield(undefined as never)).toThrow(
      'Argument 1 of mapYield() is not a function',
    );
    expect(() => compose(reusable, 1 as never)).toThrow('Argument 2 of compose()');
    expect(() => mapSend(text)({} as never)).toThrow(UsageError);
    expect(mapSend(text)((() => GET('/')) as unknown as () => Generator<1, 1, string>)).toThrow(
      UsageError,
    );
  });
});

describe('a class-based query', () => {
  const underV1 = mapYield(prefixAdder('/v1'));

  it('is wrapped as an instance, and stays reusable', async () => {
    const query = mapReturn((s: string) => s.length)(underV1(new TextAt('/a')));
    const options = { url: (await echo()).url };
    expect([await execute(query, options), await execute(query, options)]).toEqual([5, 5]);
  });

  it('is wrapped as a class, which leaves the original alone', async () => {
    const Versioned = underV1(TextAt);
    const options = { url: (await echo()).url };
    expect(await execute(new Versioned('/a'), options)).toBe('/v1/a');
    expect(await execute(new TextAt('/a'), options)).toBe('/a');
    expect([Versioned.name, new Versioned('') instanceof TextAt]).toEqual(['TextAt', true]);
  });

  it('passes through reusable, which refuses only a generator that is already made', async () => {
    const api = compose(reusable, underV1);
    const options = { url: (await echo()).url };
    expect(await execute(api(new TextAt('/a')), options)).toBe('/v1/a');
    expect(await execute(new (api(TextAt))('/a'), options)).toBe('/v1/a');
    expect(() => reusable(textAt('/a'))).toThrow('needs a generator function, not its result');
  });

  it('takes wrappers as decorators of the class and of its iterator', async () => {
    @mapYield(prefixAdder('/c'))
    class Decorated {
      url = '/x';
      @compose(mapYield(prefixAdder('/b')), relay())
      @mapYield(prefixAdder('/a'))
      *[Symbol.iterator](): QueryGenerator<string> {
        return yield* textAt(this.url);
      }
    }
    expect(await execute(new Decorated(), { url: (await echo()).url })).toBe('/c/b/a/x');
  });
});

describe('running a query again', () => {
  it.each([
    ['bare', () => textAt('/')],
    ['under mapReturn', () => mapReturn(String)(textAt)('/')],
    ['under mapYield', () => mapYield(prefixAdder(''))(textAt('/'))],
    ['from oneYield', () => oneYield(HEAD)('/')],
  ])('is an error for a generator, %s', async (_, make) => {
    const [query, { url }] = [make() as QueryGenerator<unknown>, await echo()];
    await execute(query, { url });
    await expect(execute(query, { url })).rejects.toThrow(/already run.*reusable/);
  });

  it.each([
    ['outermost', compose(reusable, mapReturn(String))],
    ['innermost', compose(mapReturn(String), reusable)],
  ])('works with reusable %s, at the same time too', async (_, wrap) => {
    const [query, { url }] = [wrap(textAt)('/a'), await echo()];
    const results = await Promise.all([execute(query, { url }), execute(query, { url })]);
    expect(results).toEqual(['/a', '/a']);
  });
});

describe('compose', () => {
  it('turns a function of parameters into a whole RPC call', async () => {
    const { url, received } = await serve((request, res) => res.end(request.body));
    const call = compose(
      reusable,
      mapReturn((json: { text: string }) => json.text),
      mapSend(response => response.json<{ text: string }>()),
      mapYield((json: object) => POST('/call', { json })),
      oneYield,
    )((text: string) => ({ text }));
    expect(await execute(call('hello'), { url })).toBe('hello');
    expect(received[0]).toMatchObject({ method: 'POST', url: '/call' });
  });

  it('joins plain functions, of which the last gets every argument', () => {
    expect(compose(String, Math.max)(1, 3, 2)).toBe('3');
    const prepare = compose(prefixAdder('/b'), (request: HttpRequest) => request.withPrefix('/a'));
    expect(prepare(GET('/x')).url).toBe('/b/a/x');
  });
});

describe('relay', () => {
  it('lets a query speak in terms of its own', async () => {
    const both = relay(textAt)(function* () {
      return [yield '/a', yield '/b'];
    });
    expect(await execute(both(), { url: (await echo()).url })).toEqual(['/a', '/b']);
  });
});

describe('related', () => {
  class Issue extends TextAt {
    constructor(
      readonly repo: Repo,
      number: number,
    ) {
      super(`${repo.url}/issues/${number}`);
    }
    comments = related(comments);
  }
  class Repo extends TextAt {
    issue = related(Issue);
  }
  function* comments(issue: { url: string }) {
    return yield* textAt(`${issue.url}/comments`);
  }

  it('chains classes and generator functions, handing each its parent', async () => {
    const repo = new Repo('/a/b');
    expect(repo.issue(348)).toBeInstanceOf(Issue);
    expect(repo.issue(348).repo).toBe(repo);
    const result = await execute(repo.issue(348).comments(), { url: (await echo()).url });
    expect(result).toBe('/a/b/issues/348/comments');
  });

  it('binds a parent that it is given, and takes a wrapped function', async () => {
    const bound = related({ url: '/p' }, reusable(comments));
    expect(await execute(bound(), { url: (await echo()).url })).toBe('/p/comments');
  });

  it('explains a missing class and a detached method', () => {
    expect(() => related(undefined as never)).toThrow('defined before its use');
    expect(() => new Repo('').issue.call(undefined as never, 1)).toThrow('called as a method');
  });
});
