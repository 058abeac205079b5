// The stand-in follows Apollo Router's content_negotiation.rs and protocols/multipart.rs.
import type { ServerResponse } from 'node:http';
import {
  ErrorResponse,
  type HttpClient,
  HttpError,
  HttpResponse,
  LimitError,
  TransportError,
  execute,
} from 'snugql';
import { useServers } from '../../support/http-server';
import { CLIENTS, all, schema, untilFailure } from './api';

const serve = useServers();

const HEADERS = { 'content-type': 'multipart/mixed;boundary="graphql";subscriptionSpec=1.0' };
const [START, END] = ['\r\n--graphql', '--\r\n'];
const part = (body: unknown) =>
  `\r\ncontent-type: application/json\r\n\r\n${typeof body === 'string' ? body : JSON.stringify(body)}${START}`;
const event = (news: string) => part({ payload: { data: { news } } });
const HEARTBEAT = part({});
const news = (options = {}) =>
  schema.subscription(_ => _.news, { reconnect: { limit: 1, baseDelay: 1 }, ...options });

function router(script: (response: ServerResponse, count: number) => unknown) {
  return serve(({ headers }, response, count) => {
    if (!/multipart\/mixed;\s*subscriptionSpec="?1\.0/.test(headers.accept!)) {
      const errors = [{ message: 'Not accepted', extensions: { code: 'INVALID_ACCEPT_HEADER' } }];
      return response.writeHead(406).end(JSON.stringify({ errors }));
    }
    response.writeHead(200, HEADERS).write(START);
    return script(response, count);
  });
}

describe.each(CLIENTS)('on %s', (_name, client) => {
  test('events come, without heartbeats, until the closing boundary', async () => {
    const blank = part({ payload: null }) + part({ payload: { data: null, extensions: { a: 1 } } });
    const { url, received } = await router(response =>
      response.end(HEARTBEAT + event('a') + part('{ }') + blank + event('b') + END),
    );

    const events = await all(execute(news(), { url, client, headers: { 'x-team': 'a' } }));

    expect(events).toEqual([{ news: 'a' }, { news: 'b' }]);
    expect(received.map(({ headers }) => headers['x-team'])).toEqual(['a', 'a']);
  });

  test('an event does not wait for the next, and leaving releases the connection', async () => {
    const { url, received } = await router(response => response.write(event('a')));
    const events = execute(news(), { url, client });

    expect((await events.next()).value).toEqual({ news: 'a' });
    await events.return();
    await received[1].closed;
  });
});

test.each(['none', 'all'])("the router's own error is final under %s", async errorPolicy => {
  const errors = [{ message: 'Reloaded', extensions: { code: 'SUBSCRIPTION_SCHEMA_RELOAD' } }];
  const { url, received } = await router(response =>
    response.end(event('a') + part({ payload: null, errors }) + END),
  );

  const [events, error] = await untilFailure(execute(news({ errorPolicy }), { url }));

  expect(events).toHaveLength(1);
  expect(error).toBeInstanceOf(ErrorResponse);
  expect(error.errors).toEqual(errors);
  expect(received).toHaveLength(2);
});

test("an event's errors follow the error policy", async () => {
  const payload = { data: null, errors: [{ message: 'No' }] };
  const { url } = await router(response => response.end(part({ payload }) + event('a') + END));

  expect((await untilFailure(execute(news(), { url })))[1]).toBeInstanceOf(ErrorResponse);
  expect(await all(execute(news({ errorPolicy: 'all' }), { url }))).toEqual([
    payload,
    { data: { news: 'a' }, errors: [] },
  ]);
});

test('a body that is not closed is opened again, straight away as multipart', async () => {
  const { url, received } = await router((response, count) =>
    response.end(count < 4 ? event(`${count}`) : HEARTBEAT),
  );

  const [events, error] = await untilFailure(execute(news(), { url }));

  expect(events).toEqual([{ news: '2' }, { news: '3' }]);
  expect(error).toBeInstanceOf(TransportError);
  expect(received).toHaveLength(4);
});

test.each([
  ['never ends', `\r\n\r\n${'x'.repeat(5000)}`, LimitError],
  ['is too large', event('x'.repeat(1001)), LimitError],
  ['is not JSON', part('<html>'), HttpError],
  ['has a number for its payload', part({ payload: 1 }), HttpError],
])('a part that %s is refused', async (_what, text, Class) => {
  const { url } = await router(response => response.write(text));

  const [, error] = await untilFailure(execute(news({ maxEventBytes: 1000 }), { url }));

  expect(error).toBeInstanceOf(Class);
});

test('a server that accepts neither protocol is asked twice', async () => {
  const { url, received } = await serve((_, response) => response.writeHead(406).end());

  expect((await untilFailure(execute(news(), { url })))[1].response.status).toBe(406);
  expect(received).toHaveLength(2);
});

test('a body split at every byte reads whole, with every digit', async () => {
  async function* body() {
    const text = START + HEARTBEAT + part('{"payload":{"data":{"sold":9007199254740993}}}') + END;
    for (const byte of Buffer.from(text)) yield Uint8Array.of(byte);
  }
  const client: HttpClient = {
    send: async () => new HttpResponse(500),
    stream: async () => ({ status: 200, headers: HEADERS, body: body() }),
  };
  const sold = schema.subscription(_ => _.sold, { reconnect: false });

  expect(await all(execute(sold, { url: 'http://127.0.0.1/', client }))).toEqual([
    { sold: 9007199254740993n },
  ]);
});
