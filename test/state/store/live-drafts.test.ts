import { Field, ObjectType, UsageError } from 'snugql';
import { Store } from 'snugql/store';
import { fixture } from 'snugql/testing';
import { Card, ids, Live, range, Team } from '../support/live';
import { settle } from '../support/manual-server';

const moveTo =
  (issue, field = 'Query.issues') =>
  draft =>
    draft.lists(field, (list, args) =>
      (args.state ?? issue.state) === issue.state ? list.prepend(issue) : list.remove(issue),
    );

describe('draft.lists', () => {
  async function board() {
    const live = new Live(3);
    const { store, schema, server } = live;
    const [todo, done, all] = ['todo', 'done', undefined].map(state => live.list({ state }));
    const edges = schema.query(_ =>
      _.issues({ state: 'todo' }, _ => _.edges(_ => _.node(_ => _.id))),
    );
    for (const query of [todo, done, all, edges]) await store.fetch(query);
    server.sent.length = 0;
    const move = (id: string) =>
      schema.mutation(_ => _.update({ id, state: 'done' }, _ => _.issue(Card)));
    const shown = () => [
      ...[todo, done, all].map(list => ids(store.read<any>(list).issues.nodes)),
      ids(store.read<any>(edges).issues.edges.map(edge => edge.node)),
    ];
    return { live, store, schema, server, move, shown, todo };
  }
  const update = (draft, { update }) => moveTo(update.issue)(draft);

  test('reaches every variant, whatever its arguments and selection, with no request', async () => {
    const { store, server, move, shown, todo } = await board();
    await store.mutate(move('2'), { update });
    await store.fetch(todo);
    expect([shown(), server.sent.length]).toEqual([['1,3', '2', '1,2,3', '1,3'], 1]);
  });

  test('is undone with its optimistic update', async () => {
    const { store, server, move, shown } = await board();
    server.isManual = true;
    const optimistic = moveTo({ id: '2', state: 'done' });
    const moving = store.mutate(move('2'), { optimistic }).catch(() => {});
    expect(shown()).toEqual(['1,3', '2', '1,2,3', '1,3']);
    await settle();
    await server.pending[0].lose();
    await moving;
    expect(shown()).toEqual(['1,2,3', '', '1,2,3', '1,2,3']);
  });

  test('calls once for a list that two queries share', async () => {
    const { store, schema } = await board();
    await store.fetch(schema.query(_ => _.issues({ state: 'todo' }, _ => _.nodes(_ => _.slug))));
    const all: unknown[] = [];
    store.update(draft => draft.lists('Query.issues', (_, args) => all.push(args)));
    expect(all).toEqual([
      { first: 10, state: 'todo' },
      { first: 10, state: 'done' },
      { first: 10 },
      { state: 'todo' },
    ]);
  });

  test('has a selection fetched that needs more of the row, or only counts', async () => {
    const { live, store, schema, move } = await board();
    const slugs = live.watch(live.list({ state: 'done' }, {}, _ => _.id.slug));
    const count = live.watch(schema.query(_ => _.issues({ state: 'done' }, _ => _.totalCount)));
    await settle();
    await store.mutate(move('2'), { update, optimistic: moveTo({ id: '2', state: 'done' }) });
    await settle();
    expect([slugs.now().nodes[0].slug, count.now().data.issues.totalCount]).toEqual(['s2', 1]);
    expect(live.errors).toEqual([]);
  });

  test('reaches a list whose older reply is still on its way', async () => {
    const { live, store, server, move } = await board();
    server.isManual = true;
    const { now } = live.watch(live.list({ state: 'todo', first: 5 }));
    await settle();
    server.pending[0].run();
    void store.mutate(move('2'), { update });
    await settle();
    await server.pending[1].answer();
    await server.drain();
    expect(ids(now().nodes)).toBe('1,3');
  });

  test('makes a restored list stale that no query has asked for yet', async () => {
    const { store, schema, server, move, todo } = await board();
    const other = new Store(schema, server.executor);
    other.restore(store.extract());
    await other.mutate(move('2'), { update });
    expect(ids((await other.fetch<any>(todo)).issues.nodes)).toBe('1,3');
  });

  test('reaches the lists of each row, and says whose they are', async () => {
    const { store, schema } = await board();
    const teams = schema.query(_ => _.teams(_ => _.issues(_ => _.nodes(Card))));
    await store.fetch(teams);
    store.update(draft =>
      draft.lists('Team.issues', list => list.owner.id === 'b' && list.remove({ id: '1' })),
    );
    expect(store.read<any>(teams).teams.map(team => ids(team.issues.nodes))).toEqual([
      '1,2,3',
      '2,3',
    ]);
  });

  test('takes a new row that is written with the properties of one selection', async () => {
    const { store, schema, shown } = await board();
    const named = schema.query(_ =>
      _.issues({ first: 2 }, _ => _.nodes(_ => _.id.$as('name').title)),
    );
    await store.fetch(named);
    store.update(moveTo({ id: 'x', name: 'New', state: 'todo' }));
    expect([shown()[0], store.read<any>(named).issues.nodes[0].name]).toEqual(['x,1,2,3', 'New']);
  });

  test.each(['Query.isues', 'Query', 'Nothing.issues'])('refuses %s', async field => {
    const { store } = new Live();
    expect(() => store.update(draft => draft.lists(field, () => {}))).toThrow(UsageError);
  });
});

