import { mount } from '../ui/vue/mount';
import { buildSchema } from 'graphql';
import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import {
  batching,
  defineEnum,
  defineRepository,
  defineScalar,
  EntityManager,
  execute,
  Executor,
  Field,
  followRedirects,
  GET,
  ObjectType,
  persistedQueries,
  queriesByGet,
  rawQuery,
  refreshingAuth,
  retry,
  Schema,
  subscribe,
} from 'snugql';
import * as react from 'snugql/react';
import { Store } from 'snugql/store';
import { mockClient, schemaClient } from 'snugql/testing';
import * as vue from 'snugql/vue';

const SDL = `
  scalar DateTime
  type User { id: ID!, name: String!, born: DateTime }
  type Query { user(id: ID!): User!, users(offset: Int): [User!]! }
  type Mutation { rename(id: ID!, name: String): User! }
  type Subscription { renamed: User! }
`;

@ObjectType()
class User {
  @Field() id!: string;
  @Field() name!: string;
}

const schema = Schema.fromSDL(SDL);
const url = 'http://127.0.0.1/graphql';
const client = mockClient(schema);
const send = jest.spyOn(client, 'send');
const executor = new Executor({ url, client });
const store = new Store(schema, executor);
const selectUser = (_: any) => _.user({ id: '1' }, User);
const query = schema.query(selectUser);
const rename = () => schema.mutation(_ => _.rename({ id: '1' }, User));
const Users = defineRepository(User, {
  update: ({ id }, changes) => schema.mutation(_ => _.rename({ id, ...changes }, User)),
});

const warn = jest.spyOn(console, 'warn').mockImplementation();
beforeEach(() => [warn, send].forEach(spy => spy.mockClear()));

function inReact(hook: () => unknown): void {
  const Probe = (): null => (hook(), null);
  renderToString(createElement(react.StoreProvider, { store }, createElement(Probe)));
}

const inVue = (hook: () => unknown) =>
  mount(store, { setup: () => (hook(), () => null) }).unmount();

