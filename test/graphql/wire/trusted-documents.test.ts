import { createHash } from 'node:crypto';
import { execute, GraphQLError, parse, subscribe } from 'graphql';
import { useServer } from 'graphql-ws/use/ws';
import {
  actionCable,
  appSync,
  batching,
  ErrorResponse,
  Executor,
  fetchClient,
  GET,
  type HttpClient,
  HttpError,
  HttpResponse,
  legacyWebSocket,
  persistedQueries,
  queriesByGet,
  rawQuery,
  Schema,
  sharedQueries,
  type SubscriptionOptions,
  trustedDocuments,
  UnknownDocument,
  UsageError,
} from 'snugql';
import { traced } from 'snugql/otel';
import { SubscriptionServer } from 'subscriptions-transport-ws';
import { WebSocketServer } from 'ws';
import { failureOf, responseTo, useServers } from '../../support/http-server';
import { allOf, FORMATS, manifestOf, SHELF, useShelves } from '../../support/trusted-shelf';
import { answer, book as libraryBook, bodyOf, useLibraries } from './servers';

const start = useShelves();
const serve = useServers();
const library = useLibraries();

const schema = Schema.fromSDL(`${SHELF} directive @defer(if: Boolean) on INLINE_FRAGMENT`);
const book = schema.prepare('query', (_, $: { id: string }) => _.book({ id: $.id }, _ => _.title));
const edit = schema.mutation(_ => _.edit({ id: '1', title: 'New' }, _ => _.title));
const read = schema.prepare('mutation', (_, $: { file: Blob }) => _.read({ file: $.file }));
const late = schema.query(_ => _.book({ id: '1' }, _ => _.title.$defer(_ => _.blurb)));
const counted = (options?: SubscriptionOptions<any>) =>
  schema.subscription(_ => _.counted(_ => _.title), options);
const EXPORTS = { book, edit, read, late, counted: counted() };
const TITLES = [{ counted: { title: 'T1' } }, { counted: { title: 'T2' } }];

const stranger = schema.query(_ => _.book({ id: 'secret-id' }, _ => _.pages));
const sha = (text: string) => createHash('sha256').update(text).digest('hex');
const ADVICE = /Export the operation.*"snugql manifest".*renew the server's manifest/;

describe.each(FORMATS)('in the format %s, against Yoga', format => {
  async function connect(exports: object = EXPORTS, inner?: HttpClient) {
    const server = await start(manifestOf(exports, format), format);
    const client = trustedDocuments(inner, { format });
    return { server, executor: new Executor({ url: server.url, client }) };
  }

  test('every kind of operation runs, and no text is sent', async () => {
    const { server, executor } = await connect();
    const whole = { book: { title: 'T1', blurb: 'B1' } };

    expect(await executor.execute(book({ id: '2' }))).toEqual({ book: { title: 'T2' } });
    expect(await executor.execute(read({ file: new Blob(['Hi']) }))).toEqual({ read: 'Hi' });
    expect(await executor.execute(late)).toEqual(whole);
    expect((await allOf(executor.execute(late) as never)).at(-1)).toEqual(whole);
    expect(await allOf(executor.execute(counted()))).toEqual(TITLES);
    expect(await executor.execute(edit)).toEqual({ edit: { title: 'New' } });

    expect(server.requests).toHaveLength(6);
    expect(
      server.requests.filter(({ text }) => /\b(query|mutation|subscription)\b/.test(text)),
    ).toEqual([]);
  });

  test('a query goes by GET', async () => {
    const { server, executor } = await connect(EXPORTS, queriesByGet());
    expect(await executor.execute(book({ id: '2' }))).toEqual({ book: { title: 'T2' } });
    await expect(executor.execute(stranger)).rejects.toThrow(UnknownDocument);
    expect(server.requests.map(({ method }) => method)).toEqual(['GET', 'GET']);
  });

  test('every kind of operation that is not listed says what to do, and is sent once', async () => {
    const { server, executor } = await connect({ stranger });
    const runs = [
      () => executor.execute(book({ id: '2' })),
      () => executor.execute(rawQuery('{ __typename }', {}, { errorPolicy: 'all' })),
      () => executor.execute(edit),
      () => executor.execute(read({ file: new Blob(['Hi']) })),
      () => executor.execute(late),
      () => allOf(executor.execute(late) as never),
      () => allOf(executor.execute(counted())),
      () => allOf(executor.execute(counted({ errorPolicy: 'all', reconnect: Infinity }))),
    ];
    for (const run of runs) {
      const error = await failureOf(run());
      expect(error).toBeInstanceOf(UnknownDocument);
      expect(error.message).toMatch(ADVICE);
    }
    expect(server.requests).toHaveLength(runs.length);
  });
});

