import { json } from 'node:stream/consumers';
import * as graphql17 from 'graphql-17';
import { ErrorResponse, Executor, UsageError, metadataOf } from 'snugql';
import { incremental } from '../../../src/graphql/live/incremental';
import { rawQuery } from '../../../src/graphql/makers/raw-query';
import { failureOf } from '../../support/http-server';
import { AT, Author, CLIENTS, DIRECTIVES, Review, TYPE_DEFS, all, book, bus, schema } from './api';
import { type LiveServer, useLiveServers } from './servers';

const servers = useLiveServers();

/** One of graphql 17's executors, behind the least HTTP that it needs. */
function serve17(run: (args: any) => any): Promise<LiveServer> {
  const executable = graphql17.buildSchema(TYPE_DEFS + DIRECTIVES);
  return servers.listen(async (request, response) => {
    const { query, variables } = (await json(request)) as any;
    const result = await run({
      schema: executable,
      document: graphql17.parse(query),
      variableValues: variables,
      rootValue: { book, publish: book },
    });
    if (!result.initialResult) return response.end(JSON.stringify(result));
    const write = (part: object) =>
      response.write(`\r\ncontent-type: application/json\r\n\r\n${JSON.stringify(part)}\r\n--gql`);
    response.writeHead(200, { 'content-type': 'multipart/mixed; boundary=gql' }).write('--gql');
    write(result.initialResult);
    for await (const part of result.subsequentResults) write(part);
    response.end('--\r\n');
  });
}

const SERVERS = [
  ['graphql-yoga', () => servers.yoga()],
  ['graphql 17', () => serve17(graphql17.experimentalExecuteIncrementally)],
  ['graphql 17 with paths', () => serve17(graphql17.legacyExecuteIncrementally)],
] as const;

const query = schema.query(_ =>
  _.book(_ =>
    _.title
      .$defer(_ => _.author(Author))
      .reviews(Review)
      .$directive('stream', { initialCount: 1 }),
  ),
);
const reviews = ['a', 'b', 'c'].map(text => ({ text, at: new Date(AT) }));
const WHOLE = {
  book: { title: 'Émile', author: { name: 'Rousseau', born: new Date(AT) }, reviews },
};

describe.each(
  SERVERS.flatMap(server =>
    CLIENTS.map(([name, client]) => [server[0], name, server[1], client] as const),
  ),
)('%s on %s', (_server, _client, start, client) => {
  let server: LiveServer;
  let executor: Executor;
  beforeEach(async () => {
    server = await start();
    executor = new Executor({ url: server.url, client });
  });

  test('await and yield* give the complete result, in classes', async () => {
    function* outer() {
      return yield* query;
    }

    const result = await executor.execute(query);

    expect(result).toEqual(WHOLE);
    expect(result.book.author).toBeInstanceOf(Author);
    expect(result.book.reviews[2]).toBeInstanceOf(Review);
    expect(metadataOf(result).response.headers.get('content-type')).toMatch(/^multipart/);
    expect(await executor.execute(outer())).toEqual(WHOLE);
  });

  test('a snapshot comes before the deferred field does, and never changes', async () => {
    const gated = schema.query(_ => _.book(_ => _.title.$defer(_ => _.gated)));
    const snapshots: any[] = [];

    for await (const snapshot of executor.execute(incremental(gated))) {
      snapshots.push(snapshot);
      bus.emit('gate');
    }

    expect(snapshots.map(({ book }) => book.title)).toEqual(['Émile', 'Émile']);
    expect(snapshots[0].book.gated).toBeUndefined();
    expect(snapshots[1].book.gated).toBe('open');
  });

  test('a loop straight over execute sees the list grow, with one request', async () => {
    const running = executor.execute(query);

    const snapshots = await all<any>(running as any);

    expect(snapshots[0].book.reviews).toHaveLength(1);
    expect(snapshots.at(-1)).toEqual(WHOLE);
    expect(await running).toBe(snapshots.at(-1));
    expect(server.requests).toHaveLength(1);
  });

  test('nested and overlapping fragments merge, in lists too', async () => {
    const nested = schema.operation(`{ book {
        author { name }
        reviews @stream { text ... @defer { at } }
        ... @defer { title author { born } ... @defer { numbers(count: 3) @stream } }
      } }`);
    const whole = { book: { ...WHOLE.book, numbers: [0, 1, 2] } };

    expect(await executor.execute(nested)).toEqual(whole);
    expect((await all(executor.execute(incremental(nested)))).at(-1)).toEqual(whole);
  });

  test.each([
    ['a nullable deferred field', '... @defer { broken }', 'Out of print', { broken: null }],
    ['a whole fragment', '... @defer { fatal }', 'Burnt', {}],
    ['a stream', 'cutOff @stream', 'Lost the rest', { cutOff: [1] }],
  ])('an error in %s follows the error policy', async (_what, selection, message, kept) => {
    const text = `{ book { title ${selection} } }`;

    const error = await failureOf(executor.execute(schema.operation(text)));
    const stepwise = await failureOf(all(executor.execute(incremental(schema.operation(text)))));
    const result = await executor.execute(schema.operation(text, {}, { errorPolicy: 'all' }));

    expect(error).toBeInstanceOf(ErrorResponse);
    expect(error.message).toContain(message);
    expect(stepwise.message).toBe(error.message);
    expect(result.data).toEqual({ book: { title: 'Émile', ...kept } });
    expect(result.errors.map(entry => entry.message)).toEqual([message]);
  });

  test('a plain JSON answer is the result, and the one snapshot', async () => {
    const plain = schema.operation('{ book { ... @defer(if: false) { title } } }');
    const whole = { book: { title: 'Émile' } };

    expect(await executor.execute(plain)).toEqual(whole);
    expect(await all(executor.execute(incremental(plain)))).toEqual([whole]);
  });

  test('rawQuery gives plain snapshots that share nothing', async () => {
    const raw = rawQuery('mutation { publish { title ... @defer { author { name } } } }');

    expect(await all(executor.execute(incremental(raw)))).toEqual([
      { publish: { title: 'Émile' } },
      { publish: { title: 'Émile', author: { name: 'Rousseau' } } },
    ]);
  });
});

test('a loop that starts late gets the complete result once', async () => {
  const running = new Executor({ url: (await servers.yoga()).url }).execute(query);
  await running;

  expect(await all(running as any)).toEqual([WHOLE]);
});

test('the promise behind a loop that was left says so', async () => {
  const running = new Executor({ url: (await servers.yoga()).url }).execute(query);
  const steps = running[Symbol.asyncIterator]();

  await steps.next();
  await steps.return();

  expect(await failureOf(running)).toBeInstanceOf(UsageError);
});

test('incremental refuses a subscription', () => {
  expect(() => incremental(rawQuery('subscription { news }'))).toThrow(UsageError);
});