describe('an edit by a function', () => {
  async function counting(select = _ => _.team(Team), cls: any = Team) {
    const live = new Live(30);
    const { store, schema, server } = live;
    const { states, now } = live.watch(schema.query(_ => _.team({ id: 'a' }, cls)));
    await settle();
    server.isManual = true;
    const less = draft => draft.edit(Team, 'a', team => ({ issueCount: team.issueCount - 1 }));
    const remove = (id: string, options: object = { optimistic: less }) =>
      store
        .mutate(
          schema.mutation(_ => _.delete({ id }, select)),
          options,
        )
        .catch(() => {});
    const counts = () =>
      states.map(({ data }) => data?.team.issueCount).filter((n, i, all) => n && n !== all[i - 1]);
    return { live, store, server, less, remove, counts, now };
  }

  test('gives 29 if the first of two deletions fails', async () => {
    const { live, server, remove, counts } = await counting();
    live.rows[0].title = 'kept';
    void [remove('1'), remove('2')];
    await server.drain();
    expect(counts()).toEqual([30, 29, 28, 29]);
  });

  test('does not step back as each is confirmed by update', async () => {
    const { server, remove, less, counts } = await counting(_ => _.issue(_ => _.id));
    for (const id of ['1', '2', '3']) void remove(id, { optimistic: less, update: less });
    await server.drain();
    expect(counts()).toEqual([30, 29, 28, 27]);
  });

  test('is not trusted on top of a reply that may have counted the deletion already', async () => {
    const { live, store, server, remove, less, now } = await counting(_ => _.issue(_ => _.id));
    void store.fetch(
      live.schema.query(_ => _.team({ id: 'a' }, Team)),
      { policy: 'network-only' },
    );
    void remove('1', { update: less });
    await settle();
    server.pending[1].run();
    await server.drain();
    expect(now().data.team.issueCount).toBe(29);
  });

  test('runs again only when the data beneath it changes, and beneath a later edit', async () => {
    const { store, remove, now } = await counting();
    const less = jest.fn(team => ({ issueCount: team.issueCount - 1 }));
    void remove('1', { optimistic: draft => draft.edit(Team, 'a', less) });
    store.update(draft => draft.edit(Team, 'b', { issueCount: 1 }));
    store.update(draft => draft.edit(Team, 'a', { issueCount: 50 }));
    expect([now().data.team.issueCount, less.mock.calls.length]).toEqual([49, 2]);
    void remove('2', { optimistic: draft => draft.edit(Team, 'a', { issueCount: 7 }) });
    store.update(draft => draft.edit(Team, 'a', { issueCount: 60 }));
    expect(now().data.team.issueCount).toBe(7);
  });

  test('sees the earlier edits of its draft, and fields that its class lacks', async () => {
    const { store, remove, less, now } = await counting(undefined, _ =>
      _.issueCount.stats(_ => _.open),
    );
    const close = draft =>
      draft.edit(Team, 'a', team => ({ stats: { open: team.stats.open - 1 } }));
    store.update(draft => [less, less, close].forEach(edit => edit(draft)));
    void remove('1', { optimistic: draft => [less, close, close].forEach(edit => edit(draft)) });
    store.update(close);
    expect(now().data.team).toMatchObject({ issueCount: 27, stats: { open: 26 } });
  });

  test('waits for a field that is not loaded, and makes up no value', async () => {
    const { live, store, server, remove, less } = await counting(undefined, _ => _.name);
    store.update(less);
    void remove('1');
    const count = live.watch(live.schema.query(_ => _.team({ id: 'a' }, Team)));
    await settle();
    await server.pending.at(-1)!.answer();
    expect([count.now().data.team.issueCount, live.errors]).toEqual([29, []]);
  });

  test('that throws on a later run is reported, and shows nothing', async () => {
    const { live, store, remove, now } = await counting();
    const fussy = team => (team.issueCount > 30 ? JSON.parse('') : { issueCount: 0 });
    void remove('1', { optimistic: draft => draft.edit(Team, 'a', fussy) });
    store.update(draft => draft.edit(Team, 'a', { issueCount: 31 }));
    expect([now().data.team.issueCount, live.errors.length]).toEqual([31, 1]);
  });
});

