import { setTimeout as sleep } from 'node:timers/promises';
import { Executor, Schema, SelectionError, trustedDocuments, UsageError } from 'snugql';
import { Store } from 'snugql/store';
import { allOf, manifestOf, SHELF, useShelves } from '../../support/trusted-shelf';

const start = useShelves();
const schema = Schema.fromSDL(SHELF);

type Values = Record<string, any>;
const titles = (_: any) => _.nodes(_ => _.title);
const connection = (build: (_: any, $: Values) => any, path: string, by?: any) =>
  schema.prepare('paginate', build, path, { by });

const books = connection(
  (_, $) => _.books({ minPages: $.minPages, first: $.first, after: $.after }, titles),
  'books',
);
const backward = connection((_, $) => _.books({ last: $.last, before: $.before }, titles), 'books');
const AFTER = { cursor: 'paging.after' };
const whole = connection((_, $) => _.paged({ paging: $.paging }, titles), 'paged', AFTER);
const inner = connection((_, $) => _.paged({ paging: { last: $.last } }, titles), 'paged', AFTER);
const rows = connection(
  (_, $) => _.rows({ offset: $.offset, limit: $.limit }, _ => _.title),
  'rows',
  {
    offset: 'offset',
  },
);
const windowed = connection((_, $) => _.windowed({ window: $.window }, _ => _.title), 'windowed', {
  offset: 'window.skip',
});

async function connect(exports: object) {
  const server = await start(manifestOf(exports));
  const executor = new Executor({ url: server.url, client: trustedDocuments() });
  return { server, executor, store: new Store(schema, executor) };
}

test.each<[string, typeof books, Values, string, number, number]>([
  ['a cursor, with no values', books, {}, 'T1', 130, 2],
  ['a cursor, with undefined', books, { minPages: undefined, first: undefined }, 'T1', 130, 2],
  ['a cursor, with null', books, { minPages: null, first: null, after: null }, 'T1', 130, 2],
  ['a cursor, with values', books, { minPages: 100, first: 4, after: '120' }, 'T121', 10, 3],
  ['a cursor, backward', backward, { last: 3, before: '8' }, 'T7', 7, 3],
  ['a cursor, backward with no values', backward, {}, 'T130', 130, 2],
  ['a cursor in an input', whole, { paging: { first: 4, after: '120' } }, 'T121', 10, 3],
  ['a cursor in an input that is left out', whole, {}, 'T1', 130, 2],
  ['a cursor in an input, backward', inner, { last: 50 }, 'T130', 130, 3],
  ['a cursor in an input, backward with no size', inner, {}, 'T130', 130, 2],
  ['offset', rows, { offset: 120, limit: 5 }, 'T121', 10, 3],
  ['offset, with no values', rows, {}, 'T1', 130, 4],
  ['offset in an input', windowed, { window: { skip: 120, take: 5 } }, 'T121', 10, 3],
  ['offset in an input that is left out', windowed, {}, 'T1', 130, 4],
])('a connection by %s has one listed text', async (_, prepared, values, first, count, pages) => {
  const { server, executor } = await connect({ prepared });
  const nodes = await allOf(executor.execute(prepared(values)));
  expect([nodes[0].title, nodes.length, server.ran.length]).toEqual([first, count, pages]);
  expect(new Set(server.ran.map(({ query }) => query)).size).toBe(1);
});

test('a connection resumes at a cursor', async () => {
  const { executor } = await connect({ books });
  const nodes = await allOf(executor.execute(books({ first: 5 }, { cursor: '128' })));
  expect(nodes).toEqual([{ title: 'T129' }, { title: 'T130' }]);
});