test('the server does refuse a text', async () => {
  const { url } = await start(manifestOf(EXPORTS));
  await expect(new Executor({ url }).execute(edit)).rejects.toThrow('PersistedQueryOnly');
});

test('the error has the id and the text, and names the operation but no value', async () => {
  const { url } = await start(manifestOf(EXPORTS));
  const run = new Executor({ url, client: trustedDocuments() }).execute(stranger);
  const error = await failureOf<UnknownDocument>(run);
  expect(error).toMatchObject({ id: sha(stranger.document), document: stranger.document });
  expect(error.message).toContain(error.id);
  expect(error.message).toMatch(/\(in query { book }\)$/);
  expect(error.stack + JSON.stringify(error)).not.toMatch(/secret-id|pages/);
});

test('a server that looks for the id elsewhere is not said to lack the document', async () => {
  const { url } = await start(manifestOf(EXPORTS), 'relay');
  const error = await failureOf(new Executor({ url, client: trustedDocuments() }).execute(edit));
  expect(error.name).toBe('HttpError');
  expect(error.message).toContain("no document id in the format 'apollo'");
});

// The example in Appendix A of GraphQL over HTTP.
const SPECIMEN = 'query ($id: ID!) {\n  user(id: $id) {\n    name\n  }\n}';
const HASH = '7dba4bd717b41f10434822356a93c32b1fb4907b983e854300ad839f84cdcd6e';

test.each([
  [{}, `"extensions":{"persistedQuery":{"version":1,"sha256Hash":"${HASH}"}}`],
  [{ format: 'relay' }, `"doc_id":"${HASH}"`],
  [{ format: 'documentId' }, `"documentId":"sha256:${HASH}"`],
  [{ format: 'documentId', prefix: 'shop~1~' }, `"documentId":"shop~1~${HASH}"`],
] as const)('with %j the body is exact, also under executeSync', (options, member) => {
  const sendSync = jest.fn(_ => new HttpResponse(200, '{"data":{"user":null}}'));
  const client = trustedDocuments({ send: async () => new HttpResponse(500), sendSync }, options);
  const executor = new Executor({ url: 'http://127.0.0.1', client });
  executor.executeSync(rawQuery(SPECIMEN, { id: 2n ** 64n }));
  expect(sendSync.mock.calls[0][0].content).toBe(`{"variables":{"id":${2n ** 64n}},${member}}`);

  sendSync.mockReturnValue(new HttpResponse(200, '{"errors":["PersistedQueryNotFound"]}'));
  expect(() => executor.executeSync(stranger)).toThrow(UnknownDocument);
});

describe('with other wrappers', () => {
  test.each([
    ['outside batching', () => trustedDocuments(batching())],
    ['inside batching', () => batching(trustedDocuments())],
    ['in the middle', () => sharedQueries(trustedDocuments(batching()))],
    ['innermost', () => sharedQueries(batching(queriesByGet(trustedDocuments())))],
    ['inside persistedQueries', () => persistedQueries(batching(trustedDocuments()))],
  ])('%s, a batch goes as one request, and only its unknown member fails', async (_, make) => {
    const server = await start(manifestOf(EXPORTS));
    const executor = new Executor({ url: server.url, client: make() });
    const all = [book({ id: '1' }), stranger, book({ id: '2' })];
    const ends = await Promise.all(
      all.map(one => executor.execute(one).catch(error => error.name)),
    );
    expect(ends).toEqual([{ book: { title: 'T1' } }, 'UnknownDocument', { book: { title: 'T2' } }]);
    expect(server.requests).toHaveLength(1);
    expect(server.requests[0].text).not.toContain('book');
  });

  test('inside queriesByGet and sharedQueries, equal queries share one GET', async () => {
    const server = await start(manifestOf(EXPORTS));
    const client = sharedQueries(queriesByGet(trustedDocuments()));
    const executor = new Executor({ url: server.url, client });
    await Promise.all([1, 2].map(() => executor.execute(book({ id: '1' }))));
    expect(server.requests.map(({ method }) => method)).toEqual(['GET']);
  });

  test('when one unknown id fails a whole batch, the others are asked for apart', async () => {
    const { url } = await serve((request, response) =>
      String(request.body).includes(sha(stranger.document))
        ? answer(response, 404, { errors: [{ message: 'PersistedQueryNotFound' }] })
        : answer(response, 200, { data: { book: null } }),
    );
    const executor = new Executor({ url, client: trustedDocuments(batching()) });
    const ends = [book({ id: '1' }), stranger].map(one => executor.execute(one).catch(e => e.name));
    expect(await Promise.all(ends)).toEqual([{ book: null }, 'UnknownDocument']);
  });

  test("a text that a user's wrapper has moved is refused, and not sent", async () => {
    const { url, received } = await serve();
    const inner = trustedDocuments(fetchClient());
    const own: HttpClient = { send: (request, options) => inner.send(request, options) };
    for (const client of [queriesByGet(own), batching(own)]) {
      const runs = [1, 2].map(() => failureOf(new Executor({ url, client }).execute(stranger)));
      expect(await Promise.all(runs)).toEqual([expect.any(UsageError), expect.any(UsageError)]);
    }
    expect(received).toEqual([]);
  });

  test('a request that is not GraphQL passes as it is', async () => {
    const { url, received } = await serve();
    await new Executor({ url, client: trustedDocuments() }).execute(responseTo(GET('/?query=a')));
    expect(received[0].url).toBe('/?query=a');
  });
});

