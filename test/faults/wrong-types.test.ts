import {
  basicAuth,
  bearer,
  execute,
  Executor,
  GET,
  path,
  POST,
  Schema,
  SelectionError,
  UsageError,
} from 'snugql';
import { responseTo, useServers } from '../support/http-server';

const serve = useServers();
const SDL = 'type Query { a: Int }';
const schema = Schema.fromSDL(SDL);
const loose = (value: unknown) => value as never;
const cyclic = { self: {} };
cyclic.self = cyclic;

test.each<unknown>([
  'a URL in place of options',
  { timeout: NaN },
  { timeout: '5s' },
  { maxResponseBytes: -1 },
  { redirects: NaN },
  { redirects: false },
  { retry: 'yes' },
  { signal: new AbortController() },
  { authOrigins: 'elsewhere' },
  { headers: 'a: b' },
  { auth: 'token' },
  { auth: ['user', undefined] },
  { client: 'axios' },
  { client: { sendSync() {} } },
  { client: { send: async () => {} } },
])('the options %p are a UsageError, and nothing is sent', async options => {
  const { url, received } = await serve();
  const query = responseTo(GET(url));
  await expect(execute(query, loose(options))).rejects.toThrow(UsageError);
  await expect(async () => new Executor(loose(options)).execute(query)).rejects.toThrow(UsageError);
  expect(received).toEqual([]);
});

test('null stands for an option, or options, that were left out', async () => {
  const { url } = await serve();
  const query = responseTo(GET(url, loose(null)));
  const names = 'url timeout maxResponseBytes retry redirects signal headers client hooks';
  const nulls = Object.fromEntries(names.split(' ').map(name => [name, null]));
  expect((await execute(query, loose(null))).text()).toBe('ok');
  expect((await execute(query, nulls)).text()).toBe('ok');
  await expect(new Executor({ maxResponseBytes: 1 }).execute(query, nulls)).rejects.toThrow(
    'maxResponseBytes (1)',
  );
  expect(schema.operation('{ a }', loose(null), loose(null)).variables).toEqual({});
});

test.each<[string, () => unknown]>([
  ['no URL', () => GET(loose(undefined))],
  ['an object as content', () => POST('/', { content: loose({ a: 1 }) })],
  ['a Map as content', () => POST('/', { content: loose(new Map()) })],
  ['JSON that holds itself', () => POST('/', { json: cyclic })],
  ['path called as a function', () => path(loose('/a'))],
  ['a promise as a token', () => bearer(loose(Promise.resolve('a')))],
  ['no user', () => basicAuth(loose(undefined), '')],
  ['one class as types', () => Schema.fromSDL(SDL, { types: loose(class {}) })],
  ['classes in place of options', () => Schema.fromSDL(SDL, loose([class {}]))],
  ['maxDepth NaN', () => Schema.fromSDL(SDL, { maxDepth: NaN })],
  ['maxFields 0', () => Schema.fromSDL(SDL, { maxFields: 0 })],
])('%s is a UsageError', (_, call) => expect(call).toThrow(UsageError));

test.each([undefined, null, 1, {}])(
  '%p is refused as a query, selection or document',
  async value => {
    await expect(execute(loose(value))).rejects.toThrow(UsageError);
    expect(() => schema.query(loose(value))).toThrow(SelectionError);
    expect(() => schema.operation(loose(value))).toThrow(SelectionError);
  },
);

test('variables that are not an object are refused', () => {
  expect(() => schema.operation('{ a }', loose('{"a":1}'))).toThrow('given as an object');
});