test('with sameAs, a row that an event brings first takes the optimistic row’s place in each list', async () => {
  const live = new Live(1);
  const { store, schema, server } = live;
  const row = _ => _.id.title.slug;
  const lists = [{}, { state: 'todo' }].map(args => live.watch(live.list(args, {}, row)));
  const prepend = (draft, issue, options?) =>
    draft.lists('Query.issues', list => list.prepend(issue, options));
  store.subscribe<any>(
    schema.subscription(_ => _.changed(row)),
    {
      update: (draft, { changed }) => prepend(draft, changed),
    },
  );
  await server.subscribed();
  server.isManual = true;
  const sameAs = other => other.title === 'New';
  const creating = store.mutate<any>(
    schema.mutation(_ => _.create({ title: 'New' }, _ => _.issue(row))),
    {
      optimistic: draft => prepend(draft, { id: 'temp', title: 'New', slug: '…' }, { sameAs }),
      update: (draft, { create }) => prepend(draft, create.issue),
    },
  );
  await settle();
  server.pending[0].run();
  for (const changed of [{ ...live.rows[0], id: 'x', title: 'Other' }, live.rows[0]]) {
    server.publish({ changed });
    await server.deliver();
  }
  await server.drain();
  await creating;
  for (const { states } of lists)
    expect([...new Set(states.map(({ nodes }) => ids(nodes)))]).toEqual([
      '',
      '1',
      'temp,1',
      'temp,x,1',
      'n1,x,1',
    ]);
  store.clear();
});

describe('invalidating', () => {
  test('a query sends that one again, and no other', async () => {
    const live = new Live();
    const [name, count] = [_ => _.name, _ => _.issueCount].map(build =>
      live.schema.query(_ => _.team({ id: 'a' }, build)),
    );
    void [live.watch(name), live.watch(count)];
    await settle();
    live.store.update(draft => draft.invalidate(count));
    await settle();
    expect(live.server.sent.slice(2)).toEqual([expect.stringContaining('issueCount')]);
  });

  test.each(['query', 'connection'])(
    'a watched %s answers no fetch until its new reply has come',
    async kind => {
      const live = new Live(1);
      const { store, server, schema, rows } = live;
      const query =
        kind === 'query' ? schema.query(_ => _.issues(_ => _.nodes(Card))) : live.list();
      live.watch(query);
      await store.fetch(query);
      rows[0].title = 'Changed';
      store.update(draft => draft.invalidate(query));

      expect((await store.fetch<any>(query)).issues.nodes[0].title).toBe('Changed');
      await store.fetch(query);
      expect(server.sent).toHaveLength(2);
    },
  );

  test.each(['is lost', 'is cancelled'])(
    'a query stays invalid if its refetch %s, even once the store has dropped its watcher',
    async fate => {
      const live = new Live(2, { keep: 1 });
      const { store, server, schema, rows } = live;
      const [query, other] = ['1', '2'].map(id =>
        schema.query(_ => _.bySlug({ id: `s${id}` }, Card)),
      );
      const watchers = [
        live.watch(query),
        live.watch(schema.query(_ => _.bySlug({ id: 's1' }, _ => _.id))),
      ];
      await store.fetch(query);
      rows[0].title = 'Changed';
      server.isManual = true;
      store.update(draft => draft.invalidate(query));
      await settle();
      if (fate === 'is lost') await server.pending[0].lose();
      server.isManual = false;
      watchers[0].stop();
      await settle();
      await store.fetch(other);

      expect((await store.fetch<any>(query)).bySlug.title).toBe('Changed');
    },
  );

  test('a query that nobody watches waits for the next fetch', async () => {
    const { store, server, schema, rows } = new Live();
    const query = schema.query(_ => _.issue({ id: '1' }, Card));
    await store.fetch(query);
    rows[0].title = 'Changed';
    store.update(draft => draft.invalidate(query));
    await settle();
    expect(server.sent).toHaveLength(1);
    expect((await store.fetch<any>(query)).issue.title).toBe('Changed');
  });

  test('one object’s field leaves the others alone', async () => {
    const live = new Live();
    const [a] = ['a', 'b'].map(id =>
      live.watch(
        live.schema.query(_ => _.team({ id }, _ => _.id.issues({ first: 1 }, _ => _.nodes(Card)))),
      ),
    );
    live.watch(live.schema.query(_ => _.team({ id: 'a' }, _ => _.name)));
    await settle();
    live.add('New');
    live.store.update(draft => draft.invalidate(a.now().data.team, 'issues'));
    await settle();
    expect([ids(a.now().data.team.issues.nodes), live.server.sent.length]).toEqual(['n1', 4]);
    expect(() => live.store.update(draft => draft.invalidate(a.now().data.team, 'isues'))).toThrow(
      '"issues"',
    );
  });
});