describe("a server's words", () => {
  async function outcome(status: number, body: unknown) {
    const { url } = await serve((_, response) => answer(response, status, body));
    return failureOf(new Executor({ url, client: trustedDocuments() }).execute(stranger));
  }
  const failure = (message: string, code?: string) => ({
    errors: [{ message, extensions: { code } }],
  });

  test.each([
    ['Apollo Router', 404, failure("Persisted query 'ab' not found in the persisted query list")],
    ['its code alone', 404, failure('Refused', 'PERSISTED_QUERY_NOT_IN_LIST')],
    ['Hive', 400, failure('Persisted document not found.', 'PERSISTED_DOCUMENT_NOT_FOUND')],
    ['Hot Chocolate', 400, failure('The specified persisted operation key is invalid.', 'HC0020')],
    ['GraphQL Protect', 200, { data: null, ...failure('PersistedOperationNotFound') }],
    ['a lookup for Relay', 400, failure('Unknown doc_id')],
    ['a lookup that answers in text', 404, 'Cannot find a query for doc_id ab'],
  ])('%s has no such document', async (_, status, body) => {
    expect(await outcome(status, body)).toBeInstanceOf(UnknownDocument);
  });

  test('Apollo Server has no such document', async () => {
    const server = await library('Apollo Server');
    const run = new Executor({ url: server.url, client: trustedDocuments() }).execute(
      libraryBook('A'),
    );
    await expect(run).rejects.toThrow(UnknownDocument);
    expect(server.received.map(one => bodyOf(one).query)).toEqual([undefined]);
  });

  test.each([
    ['a resolver', 200, { errors: [{ message: 'PersistedQueryNotFound', path: ['book'] }] }],
    ['an error beside data', 200, { data: { book: null }, ...failure('PersistedQueryNotFound') }],
    ['an argument', 400, failure('Unknown argument "doc_id" on field "Query.book".')],
    ['a missing row', 404, failure('Document not found', 'NOT_FOUND')],
  ])('%s is an ordinary error', async (_, status, body) => {
    expect(await outcome(status, body)).toBeInstanceOf(ErrorResponse);
  });

  test('a refusal in a multipart subscription is found after a heartbeat', async () => {
    const part = (json: object) =>
      `\r\n--b\r\ncontent-type: application/json\r\n\r\n${JSON.stringify(json)}`;
    const { url, received } = await serve((request, response) => {
      if (!request.headers.accept.startsWith('multipart')) return answer(response, 406, {});
      response.writeHead(200, { 'content-type': 'multipart/mixed;boundary=b' }).write(part({}));
      response.end(`${part({ payload: failure('PersistedQueryNotFound') })}\r\n--b--\r\n`);
    });
    const events = new Executor({ url, client: trustedDocuments() }).execute(counted());
    await expect(allOf(events)).rejects.toThrow(UnknownDocument);
    expect(received.map(one => bodyOf(one).query)).toEqual([undefined, undefined]);
  });
});

