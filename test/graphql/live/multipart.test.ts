import fc from 'fast-check';
import {
  ErrorResponse,
  type HttpClient,
  HttpError,
  HttpResponse,
  LimitError,
  Scalar,
  Schema,
  TimeoutError,
  TransportError,
  execute,
  executeSync,
  metadataOf,
} from 'snugql';
import { syncClient } from 'snugql/node';
import { incremental } from '../../../src/graphql/live/incremental';
import { rawQuery } from '../../../src/graphql/makers/raw-query';
import { failureOf, useServers } from '../../support/http-server';
import { useThreadServers } from '../../support/thread-server';
import { CLIENTS, DIRECTIVES, all, schema, untilFailure } from './api';

const serve = useServers();
const serveInThread = useThreadServers();

const HEADERS = { 'content-type': 'multipart/mixed; boundary="-"' };
const part = (payload: unknown) =>
  `\r\ncontent-type: application/json\r\n\r\n${typeof payload === 'string' ? payload : JSON.stringify(payload)}\r\n---`;
const body = (payloads: unknown[]) => `\r\n---${payloads.map(part).join('')}--\r\n`;

const raw = rawQuery('{ ... @defer { a } }');
const FIRST = { data: { list: [], inner: {} }, hasNext: true };
const last = (...incremental: unknown[]) => ({ incremental, hasNext: false });

/** Options whose client answers with `text`, in chunks of the given sizes. */
function answering(text: string, headers = HEADERS, sizes = [65_536]) {
  async function* chunks() {
    const bytes = Buffer.from(text);
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      yield bytes.subarray(at, (at += sizes[turn % sizes.length]));
    }
  }
  const client: HttpClient = {
    send: async () => new HttpResponse(200, text, headers),
    stream: async () => ({ status: 200, headers, body: chunks() }),
  };
  return { url: 'http://127.0.0.1/', client };
}

describe.each([
  ['awaited', (query, options) => execute<any>(query, options)],
  [
    'step by step',
    async (query, options) => (await all(execute(incremental(query), options))).at(-1),
  ],
])('%s', (_how, run: (query: any, options: object) => Promise<any>) => {
  test('a reply reads the same wherever its chunks are split', () => {
    const text = body([FIRST, {}, last({ path: ['inner'], data: { a: 'é👍\r\n---' } })]);
    const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });

    return fc.assert(
      fc.asyncProperty(sizes, async sizes => {
        expect((await run(raw, answering(text, HEADERS, sizes))).inner.a).toBe('é👍\r\n---');
      }),
      { numRuns: 30, examples: [[[1]]] },
    );
  });

  test('a preamble, padding, a quoted boundary and parts with no headers are read', async () => {
    const text = 'Hi\r\n\r\nall\r\n--a;b  \r\n\r\n{"data":{"a":1}}\r\n--a;b--\r\nBye';
    const headers = { 'content-type': 'Multipart/Mixed; Boundary="a;b"; x=y' };

    expect(await run(raw, answering(text, headers))).toEqual({ a: 1 });
  });

  test('a payload that is itself the patch is read', async () => {
    const text = body([FIRST, { path: ['inner'], data: { a: 1 }, hasNext: false }]);

    expect(await run(raw, answering(text))).toEqual({ list: [], inner: { a: 1 } });
  });

  test('extensions of every part are kept', async () => {
    const text = body([
      { ...FIRST, extensions: { a: 1 } },
      { hasNext: false, extensions: { b: 2 } },
    ]);

    expect(metadataOf(await run(raw, answering(text))).extensions).toEqual({ a: 1, b: 2 });
  });

  test('a big integer in any part keeps every digit', async () => {
    const query = schema.query(_ => _.book(_ => _.sales.$defer(_ => _.$as('later').sales)));
    const text = body([
      '{"data":{"book":{"sales":9007199254740993}},"pending":[{"id":"0","path":["book"]}],"hasNext":true}',
      '{"incremental":[{"id":"0","data":{"later":9007199254740995}}],"completed":[{"id":"0"}],"hasNext":false}',
    ]);

    expect(await run(query, answering(text))).toEqual({
      book: { sales: 9007199254740993n, later: 9007199254740995n },
    });
  });

  test.each([
    ['closes properly but early', body([FIRST])],
    ['stops within a part', body([FIRST, last()]).slice(0, -20)],
    ['is empty', ''],
  ])('a stream that %s is an error', async (_what, text) => {
    const error = await failureOf<TransportError>(run(raw, answering(text)));

    expect(error).toBeInstanceOf(TransportError);
    expect([error.code, error.response!.status]).toEqual(['STREAM_CUT_SHORT', 200]);
  });

  test('an error under "completed" is an error', async () => {
    const text = body([
      { ...FIRST, pending: [{ id: '0', path: [] }] },
      { completed: [{ id: '0', errors: [{ message: 'Gone' }] }], hasNext: false },
    ]);

    expect(await failureOf(run(raw, answering(text)))).toBeInstanceOf(ErrorResponse);
  });

  test.each([
    ['is not JSON', '<html>'],
    ['is null', 'null'],
    ['has a number for its patches', { incremental: 1, hasNext: false }],
    ['has an unknown id', last({ id: '9', data: { a: 1 } })],
    ['has a path to nowhere', last({ path: ['nope'], data: { a: 1 } })],
    ['has a path through __proto__', last({ path: ['__proto__'], data: { polluted: 1 } })],
    [
      'has a path through constructor',
      last({ path: ['constructor', 'prototype'], data: { polluted: 1 } }),
    ],
    ['leaves a gap in a list', last({ path: ['list', 4e9], items: [1] })],
    ['has items for an object', last({ path: ['inner'], items: [1] })],
    ['has fields for a list', last({ path: ['list'], data: { length: 9 } })],
    ['ends with data pending', { pending: [{ id: '0', path: [] }], hasNext: false }],
  ])('a part that %s is an HttpError', async (_what, payload) => {
    expect(await failureOf(run(raw, answering(body([FIRST, payload]))))).toBeInstanceOf(HttpError);
    expect({}).not.toHaveProperty('polluted');
  });

  test('a __proto__ key in a patch stays data', async () => {
    const patch =
      '{"incremental":[{"path":[],"data":{"__proto__":{"polluted":1}}}],"hasNext":true}';

    const result = await run(raw, answering(body([FIRST, patch, patch, last()])));

    expect(Object.keys(result)).toContain('__proto__');
    expect([result.polluted, ({} as any).polluted]).toEqual([undefined, undefined]);
  });

  describe.each(CLIENTS)('on %s', (_name, client) => {
    test('a reset connection is a TransportError', async () => {
      const { url } = await serve((_, response) =>
        response.writeHead(200, HEADERS).write(`---${part(FIRST)}`, () => response.destroy()),
      );

      const error = await failureOf(run(raw, { url, client, retry: false }));

      expect(error).toBeInstanceOf(TransportError);
    });

    test.each([
      [TimeoutError, { timeout: 200 }],
      [LimitError, { maxResponseBytes: 20 }],
    ])('a stream that stays open ends in %p, and is released', async (Class, options) => {
      const { url, received } = await serve((_, response) =>
        response.writeHead(200, HEADERS).write(`---${part(FIRST)}`),
      );

      expect(await failureOf(run(raw, { url, client, ...options }))).toBeInstanceOf(Class);
      await received[0]?.closed;
    });
  });
});

