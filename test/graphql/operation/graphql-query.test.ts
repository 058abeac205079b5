import {
  Executor,
  GraphQLQuery,
  HttpError,
  type HttpRequest,
  HttpResponse,
  POST,
  type QueryGenerator,
  Schema,
  SelectionError,
  compose,
  execute,
  executeSync,
  headerAdder,
  mapReturn,
  mapSend,
  mapYield,
  metadataOf,
  relay,
  reusable,
} from 'snugql';
import { mockClient, scriptedClient } from 'snugql/testing';
import { Review, all, schema as live } from '../live/api';
import { useLiveServers } from '../live/servers';

const servers = useLiveServers();
const url = 'https://api.test/graphql';
const schema = Schema.fromSDL(`
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Item { n: Int! }
  type Items { nodes: [Item!]!, pageInfo: PageInfo! }
  type Query { item(n: Int): Item!, items(first: Int, after: String): Items! }`);
const client = mockClient(schema, {
  overrides: { Item: (args, index) => ({ n: args.n ?? index }) },
});
const items = () => schema.paginate(_ => _.items({ first: 2 }, _ => _.nodes(_ => _.n)), 'items');
const reviews = (transport: 'sse' | 'ws' = 'sse') =>
  live.subscription(_ => _.reviews({ count: 2 }, Review), { transport, reconnect: false });
const tagged = mapYield(headerAdder({ 'x-tag': 'on' }));

function watched() {
  const tags: unknown[] = [];
  const request = (sent: HttpRequest) => void tags.push(sent.headers.get('x-tag'));
  return { tags, executor: new Executor({ url, client, hooks: { request } }) };
}

abstract class Api extends GraphQLQuery {
  override prepare(request: HttpRequest) {
    return request.withHeaders({ 'x-tag': 'on' });
  }
}

describe('GraphQLQuery', () => {
  class Item extends Api {
    built = 0;
    get operation() {
      const n = ++this.built;
      return schema.query(_ => _.item({ n }, _ => _.n));
    }
    override extract({ item }) {
      return item;
    }
  }

  it('builds its operation once for each run, however it is run', async () => {
    const { executor } = watched();
    const query = new Item();
    function* outer() {
      return yield* query;
    }
    const results = await Promise.all([executor.execute(query), executor.execute(tagged(query))]);
    results.push(executor.executeSync(query), executor.executeSync(outer()));
    expect(results.map(item => item.n)).toEqual([1, 2, 3, 4]);
    expect(query.built).toBe(4);
  });

  it('keeps the metadata for what extract picks', async () => {
    const item = await execute(new Item(), { url, client });
    expect(metadataOf(item).request.headers.get('x-tag')).toBe('on');
  });

  it('leaves a subclass with an iterator of its own in charge', () => {
    class Twice extends Item {
      override *[Symbol.iterator](): any {
        return [yield* super[Symbol.iterator](), yield* super[Symbol.iterator]()];
      }
    }
    expect(executeSync(new Twice() as any, { url, client })).toMatchObject([{ n: 1 }, { n: 2 }]);
  });

  class Numbers extends Api {
    operation = items();
    override extract({ n }) {
      return n;
    }
  }

  it('prepares each page of a connection, and extracts from each node', async () => {
    const { executor, tags } = watched();
    const walk = executor.execute(new Numbers());
    expect(await all(walk)).toEqual([0, 1, 2]);
    expect(walk.cursor).toBe('cursor:2');
    expect([...executor.executeSync(new Numbers())]).toEqual([0, 1, 2]);
    expect(tags).toEqual(['on', 'on', 'on', 'on']);
  });

  it('is still a connection when its class or an instance is wrapped', async () => {
    const { executor, tags } = watched();
    const retag = mapYield(headerAdder({ 'x-tag': 'outer' }));
    expect(await all(executor.execute(new (retag(Numbers))()))).toEqual([0, 1, 2]);
    expect(await all(executor.execute(retag(new Numbers())))).toEqual([0, 1, 2]);
    expect(new Set(tags)).toEqual(new Set(['outer']));
  });

  it('reports a mistake in its operation to await and to for await', async () => {
    class Wrong extends Api {
      get operation() {
        return schema.paginate(_ => _.nope, 'nope');
      }
    }
    await expect(execute(new Wrong(), { url, client })).rejects.toThrow(SelectionError);
    await expect(all(execute(new Wrong(), { url, client }))).rejects.toThrow(SelectionError);
  });

  it.each([
    ['sse', () => servers.yoga()],
    ['ws', () => servers.graphqlWs()],
  ] as const)('prepares the request that opens a subscription by %s', async (transport, start) => {
    const server = await start();
    class Reviews extends Api {
      operation = reviews(transport);
      override prepare(request: HttpRequest) {
        return super.prepare(request).withPrefix(server.url);
      }
      override checkResponse(response: HttpResponse) {
        response.json();
        return response;
      }
      override extract(event) {
        return event.reviews;
      }
    }
    const events = await all(execute(new Reviews()));
    expect(events).toEqual([expect.any(Review), expect.any(Review)]);
    expect(metadataOf(events[0]).request.headers.get('x-tag')).toBe('on');
    expect(server.requests.map(request => request.headers['x-tag'])).toEqual(['on']);
  });

  it('checks the response that refuses a subscription', async () => {
    class Reviews extends Api {
      operation = reviews();
      override checkResponse(response: HttpResponse): never {
        throw new RangeError(response.text());
      }
    }
    const refusing = scriptedClient(new HttpResponse(402, 'Pay first'));
    await expect(all(execute(new Reviews(), { url, client: refusing }))).rejects.toThrow(
      'Pay first',
    );
  });
});