describe('on a WebSocket', () => {
  async function sockets(exports: object = EXPORTS) {
    const manifest = manifestOf(exports);
    const server = await start(manifest);
    const wss = new WebSocketServer({ server: server.http });
    const frames: string[] = [];
    wss.on('connection', socket => socket.on('message', data => frames.push(String(data))));
    const executor = new Executor({ url: server.url, client: trustedDocuments() });
    const textOf = (payload: any) => manifest.get(payload.extensions?.persistedQuery.sha256Hash);
    return { ...server, wss, frames, executor, textOf };
  }

  async function graphqlWs(exports: object, onMiss: () => any) {
    const server = await sockets(exports);
    const onSubscribe = (_, _id, payload) => {
      const text = server.textOf(payload);
      return text ? { schema: server.schema, document: parse(text) } : onMiss();
    };
    useServer({ onSubscribe }, server.wss);
    return server;
  }

  test.each([
    ['plain', (executor: Executor) => executor],
    ['traced', traced],
  ])('graphql-ws gets only the id from a %s executor', async (_, wrap) => {
    const { executor, frames } = await graphqlWs(EXPORTS, () => []);
    expect(await allOf(wrap(executor).execute(counted({ transport: 'ws' })))).toEqual(TITLES);
    expect(frames.join()).not.toContain('counted');
  });

  test('an unknown id is told of, whether by an error or by closing the socket', async () => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
    const refusals = [
      () => [new GraphQLError('PersistedQueryNotFound')],
      () => Promise.reject(new Error('404: Query Not Found')),
    ];
    for (const refuse of refusals) {
      const { executor } = await graphqlWs({ book }, refuse);
      const error = await failureOf(allOf(executor.execute(counted({ transport: 'ws' }))));
      expect(error).toBeInstanceOf(UnknownDocument);
      expect(error).toMatchObject({ document: counted().document });
    }
    logged.mockRestore();
  });

  test('the older protocol gets no text, not even as a ping', async () => {
    const { executor, frames, wss, textOf, schema } = await sockets();
    const onOperation = ({ payload }, params) =>
      Object.assign(params, { query: textOf(payload) ?? '' });
    SubscriptionServer.create({ schema, execute, subscribe, onOperation } as never, wss);
    // A ping follows each subscription that reconnects.
    wss.once('connection', socket =>
      socket.prependListener(
        'message',
        data => String(data).includes('start') && socket.terminate(),
      ),
    );
    const options = { transport: legacyWebSocket(), reconnect: { baseDelay: 1 } };
    const events = executor.execute(counted(options));
    expect(await allOf(events)).toEqual(TITLES);
    const starts = frames.map(text => JSON.parse(text)).filter(({ type }) => type === 'start');
    expect(starts.map(({ payload }) => payload.query)).toEqual(['', '', '']);
  });

  test.each([
    ['Action Cable', actionCable({ action: false }), '{"type":"welcome"}'],
    ['AppSync', appSync(), '{"type":"connection_ack"}'],
  ])('%s gets only the id', async (_, transport, greeting) => {
    const { executor, frames, wss } = await sockets();
    wss.on('connection', socket => {
      socket.send(greeting);
      socket.on('message', data => String(data).includes('variables') && socket.close(4000));
    });
    const events = executor.execute(counted({ transport, reconnect: false }));
    await expect(allOf(events)).rejects.toThrow(HttpError);
    expect(frames.join()).toContain(sha(counted().document));
    expect(frames.join()).not.toContain('counted');
  });

  test("a user's transport gets only the id, and its refusal throws under any policy", async () => {
    const contents: unknown[] = [];
    const transport = {
      async *subscribe({ request }) {
        contents.push(JSON.parse(request.content));
        yield { errors: [{ message: 'PersistedQueryNotFound' }] };
      },
    };
    const client = trustedDocuments(undefined, { format: 'relay' });
    const executor = new Executor({ url: 'http://127.0.0.1', client });
    const events = executor.execute(counted({ transport, errorPolicy: 'all' }));
    await expect(allOf(events)).rejects.toThrow(UnknownDocument);
    expect(contents).toEqual([{ query: '', variables: {}, doc_id: sha(counted().document) }]);
  });
});

test('a wrong option is refused', () => {
  expect(() => trustedDocuments(undefined, { format: 'hive' as never })).toThrow(UsageError);
  expect(() => trustedDocuments(undefined, { prefix: 1 as never })).toThrow(UsageError);
});