test.each<[string, (live: Live, card) => unknown]>([
  ['a spread', (_, card) => ({ ...card })],
  ['a fixture', ({ schema }) => fixture(schema, Card, { id: '1' })],
  ['a deserialized object', ({ schema }, card) => schema.deserialize(schema.serialize(card))],
  ['a parsed object', (_, card) => JSON.parse(JSON.stringify(card))],
])('%s serves as a key', async (_, copy) => {
  const live = new Live();
  const { now } = await live.scroll(live.list(), 1);
  const key = copy(live, now().nodes[0]);
  const titles: unknown[] = [];
  live.store.watchObject(Card, key, card => titles.push(card && card.title));
  live.store.update(draft => draft.edit(Card, key, { title: 'Mine' }));
  live.store.update(draft => draft.delete(Card, key));
  expect([titles, ids(now().nodes)]).toEqual([['Issue 1', 'Mine', null], range(2, 10)]);
});

describe('a query for a row that a list has loaded', () => {
  @ObjectType('Issue', { finder: 'issue' })
  class Found extends Card {}
  @ObjectType('Issue', { key: 'slug', finder: 'bySlug' })
  class BySlug extends Card {
    @Field() slug: string;
  }

  async function open(row: unknown, build: (_) => any, before?: (live: Live) => void) {
    const live = new Live(45, { maxAge: 1000 });
    const list = await live.scroll(live.list({}, {}, row), 1);
    list.stop();
    before?.(live);
    const { states } = live.watch(live.schema.query(build));
    await settle();
    jest.restoreAllMocks();
    return { first: states[0], last: states.at(-1), requests: live.server.sent.length };
  }

  test.each<[string, unknown, (_) => unknown]>([
    ['node', Card, _ => _.$as('row').node({ id: '2' }, Card)],
    ['the declared finder', Found, _ => _.$as('row').issue({ id: '2' }, Found)],
    ['the finder of the list’s class', Found, _ => _.$as('row').issue({ id: 2 }, _ => _.title)],
    ['a finder of another key', BySlug, _ => _.$as('row').bySlug({ id: 's2' }, BySlug)],
  ])('has its data at once through %s', async (_, row, build) => {
    const { first, requests } = await open(row, build);
    expect([first.data.row.title, first.loading, requests]).toEqual(['Issue 2', false, 0]);
  });

  test.each<[string, unknown, (_) => unknown, ((live: Live) => void)?]>([
    ['no finder is declared', Card, _ => _.issue({ id: '2' }, Card)],
    ['another field takes the same id', Found, _ => _.bySlug({ id: '2' }, Card)],
    ['it selects more', Found, _ => _.issue({ id: '2' }, _ => _.slug)],
    ['the row is not there', Found, _ => _.issue({ id: '20' }, Found)],
    [
      'the row was deleted',
      Found,
      _ => _.issue({ id: '2' }, Found),
      ({ store }) => store.update(draft => draft.delete(Card, '2')),
    ],
  ])('is sent if %s', async (_, row, build, before = undefined) => {
    const { first, requests } = await open(row, build, before);
    expect([first.data, requests]).toEqual([undefined, 1]);
  });

  test.each<[string, (live: Live) => void]>([
    ['is older than maxAge', () => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2000)],
    ['was invalidated', ({ store }) => store.update(draft => draft.invalidate('Query.issue'))],
  ])('is shown and sent if it %s', async (_, before) => {
    const { first, requests } = await open(Found, _ => _.issue({ id: '2' }, Found), before);
    expect([first.data.issue.id, first.loading, requests]).toEqual(['2', true, 1]);
  });
});

test('a result serves as a row beside an optimistic update, whatever its aliases', async () => {
  const live = new Live(1);
  const { store, schema } = live;
  const list = live.list();
  const { now } = await live.scroll(list, 1);
  const create = schema.mutation(_ =>
    _.create({ title: 'New' }, _ => _.issue(_ => _.id.state.$as('name').title)),
  );
  const optimistic = draft => draft.edit(Card, '1', { title: 'Mine' });
  const update = (draft, { create }) => draft.prepend(list, 'issues', create.issue);
  await Promise.all([1, 2].map(() => store.mutate<any>(create, { optimistic, update })));
  expect([ids(now().nodes), now().nodes[1].title, live.server.sent.length]).toEqual([
    'n2,n1,1',
    'New',
    2,
  ]);
});
