import { SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import { NodeTracerProvider } from '@opentelemetry/sdk-trace-node';
import {
  batching,
  bearer,
  conditional,
  type ExecuteOptions,
  Executor,
  fetchClient,
  GET,
  HttpResponse,
  type QueryGenerator,
  rawQuery,
  refreshingAuth,
  Schema,
  sharedQueries,
} from 'snugql';
import { traced } from 'snugql/otel';
import { Store } from 'snugql/store';
import { mockClient } from 'snugql/testing';
import { feedSchema } from '../../graphql/live/feed';
import { failureOf, type Handler, responseTo, useServers } from '../../support/http-server';

const serve = useServers();
const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
beforeAll(() => provider.register());
beforeEach(() => exporter.reset());
afterAll(() => provider.shutdown());

const schema = Schema.fromSDL(`
  type Query { count(of: String): Int, items(offset: Int): [Int!]! }
  type Subscription { ticks: Int }
`);
const count = schema.query(_ => _.count({ of: 'hush-value' }), { name: 'Count' });
const COUNTED = '{"data":{"count":1}}';
const { ERROR, UNSET } = SpanStatusCode;

async function setUp(handle: Handler = (_, res) => res.end(COUNTED), options?: ExecuteOptions) {
  const server = await serve(handle);
  const own = { url: server.url, retry: { baseDelay: 1 }, ...options };
  return { ...server, executor: traced(new Executor(own)) };
}

const spans = () => exporter.getFinishedSpans();

/** Each span in the order of their ends: its name, its parent's, and its error if it has one. */
function outline(): string[] {
  return spans().map(({ name, parentSpanContext, attributes, status }) => {
    const parent = spans().find(span => span.spanContext().spanId === parentSpanContext?.spanId);
    expect(status.code).toBe(attributes['error.type'] ? ERROR : UNSET);
    return [name, parent && `in ${parent.name}`, attributes['error.type']]
      .filter(Boolean)
      .join(', ');
  });
}

function within<T>(name: string, work: () => Promise<T>): Promise<T> {
  return trace.getTracer('test').startActiveSpan(name, span => work().finally(() => span.end()));
}

test('an operation has a span, and each attempt one that the server is told of', async () => {
  const { executor, received, url } = await setUp((_, res, n) =>
    n === 1 ? res.destroy() : res.writeHead(n === 2 ? 503 : 200).end(COUNTED),
  );
  await within('job', () => executor.execute(count));

  expect(outline()).toEqual([
    'POST, in query Count, ECONNRESET',
    'POST, in query Count, 503',
    'POST, in query Count',
    'query Count, in job',
    'job',
  ]);
  const attempts = spans().filter(({ kind }) => kind === SpanKind.CLIENT);
  expect(received.map(({ headers }) => headers.traceparent)).toEqual(
    attempts.map(span => span.spanContext()).map(id => `00-${id.traceId}-${id.spanId}-01`),
  );
  expect(attempts[0].attributes).not.toHaveProperty(['http.request.resend_count']);
  expect(attempts[2].attributes).toEqual({
    'http.request.method': 'POST',
    'http.request.resend_count': 2,
    'http.response.status_code': 200,
    'server.address': '127.0.0.1',
    'server.port': Number(new URL(url).port),
    'url.full': `${url}/`,
  });
  expect(spans()[3].attributes).toEqual({
    'graphql.operation.type': 'query',
    'graphql.operation.name': 'Count',
    'graphql.document': count.document,
  });
});

test.each([
  ['{"errors":[{"message":"No","extensions":{"code":"FORBIDDEN"}}]}', 'FORBIDDEN'],
  ['{"errors":[{"message":"No"}]}', 'ErrorResponse'],
  ['{"data":{"count":[]}}', 'LoadError'],
  ['<html>', 'HttpError'],
])('%s under 200 fails the operation, and not the attempt', async (body, type) => {
  const { executor } = await setUp((_, res) => res.end(body));
  await failureOf(executor.execute(count));
  expect(outline()).toEqual(['POST, in query Count', `query Count, ${type}`]);
});

test('errors that are not thrown count too, as in a store', async () => {
  const { executor } = await setUp((_, res) => res.end('{"data":{"count":null},"errors":["No"]}'));
  await new Store(schema, executor).fetch(schema.query(_ => _.count, { errorPolicy: 'all' }));
  expect(outline()).toEqual(['POST, in query', 'query, ErrorResponse']);
});

test('a timeout is an error, and a cancellation is not', async () => {
  const controller = new AbortController();
  const { executor } = await setUp((_, __, n) => n === 1 && controller.abort());
  await failureOf(executor.execute(count, { signal: controller.signal }));
  await failureOf(executor.execute(count, { timeout: 30 }));
  expect(outline()).toEqual([
    'POST, in query Count',
    'query Count',
    'POST, in query Count, TimeoutError',
    'query Count, TimeoutError',
  ]);
});

test('no span holds a variable, a literal or a credential, whatever mask says', async () => {
  const error = { message: 'hush-value hush-token', extensions: { code: 'hush-value' } };
  const { executor, url } = await setUp((_, res) => res.end(JSON.stringify({ errors: [error] })));
  const options = {
    url: `${url.replace('//', '//me:hush@')}?key=hush`,
    auth: bearer('hush'),
    mask: [],
  };
  await failureOf(executor.execute(count, options));
  await failureOf(
    executor.execute(
      rawQuery('{ a1(b: "hush", c: """hush "" """, d: -1.5e3, e: $e) } # hush', {
        e: 'hush-value',
      }),
      options,
    ),
  );

  const said = spans().map(({ name, attributes, events, status }) => [
    name,
    attributes,
    events,
    status,
  ]);
  expect(JSON.stringify(said)).not.toContain('hush');
  expect(spans()[3].attributes['graphql.document']).toBe('{ a1(b: ?, c: ?, d: ?, e: $e) } ');
});

test("it lasts through with(), a call's hooks and client, and leaves the first executor alone", async () => {
  const response = jest.fn();
  const plain = new Executor({ url: (await setUp()).url, hooks: { response } });
  await plain.execute(count);
  await traced(traced(plain))
    .with({ timeout: 1000 })
    .execute(count, { hooks: { response }, client: fetchClient() });
  expect(outline()).toEqual(['POST, in query Count', 'query Count']);
  expect(response).toHaveBeenCalledTimes(2);
});

test('calls that wait in one queue each keep their own parent', async () => {
  const { executor } = await setUp(undefined, { concurrency: 1 });
  await Promise.all(['a', 'b'].map(name => within(name, () => executor.execute(count))));
  expect(outline().filter(line => line.startsWith('query'))).toEqual([
    'query Count, in a',
    'query Count, in b',
  ]);
});

test('each operation of a composed query and each page of a walk has its own span', async () => {
  const bodies = [COUNTED, '', COUNTED, '{"data":{"items":[1]}}', '{"data":{"items":[]}}'];
  const { executor } = await setUp((_, res, n) => res.end(bodies[n - 1]));
  function* composed(): QueryGenerator<void> {
    yield* count;
    yield GET('/ping');
    yield* count;
  }
  await executor.execute(composed());
  const items = schema.paginate(_ => _.items, 'items', { by: { offset: 'offset' } });
  for await (const item of executor.execute(items)) expect(item).toBe(1);
  expect(outline().filter(line => !line.startsWith('POST'))).toEqual([
    'query Count',
    'GET',
    'query Count',
    'query',
    'query',
  ]);
});

test('a replay with a new token is another attempt', async () => {
  const { executor } = await setUp((_, res, n) => res.writeHead(n === 1 ? 401 : 200).end(COUNTED), {
    auth: refreshingAuth(() => 'new', { token: 'old' }),
  });
  await executor.execute(count);
  expect(outline()).toEqual(['POST, in query Count, 401', 'POST, in query Count', 'query Count']);
});

test('a redirect to another origin has a span, but is not sent the trace', async () => {
  const other = await serve();
  const { executor } = await setUp((_, res) => res.writeHead(302, { location: other.url }).end());
  await executor.execute(responseTo(GET('/')));
  expect(spans().map(span => span.attributes['http.request.resend_count'])).toEqual([undefined, 1]);
  expect(other.received[0].headers).not.toHaveProperty('traceparent');
});

test.each([
  ['batched', batching(), `[${COUNTED},${COUNTED}]`],
  ['shared', sharedQueries(), COUNTED],
])('operations are still %s', async (_, client, body) => {
  const { executor, received } = await setUp((_, res) => res.end(body), { client });
  await Promise.all([executor.execute(count), executor.execute(count)]);
  expect(received.map(({ headers }) => typeof headers.traceparent)).toEqual(['string']);
  expect(spans()).toHaveLength(4);
});

test.each([
  ['axios', undefined],
  ['fetch', fetchClient()],
])('a conditional request with %s still reuses its response', async (_, client) => {
  const { executor, received } = await setUp(
    ({ headers }, res) =>
      res.writeHead(headers['if-none-match'] ? 304 : 200, { etag: '"1"' }).end('kept'),
    { client },
  );
  const cache = new Map<string, HttpResponse>();
  await executor.execute(conditional(GET('/'), cache));
  expect((await executor.execute(conditional(GET('/'), cache))).text()).toBe('kept');
  expect(received.map(({ headers }) => headers['if-none-match'])).toEqual([undefined, '"1"']);
});

describe('a subscription has one span over all its connections', () => {
  const ticks = schema.subscription(_ => _.ticks, { reconnect: { baseDelay: 1 } });
  const EVENT = 'event: next\ndata: {"data":{"ticks":1}}\n\n';
  const STREAM = { 'content-type': 'text/event-stream' };

  test('which ends when the reader leaves', async () => {
    const { executor, received } = await setUp((_, res, n) =>
      res.writeHead(200, STREAM).write(EVENT, () => n === 1 && res.socket!.end()),
    );
    let events = 0;
    for await (const event of executor.execute(ticks)) if ((events += event.ticks) === 2) break;
    expect(outline()).toEqual(['POST, in subscription', 'POST, in subscription', 'subscription']);
    expect(received[1].headers.traceparent).toContain(spans()[1].spanContext().spanId);
  });

  test('which has the error that ends it', async () => {
    const { executor } = await setUp((_, res) =>
      res.writeHead(200, STREAM).write('event: next\ndata: {"errors":[{"message":"No"}]}\n\n'),
    );
    await failureOf(executor.execute(ticks).next());
    expect(outline()).toEqual(['POST, in subscription', 'subscription, ErrorResponse']);
  });
});

test('executeSync is traced too', () => {
  const sendSync = jest.fn(() => new HttpResponse(200, COUNTED));
  const client = { send: jest.fn(), sendSync };
  traced(new Executor({ url: 'http://127.0.0.1', client })).executeSync(count);
  expect(outline()).toEqual(['POST, in query Count', 'query Count']);
});

test('a mock still answers a subscription whose transport is a socket', async () => {
  const live = feedSchema({ subscriptions: { transport: 'ws', reconnect: false } });
  const webSocket = jest.fn(() => {
    throw new Error('No socket is to be opened');
  });
  const executor = traced(new Executor({ url: 'https://api.test', client: mockClient(live) }));
  const posts = live.subscription(_ => _.posted({ after: 0 }, _ => _.text), {
    webSocket,
  } as object);
  const events: unknown[] = [];

  for await (const event of executor.execute(posts)) events.push(event);

  expect([events.length, webSocket.mock.calls]).toEqual([3, []]);
});
