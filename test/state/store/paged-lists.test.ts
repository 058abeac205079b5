import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Store } from 'snugql/store';
import { Card, ids, Live, range } from '../support/live';
import { settle } from '../support/manual-server';

afterEach(() => jest.restoreAllMocks());

const later = (ms: number) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + ms);

describe('a list of 30 rows', () => {
  async function restoreFirstPage(live: Live, list) {
    later(50);
    const onServer = new Store(live.schema, live.server.executor);
    const isManual = live.server.isManual;
    live.server.isManual = false;
    await onServer.fetch(list);
    live.server.isManual = isManual;
    live.server.sent.length = 0;
    live.store.restore(onServer.extract());
  }

  test.each<[string, (live: Live, list) => unknown]>([
    ['a watcher after maxAge', (live, list) => (later(2000), live.watch(list))],
    ['a fetch after maxAge', (live, list) => void (later(2000), live.store.fetch(list))],
    ['a second watcher', (live, list) => live.watch(list, { policy: 'cache-and-network' })],
    ['a network-only watcher', (live, list) => live.watch(list, { policy: 'network-only' })],
    ['invalidating its field', ({ store }) => store.update(d => d.invalidate('Query.issues'))],
    ['invalidating it', ({ store }, list) => store.update(draft => draft.invalidate(list))],
    ['a restored first page', restoreFirstPage],
  ])('stays, and is refreshed as one change, by %s', async (_, cause) => {
    const live = new Live(45, { maxAge: 1000 });
    const list = live.list();
    const { states, now } = await live.scroll(list);
    live.rows[14].title = live.rows[24].title = 'Changed';
    live.server.isManual = true;
    await cause(live, list);
    await settle();
    await live.server.pending[0].answer();
    expect(live.store.read<any>(list).issues.nodes).toHaveLength(30);
    await live.server.drain();

    expect(new Set(states.map(({ nodes }) => ids(nodes)))).toEqual(new Set([range(1, 30)]));
    const changed = states.map(({ nodes }) => nodes.filter(row => row.title === 'Changed').length);
    expect(new Set(changed)).toEqual(new Set([0, 2]));
    expect([live.server.sent.length, now().hasMore, now().loading]).toEqual([3, true, false]);
    live.server.isManual = false;
    await live.store.loadMore(list);
    expect(ids(now().nodes)).toBe(range(1, 40));
  });

  test('is shown at once to a watcher that comes back after maxAge', async () => {
    const live = new Live(45, { maxAge: 1000 });
    (await live.scroll(live.list())).stop();
    await settle();
    later(2000);
    const { states } = live.watch(live.list());
    await settle();
    expect(states.map(({ nodes, loading }) => [nodes.length, loading])).toEqual([
      [30, true],
      [30, false],
    ]);
  });

  test('goes back to its first page on a refetch, even during a refresh', async () => {
    const live = new Live();
    const list = live.list();
    const { now } = await live.scroll(list);
    live.store.update(draft => draft.invalidate(list));
    await live.store.fetch(list, { policy: 'network-only' });
    await settle();
    expect(ids(now().nodes)).toBe(range(1, 10));
  });

  describe('while it is refreshed', () => {
    async function refreshing(make = (live: Live) => live.list()) {
      const live = new Live();
      const list = make(live);
      const { now } = await live.scroll(list);
      live.server.isManual = true;
      live.store.update(draft => draft.invalidate(list));
      await settle();
      await live.server.pending[0].answer();
      return { live, list, now, server: live.server, store: live.store };
    }

    test('keeps its rows if a page fails', async () => {
      const { server, now } = await refreshing();
      await server.pending[0].lose();
      expect([ids(now().nodes), now().error, server.pending]).toEqual([
        range(1, 30),
        expect.any(Error),
        [],
      ]);
    });

    test('shows other changes, which the older pages do not undo', async () => {
      const { server, store, list, now } = await refreshing();
      store.update(draft => {
        draft.edit(Card, '2', { title: 'Mine' });
        draft.remove(list, 'issues', { id: '3' });
      });
      expect(now().nodes[1].title).toBe('Mine');
      await server.drain();
      expect([now().nodes[1].title, now().nodes[2].id]).toEqual(['Mine', '4']);
    });

    test('loads more afterwards', async () => {
      const { server, store, list, now } = await refreshing();
      expect(now().loadingMore).toBe(false);
      const more = store.loadMore(list);
      expect(now().loadingMore).toBe(true);
      await server.drain();
      await more;
      expect([ids(now().nodes), now().loadingMore]).toEqual([range(1, 40), false]);
    });

    test('misses no row by offset if one is deleted between two pages', async () => {
      const { live, server, store, now } = await refreshing(({ schema }) =>
        schema.paginate(_ => _.rows({ limit: 10 }, Card), 'rows', { by: { offset: 'offset' } }),
      );
      live.rows.shift();
      store.update(draft => draft.delete(Card, '1'));
      await server.drain();
      expect(ids(now().nodes)).toBe(range(2, 31));
    });
  });

  test('keeps the page that was on its way when a refresh began', async () => {
    const live = new Live();
    const list = live.list();
    const { now } = await live.scroll(list);
    live.server.isManual = true;
    void live.store.loadMore(list);
    live.store.update(draft => draft.invalidate(list));
    await live.server.drain();
    expect(ids(now().nodes)).toBe(range(1, 40));
  });

  test('that had reached its end keeps its last row, and does not walk a list that has grown', async () => {
    const live = new Live(30);
    const list = live.list();
    const { now } = await live.scroll(list);
    for (let i = 0; i < 99; i++) live.add('New');
    live.store.update(draft => draft.invalidate(list));
    await settle();
    expect(now().nodes).toHaveLength(40);
  });

  test('gives way to a restored list that is whole', async () => {
    const live = new Live();
    const list = live.list();
    const { now } = await live.scroll(list);
    live.rows.length = 4;
    await restoreFirstPage(live, list);
    await settle();
    expect([ids(now().nodes), now().hasMore]).toEqual([range(1, 4), false]);
  });
});