test('a store loads later pages, earlier pages and all of them again, by listed texts', async () => {
  const { server, store } = await connect({ books });
  const list = books({ first: 2, after: '10' });
  let shown: string[];
  const stop = store.watch(list, ({ nodes }) => (shown = nodes.map(({ title }) => title)));
  await store.fetch(list);
  await store.loadMore(list);
  await store.loadPrevious(list);
  expect(shown).toEqual(['T9', 'T10', 'T11', 'T12', 'T13', 'T14']);

  server.books[8].title = 'Nine';
  store.update(draft => draft.invalidate(list));
  for (let i = 0; i < 500 && shown[0] === 'T9'; i++) await sleep(10);
  expect(shown).toEqual(['Nine', 'T10', 'T11', 'T12', 'T13', 'T14']);
  expect(server.refused).toEqual([]);
  stop();
});

test('connections are equal by their values, and keep those that they were given', () => {
  const values = { paging: { first: 2 } };
  const made = whole(values);
  values.paging.first = 3;
  expect(made.key).toBe(whole({ paging: { first: 2 } }).key);
  expect(made.key).not.toBe(whole(values).key);
  expect(books({ first: undefined }).key).toBe(books({}).key);
  expect(books({ first: null }).key).not.toBe(books({}).key);
  expect(String(books({ minPages: 3 }))).toContain('books(minPages: 3, first: 100) {');
});

test('a mistake in a connection shows when it is prepared, and one in its values when it is called', () => {
  expect(() => connection(_ => _.books(_ => _.nodes(_ => _.titel)), 'books')).toThrow('"titel"');
  expect(() => books({ frist: 1 })).toThrow('no variable "frist"');
  expect(() => books({ first: 'one' })).toThrow(SelectionError);
  expect(() => schema.prepare('connection' as 'query', _ => _.books)).toThrow(UsageError);
});

test('values cannot turn a connection around', () => {
  const either = connection((_, $) => _.books({ first: $.first, last: $.last }, titles), 'books');
  expect(() => either({ first: 2 })).toThrow('leads backward, so it cannot take "first"');
  expect(() => whole({ paging: { last: 2 } })).toThrow('leads forward, so it cannot take "last"');
});

test('a subscription has one text, in an executor and with the keys of a store', async () => {
  const counted = schema.prepare('subscription', (_, $: { to?: number | null }) =>
    _.counted({ to: $.to }, _ => _.title),
  );
  const { server, executor, store } = await connect({ counted });
  for (const values of [{}, { to: undefined }, { to: null }])
    expect(await allOf(executor.execute(counted(values)))).toHaveLength(2);
  const onData = jest.fn();
  await new Promise<void>((onEnd, onError) =>
    store.subscribe(counted({ to: 3 }), { onData, onEnd, onError }),
  );
  expect(onData).toHaveBeenCalledTimes(3);
  expect([...new Set(server.ran.map(({ query }) => query))]).toEqual([
    'subscription($to: Int) { counted(to: $to) { title } }',
    'subscription($to: Int) { counted(to: $to) { title id } }',
  ]);
});

test('a subscription has its options, and keeps its id when reconnectVariables changes a value', async () => {
  const sent: any[] = [];
  const transport = {
    async *subscribe({ request }) {
      yield { data: { counted: { title: `T${sent.push(JSON.parse(request.content))}` } } };
      if (sent.length === 1) throw new Error('Lost');
    },
  };
  const counted = schema.prepare(
    'subscription',
    (_, $: { from?: number }) => _.counted({ from: $.from }, _ => _.title),
    { transport, reconnect: { baseDelay: 1 }, reconnectVariables: () => ({ from: 2 }) },
  );
  const { executor } = await connect({ counted });
  expect(await allOf(executor.execute(counted({})))).toHaveLength(2);
  expect(sent.map(({ variables }) => variables)).toEqual([{}, { from: 2 }]);
  expect(sent[1].extensions).toEqual(sent[0].extensions);
});

test('a query has one text whether a variable is given, null, undefined or left out', () => {
  const some = schema.prepare('query', (_, $: Values) =>
    _.rows({ limit: $.limit }, _ => _.id).windowed({ window: { take: $.take } }, _ => _.id),
  );
  const all = [{ limit: 1, take: 1 }, { limit: null, take: null }, { limit: undefined }, {}];
  expect(new Set(all.map(values => some(values).document)).size).toBe(1);
});
