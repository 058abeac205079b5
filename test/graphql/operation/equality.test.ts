import { inspect, isDeepStrictEqual } from 'node:util';
import { QueryClient, hashKey, partialMatchKey } from '@tanstack/query-core';
import { isEqual } from 'lodash';
import {
  Executor,
  Field,
  GraphQLQuery,
  ObjectType,
  Schema,
  type SchemaOptions,
  defineEnum,
  defineScalar,
  incremental,
  rawQuery,
  select,
  subscribe,
} from 'snugql';
import { mockClient } from 'snugql/testing';
import { unstable_serialize as swrKey } from 'swr';

const SDL = `
  scalar Long scalar Upload scalar JSON
  enum State { OPEN CLOSED }
  input Filter { states: [State!], text: String }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Repos { nodes: [Repo!]!, pageInfo: PageInfo! }
  type Repo { name: String!, count(state: State, filter: Filter): Int! }
  type Query {
    repo(name: String, size: Long, where: JSON): Repo
    repos(first: Int, after: String, owner: String): Repos!
  }
  type Mutation { upload(file: Upload!): Int }
  type Subscription { added(owner: String): Repo! }`;
const make = (options?: SchemaOptions) => Schema.fromSDL(SDL, { scalars: 'common', ...options });
const schema = make();

function repoClass() {
  @ObjectType('Repo')
  class Repo {
    @Field() name!: string;
  }
  return Repo;
}
const [Repo, Twin] = [repoClass(), repoClass()];
const [file, otherFile] = [new File(['a'], 'f'), new File(['b'], 'f')];
const Doubled = defineScalar('Long', { load: (n: number) => n * 2, dump: (n: number) => n });

const repo = (args: object, options?: object, on = schema) =>
  on.query(_ => _.repo(args, _ => _.name), options);
const repos = (owner: string, options?: object, cls = Repo) =>
  schema.paginate(_ => _.repos({ owner }, _ => _.nodes(cls)), 'repos', options);
const added = (owner: string, options?: object) =>
  schema.subscription(_ => _.added({ owner }, Repo), options);
const a = { name: 'secret-a' };

const KINDS: Record<string, () => object> = {
  'a query': () => repo(a),
  'another value': () => repo({ name: 'secret-b' }),
  'a null': () => repo({ name: null }),
  'another document': () => schema.query(_ => _.repo(a, _ => _.count)),
  'a name': () => repo(a, { name: 'Named' }),
  'a url': () => repo(a, { url: '/secret' }),
  'an error policy': () => repo(a, { errorPolicy: 'all' }),
  'an endpoint': () => repo(a, {}, make({ url: 'https://api.test/secret' })),
  'another API': () => repo(a, {}, Schema.fromSDL(`${SDL} scalar More`, { scalars: 'common' })),
  'plain instances': () => repo(a, {}, make({ unselected: 'undefined' })),
  'a default class': () => repo(a, {}, make({ types: [Repo] })),
  'a scalar class': () => repo(a, {}, make({ types: [Doubled] })),
  'a class': () => schema.query(_ => _.repo(a, Repo)),
  'a class that looks the same': () => schema.query(_ => _.repo(a, Twin)),
  'a big number': () => repo({ size: 2n ** 60n }),
  'the next big number': () => repo({ size: 2n ** 60n + 1n }),
  'a number in JSON': () => repo({ where: { n: 2n ** 60n } }),
  'its text in JSON': () => repo({ where: { n: String(2n ** 60n) } }),
  'one order': () => repo({ where: { a: 1, b: 1 } }),
  'the other order': () => repo({ where: { b: 1, a: 1 } }),
  'a file': () => schema.mutation(_ => _.upload({ file })),
  'a file of the same name and size': () => schema.mutation(_ => _.upload({ file: otherFile })),
  'written text': () => schema.operation('{ repo { name } }'),
  'raw text': () => rawQuery('{ repo { name } }'),
  'raw variables': () => rawQuery('{ repo { name } }', a),
  steps: () => incremental(repo(a)),
  'other steps': () => incremental(repo({})),
  'a subscription': () => added('secret-a'),
  'another subscription': () => added('secret-b'),
  'a transport': () => added('secret-a', { transport: 'ws' }),
  'connection params': () => added('secret-a', { connectionParams: { token: 'secret' } }),
  'a connection': () => repos('secret-a'),
  'another connection': () => repos('secret-b'),
  'a cursor': () => repos('secret-a', { cursor: 'secret' }),
  'a connection of another class': () => repos('secret-a', {}, Twin),
  pages: () => repos('secret-a').pages(),
  'other pages': () => repos('secret-b').pages(),
  'a selection': () => select(_ => _.repo(a, Repo)),
  'a selection of another class': () => select(_ => _.repo(a, Twin)),
  'a selection with another value': () => select(_ => _.repo({ name: 'secret-b' }, Repo)),
  'a fragment': () => schema.fragment('Repo', _ => _.count({ state: 'OPEN' })),
  'another fragment': () => schema.fragment('Repo', _ => _.count({ state: 'CLOSED' })),
};

function passes(check: () => void) {
  try {
    check();
    return true;
  } catch {
    return false;
  }
}