describe('a first page that a mutation returns', () => {
  const page = _ => _.totalCount.nodes(Card);
  async function start(select: (_) => unknown, call = 'create', args: object = { title: 'New' }) {
    const live = new Live();
    const { now } = await live.scroll(live.list());
    const mutation = live.schema.mutation(_ => _[call](args, _ => _.query(select)));
    await live.store.mutate(mutation, { update: () => {} });
    const shown = [ids(now().nodes), now().data.issues.totalCount];
    await settle();
    return { live, now, shown, requests: live.server.sent.length };
  }

  test.each([10, 3])('of %i rows goes on top, with the count and no request', async first => {
    const { shown, requests } = await start(_ => _.issues({ first }, page));
    expect([shown, requests]).toEqual([[`n1,${range(1, 30)}`, 46], 1]);
  });

  test('takes out the row that it lacks, and the list is refreshed', async () => {
    const { shown, now } = await start(_ => _.issues({ first: 10 }, page), 'delete', { id: '1' });
    expect([shown, ids(now().nodes)]).toEqual([[range(2, 30), 44], range(2, 31)]);
  });

  test('with edges, where the list has nodes, has it refreshed', async () => {
    const { now } = await start(_ => _.issues({ first: 10 }, _ => _.edges(_ => _.node(Card))));
    expect(ids(now().nodes)).toBe(`n1,${range(1, 29)}`);
  });

  test('may be only a count', async () => {
    const { shown, requests } = await start(_ => _.issues(_ => _.totalCount));
    expect([shown, requests]).toEqual([[range(1, 30), 46], 1]);
  });

  test.each([
    ['another filter', { first: 10, state: 'todo' }, 45],
    ['a later page', { first: 10, after: '1' }, 46],
    ['the other end', { last: 10 }, 46],
  ])('is not one of %s', async (_, args, count) => {
    const { shown, requests } = await start(_ => _.issues(args, page));
    expect([shown, requests]).toEqual([[range(1, 30), count], 1]);
  });

  test('reaches a list of edges inside an object', async () => {
    const live = new Live();
    const issues = _ =>
      _.id.issues({ first: 10 }, _ => _.totalCount.edges(_ => _.cursor.node(Card)));
    const { now } = await live.scroll(
      live.schema.paginate(_ => _.team({ id: 'a' }, issues), 'team.issues'),
    );
    await live.store.mutate(
      live.schema.mutation(_ => _.create({ title: 'New' }, _ => _.team(issues))),
    );
    expect([ids(now().nodes), now().data.team.issues.totalCount]).toEqual([
      `n1,${range(1, 30)}`,
      46,
    ]);
  });
});