test.each<[string, string, string, (options: any) => unknown]>([
  ['An executor', 'concurency', 'concurrency', options => new Executor(options)],
  ['An executor', 'timout', 'timeout', options => executor.with(options)],
  ['An executor', 'header', 'headers', options => executor.execute(query, options)],
  ['An executor', 'uri', 'url', options => execute(query, { url, client, ...options })],
  ['retry', 'limt', 'limit', options => new Executor({ retry: options })],
  ['retry', 'maxdelay', 'maxDelay', options => retry(options)],
  ['hooks', 'onRequest', 'request', options => new Executor({ hooks: options })],
  ['followRedirects', 'limits', 'limit', options => followRedirects(options)],
  ['refreshingAuth', 'expire', 'expired', options => refreshingAuth(() => 't', options)],
  ['A request', 'param', 'params', options => GET('/', options)],
  ['batching', 'batchMax', 'maxSize', options => batching(client, options)],
  ['persistedQueries', 'mutation', 'mutations', options => persistedQueries(client, options)],
  ['queriesByGet', 'maxURLLength', 'maxUrlLength', options => queriesByGet(client, options)],
  ['A schema', 'scalar', 'scalars', options => Schema.fromSDL(SDL, options)],
  [
    'Schema.fromUrl',
    'type',
    'types',
    options => Schema.fromUrl(url, { client, keys: {}, ...options }),
  ],
  ['An operation', 'operationName', 'name', options => schema.query(selectUser, options)],
  ['An operation', 'errorpolicy', 'errorPolicy', options => rawQuery('{ a }', {}, options)],
  [
    'An operation',
    'fetchPolicy',
    'policy',
    options => schema.operation('{ __typename }', {}, options),
  ],
  [
    'A subscription',
    'reconect',
    'reconnect',
    options => schema.subscription(_ => _.renamed(User), options),
  ],
  [
    'paginate',
    'cursr',
    'cursor',
    options =>
      schema.paginate(_ => _.users(User), 'users', { by: { offset: 'offset' }, ...options }),
  ],
  ['@Field', 'arg', 'args', options => Field(options)],
  ['@ObjectType', 'keys', 'key', options => ObjectType('User', options)],
  ['A scalar', 'laod', 'load', options => defineScalar('DateTime', options)],
  ['An enum', 'dumps', 'dump', options => defineEnum('Color', options)],
  ['mockClient', 'seeds', 'seed', options => mockClient(schema, options)],
  ['schemaClient', 'root', 'rootValue', options => schemaClient(buildSchema(SDL), options)],
  [
    'An EntityManager',
    'batchsize',
    'batchSize',
    options => new EntityManager(schema, executor, options),
  ],
  ['flush', 'overwite', 'overwrite', options => new EntityManager(schema, executor).flush(options)],
  ['A Store', 'maxage', 'maxAge', options => new Store(schema, executor, options)],
  ['store.fetch', 'fetchPolicy', 'policy', options => store.fetch(query, options)],
  ['store.watch', 'requestPolicy', 'policy', options => store.watch(query, () => {}, options)()],
  ['store.mutate', 'optimisticResponse', 'optimistic', options => store.mutate(rename(), options)],
  [
    'store.subscribe',
    'onComplete',
    'onEnd',
    options =>
      store.subscribe(
        schema.subscription(_ => _.renamed(User)),
        options,
      )(),
  ],
  ['store.clear', 'refech', 'refetch', options => store.clear(options)],
  ['A repository', 'updates', 'update', options => store.repository(Users, options)],
  ['useQuery', 'fetchPolicy', 'policy', options => inReact(() => react.useQuery(query, options))],
  ['useQuery', 'enabled', 'skip', options => inVue(() => vue.useQuery(query, () => options))],
  [
    'useMutation',
    'onCompleted',
    'onSuccess',
    options => inReact(() => react.useMutation(rename, options)),
  ],
  [
    'useMutation',
    'optimisticResponse',
    'optimistic',
    options => inVue(() => vue.useMutation(rename, options)),
  ],
  [
    'useSubscription',
    'ondata',
    'onData',
    options => inReact(() => react.useSubscription(null, options)),
  ],
  ['useSubscription', 'pause', 'skip', options => inVue(() => vue.useSubscription(null, options))],
])('%s warns once of "%s", names "%s" and works on', async (owner, name, ours, use) => {
  await use({ [name]: 'hush' });
  await use({ [name]: 'hush' });
  expect(warn.mock.calls).toEqual([
    [
      expect.stringMatching(
        `^snugql: ${owner} has no option "${name}", and ignores it. .*"${ours}"`,
      ),
    ],
  ]);
  expect(warn.mock.calls[0][0]).not.toContain('hush');
});

test('known options, undefined ones and the state of an object of hooks bring no warning', async () => {
  class Logger {
    lines: string[] = [];
    request(): void {
      this.lines.push('sent');
    }
  }
  const hooks = new Logger();
  await executor.execute(query, { hooks, timeout: 1000, ...{ extra: undefined } });
  Schema.fromSDL(SDL, { scalars: 'common' }).query(_ => _.user({ id: '1' }, _ => _.born));
  expect([hooks.lines, warn.mock.calls]).toEqual([['sent'], []]);
});

describe('a callback that is no function is refused before anything is sent', () => {
  const update = { id: '1' } as never;
  const MESSAGE = 'The option "update" must be a function';

  test('by a store', async () => {
    const { user } = await store.fetch(query);
    send.mockClear();
    await expect(store.mutate(rename(), { update })).rejects.toThrow(MESSAGE);
    const write = (options: object) => store.repository(Users, options).update(user, { name: 'B' });
    await expect(write({ update: { update } })).rejects.toThrow(MESSAGE);
    await expect(write({ update() {} })).rejects.toThrow('is an object: { optimistic, update }');
    const renamed = schema.subscription(_ => _.renamed(User));
    expect(() => store.subscribe(renamed, { update })).toThrow(MESSAGE);
    expect(send).not.toHaveBeenCalled();
  });

  test('by a hook', () => {
    expect(() => inReact(() => react.useMutation(rename, { update }))).toThrow(MESSAGE);
  });

  test('by a flush', async () => {
    const flushing = new EntityManager(schema, executor).flush({ onProgress: update });
    await expect(flushing).rejects.toThrow('"onProgress" must be a function');
  });
});

test('subscribe warns of an option that only its operation takes', () => {
  subscribe(schema.operation('subscription { renamed { id } }'), { url: 'ws://127.0.0.1/' } as any);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('subscribe has no option "url"')]]);
});