test.each<[string, (one: object, other: object) => boolean]>([
  ["TanStack's hashKey", (one, other) => hashKey([one]) === hashKey([other])],
  ["TanStack's partial match", (one, other) => partialMatchKey([one, 1], [other])],
  ["SWR's key", (one, other) => swrKey([one]) === swrKey([other])],
  ['deepStrictEqual', isDeepStrictEqual],
  ["lodash's isEqual", isEqual],
  ['toEqual', (one, other) => !passes(() => expect(one).not.toEqual(other))],
])('under %s, each is equal to its like and to nothing else', (_, same) => {
  const built = () => Object.entries(KINDS).map(([name, build]) => [name, build()] as const);
  const others = built();
  for (const [name, one] of built()) {
    expect(others.filter(([, other]) => same(one, other)).map(([found]) => found)).toEqual([name]);
  }
});

test('JSON and logs show the document, and no value', () => {
  for (const build of Object.values(KINDS)) {
    for (const text of [JSON.stringify(build()), inspect(build())]) {
      expect(text).toMatch(/\{(\s|\\n)+(repo|upload|added|\.\.\. on Repo)/);
      expect(text).not.toMatch(/secret|1152921504|OPEN/);
    }
  }
  expect(inspect(repo(a))).toBe('Operation query($name: String) { repo(name: $name) { name } }');
  expect(inspect(select(_ => _.repo(a, _ => _.name)))).toBe(
    'Selection { repo(name: $name) { name } }',
  );
});

test('how an operation was written makes no difference', () => {
  const prepared = schema.prepare('query', (_, $: typeof a) =>
    _.repo({ name: $.name }, _ => _.name),
  );
  const name = select(_ => _.name);
  for (const other of [
    prepared(a),
    repo(a, { errorPolicy: 'none' }, make()),
    schema.query(_ => _.repo(a, _ => _.$use(name))),
  ]) {
    expect(other.key).toBe(repo(a).key);
  }
  expect(rawQuery('{ a }', { x: 1, y: 2 }).key).toBe(rawQuery('{ a }', { y: 2, x: 1 }).key);
  expect(subscribe(added('a', { name: 'N' })).key).toBe(added('a', { name: 'N' }).key);
});

test('a key keeps to the arguments as they were when it was built', () => {
  const args = { owner: 'a' };
  const connection = schema.paginate(_ => _.repos(args, _ => _.nodes(Repo)), 'repos');
  args.owner = 'b';
  expect(connection.key).toBe(repos('a').key);
});

test('another copy of the program has the same key, though a class has another name there', () => {
  const keyIn = (name: string) => {
    let key!: string;
    jest.isolateModules(() => {
      const copy = jest.requireActual<typeof import('snugql')>('snugql');
      const cls = Object.defineProperty(class {}, 'name', { value: name });
      copy.Field()(cls.prototype, 'name');
      copy.ObjectType('Repo')(cls);
      key = copy.Schema.fromSDL(SDL).query(_ => _.repo(a, cls)).key;
    });
    return key;
  };
  expect(keyIn('Repo')).toBe(keyIn('t'));
});

test('a query cache keeps each repository apart, and invalidates only the one', async () => {
  const executor = new Executor({ url: 'https://api.test', client: mockClient(schema) });
  const cache = new QueryClient({ defaultOptions: { queries: { staleTime: Infinity } } });
  const queryFn = jest.fn(({ queryKey }) =>
    executor.execute(queryKey[0] as ReturnType<typeof repo>),
  );
  const names: string[] = [];
  for (const name of ['one', 'two', 'one']) {
    names.push((await cache.fetchQuery({ queryKey: [repo({ name })], queryFn })).repo.name);
  }
  expect(names).toEqual(['one', 'two', 'one']);
  expect(queryFn).toHaveBeenCalledTimes(2);
  await cache.invalidateQueries({ queryKey: [repo({ name: 'two' })] });
  expect(
    cache
      .getQueryCache()
      .getAll()
      .map(query => query.state.isInvalidated),
  ).toEqual([false, true]);
  cache.clear();
});

test("a wrapper's classes hash by their class and their operation", () => {
  class Whole extends GraphQLQuery {
    #name: string;
    constructor(name: string) {
      super();
      this.#name = name;
    }
    get operation() {
      return repo({ name: this.#name });
    }
  }
  class Part extends Whole {}
  const all = [new Whole('a'), new Whole('a'), new Whole('b'), new Part('a')].map(q =>
    hashKey([q]),
  );
  expect(all.map(hash => all.indexOf(hash))).toEqual([0, 0, 2, 3]);
});

test('a fragment prints enum values bare, as the server gets them', () => {
  const State = defineEnum('State', {
    load: name => name.toLowerCase(),
    dump: (name: string) => name.toUpperCase(),
  });
  const fragment = make({ types: [State] }).fragment('Query', _ =>
    _.repo(_ => _.count({ state: 'open', filter: { states: ['closed'], text: 'OPEN' } })),
  );
  expect(String(fragment)).toContain(
    'count(state: OPEN, filter: {states: [CLOSED], text: "OPEN"})',
  );
});