describe('loadPrevious', () => {
  const counted = (by: object, args: object) => (live: Live) =>
    live.schema.paginate(_ => _.rows({ limit: 10, ...args }, Card), 'rows', { by } as any);

  test.each<[string, (live: Live) => unknown, number, number]>([
    ['nodes after a cursor', live => live.list({ after: '25' }), 26, 4],
    ['the option cursor', live => live.list({}, { cursor: '25' }), 26, 4],
    [
      'edges',
      ({ schema }) =>
        schema.paginate(
          _ => _.issues({ first: 10, after: '25' }, _ => _.edges(_ => _.node(Card))),
          'issues',
        ),
      26,
      3,
    ],
    ['an offset', counted({ offset: 'offset' }, { offset: 25 }), 26, 3],
    ['a page number', counted({ page: 'page' }, { page: 3 }), 21, 2],
  ])('goes back to the start from %s', async (_, make, from, requests) => {
    const live = new Live();
    const list: any = make(live);
    const { now, states } = await live.scroll(list, 1);
    expect([ids(now().nodes), now().hasPrevious]).toEqual([range(from, from + 9), true]);
    await live.store.loadPrevious(list);
    expect(ids(now().nodes)).toBe(range(from - 10, from + 9));
    expect(states.map(({ loadingMore }) => loadingMore)).toEqual([false, true, false]);
    for (let i = 0; i < 3; i++) await live.store.loadPrevious(list);
    expect([ids(now().nodes), now().hasPrevious]).toEqual([range(1, from + 9), false]);
    expect(live.server.sent).toHaveLength(requests);

    await live.store.loadMore(list);
    live.rows[0].title = 'Changed';
    live.store.update(draft => draft.invalidate(list));
    await settle();
    expect([ids(now().nodes), now().nodes[0].title]).toEqual([range(1, from + 19), 'Changed']);
    await live.store.fetch(list, { policy: 'network-only' });
    expect([ids(now().nodes), now().hasPrevious]).toEqual([range(from, from + 9), true]);
  });

  test('leaves no gap if the server gives shorter pages than were asked for', async () => {
    const live = Object.assign(new Live(), { cap: 4 });
    const list = counted({ offset: 'offset' }, { offset: 25 })(live);
    const { now } = await live.scroll(list, 1);
    await live.store.loadPrevious(list);
    expect(ids(now().nodes)).toBe(range(22, 29));
  });

  test('sends nothing for a list that starts at the start', async () => {
    const live = new Live();
    const { now } = await live.scroll(live.list(), 1);
    await live.store.loadPrevious(live.list());
    expect([now().hasPrevious, live.server.sent]).toEqual([false, []]);
  });

  test('brings the earlier rows of a list that is walked backward', async () => {
    const live = new Live(15);
    const list = live.list({ first: undefined, last: 10 });
    const { now } = await live.scroll(list, 1);
    expect(now().hasPrevious).toBe(true);
    await live.store.loadPrevious(list);
    expect([ids(now().nodes), now().hasPrevious]).toEqual([range(1, 15), false]);
  });

  test('goes on in a store that is restored from a text of version 1', async () => {
    const stored = join(__dirname, '../../stored/store-1-previous.json');
    const live = new Live();
    const list = live.list({ after: '25' });
    live.store.restore(readFileSync(stored, 'utf8'));
    const { now } = live.watch(list);
    expect([ids(now().nodes), now().hasPrevious, live.server.sent]).toEqual([
      range(16, 35),
      true,
      [],
    ]);
    await live.store.loadPrevious(list);
    expect(ids(now().nodes)).toBe(range(6, 35));
  });

  test('goes on in a store that is restored from it', async () => {
    const live = new Live();
    const list = live.list({ after: '25' });
    await live.scroll(list, 1);
    await live.store.loadPrevious(list);
    const other = new Store(live.schema, live.server.executor);
    other.restore(live.store.extract());
    expect(ids((await other.loadPrevious<any>(list)).issues.nodes)).toBe(range(6, 35));
  });
});