describe('the mappers', () => {
  it('take a connection, its pages, or a function that makes one', async () => {
    const { executor, tags } = watched();
    const statuses: number[] = [];
    const api = compose(
      reusable,
      mapReturn((item: { n: number }) => item.n * 10),
      tagged,
      mapSend(response => (statuses.push(response.status), response)),
    );
    expect(await all(executor.execute(api(items())))).toEqual([0, 10, 20]);
    expect([...executor.executeSync(api(items)())]).toEqual([0, 10, 20]);
    expect(await all(executor.execute(tagged(items().pages())))).toHaveLength(2);
    expect(tags).toEqual(Array(6).fill('on'));
    expect(statuses).toEqual([200, 200, 200, 200]);
  });

  it.each([
    ['sse', () => servers.yoga()],
    ['ws', () => servers.graphqlWs()],
  ] as const)('let a relay fetch a token for a subscription by %s', async (transport, start) => {
    const server = await start();
    const issuer = await servers.listen((_, response) => response.end('token'));
    const signed = relay(function* (request): QueryGenerator<HttpResponse> {
      return yield request.withHeaders({ 'x-tag': (yield POST(issuer.url)).text() });
    });
    expect(await all(execute(signed(reviews(transport)), { url: server.url }))).toHaveLength(2);
    expect(server.requests.map(request => request.headers['x-tag'])).toEqual(['token']);
  });

  it('leave a refusal of a subscription its status', async () => {
    const refusing = scriptedClient(new HttpResponse(403, 'No'));
    const events = execute(mapSend(response => response)(reviews()), { url, client: refusing });
    await expect(all(events)).rejects.toThrow(HttpError);
  });

  it('let a reader leave a subscription that is silent', async () => {
    let opened!: (response: NodeJS.EventEmitter) => void;
    const open = new Promise<NodeJS.EventEmitter>(resolve => (opened = resolve));
    const server = await servers.listen((_, response) => {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      opened(response);
    });
    const wrap = compose(
      mapReturn((event: object) => event),
      mapSend(response => response),
    );
    const events = execute(wrap(reviews()), { url: server.url });
    const next = events.next();
    const response = await open;
    const closed = new Promise(resolve => response.once('close', resolve));
    await events.return();
    await closed;
    expect((await next).done).toBe(true);
  });
});