test.each(CLIENTS)('break and abort release the connection on %s', async (_name, client) => {
  const { url, received } = await serve((_, response) =>
    response.writeHead(200, HEADERS).write(`---${part(FIRST)}`),
  );
  const controller = new AbortController();
  const left = execute(incremental(raw), { url, client });
  const aborted = execute(incremental(raw), { url, client, signal: controller.signal });
  await Promise.all([left.next(), aborted.next()]);

  const outcomes = Promise.all([all(left), untilFailure(aborted)]);
  await left.return();
  controller.abort();

  expect(await outcomes).toEqual([[], [[], controller.signal.reason]]);
  await Promise.all(received.map(({ closed }) => closed));
});

test('executeSync gives the complete result', async () => {
  const { url } = await serveInThread((_, response) =>
    response
      .writeHead(200, { 'content-type': 'multipart/mixed; boundary=b' })
      .end(
        '--b\r\n\r\n{"data":{"book":{}},"hasNext":true}\r\n--b\r\n\r\n' +
          '{"incremental":[{"path":["book"],"data":{"title":"Émile"}}],"hasNext":false}\r\n--b--',
      ),
  );
  const query = schema.query(_ => _.book(_ => _.$defer(_ => _.title)));

  expect(executeSync(query, { url, client: syncClient() })).toEqual({ book: { title: 'Émile' } });
});

test('awaiting a long @stream loads each item once', async () => {
  const load = jest.fn((value: number) => value);
  @Scalar({ name: 'Item', load, dump: (value: number) => value })
  class Item {}
  const counting = Schema.fromSDL(`scalar Item type Query { list: [Item] } ${DIRECTIVES}`, {
    types: [Item],
  });
  const items = Array.from({ length: 50_000 }, (_, index) => ({
    incremental: [{ path: ['list', index], items: [index] }],
    hasNext: true,
  }));
  const query = counting.query(_ => _.list.$directive('stream'));

  const { list } = await execute(query, answering(body([FIRST, ...items, last()])));

  expect(list.at(-1)).toBe(49_999);
  expect(load).toHaveBeenCalledTimes(50_000);
});
