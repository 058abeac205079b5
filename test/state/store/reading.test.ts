import {
  ErrorResponse,
  Executor,
  Field,
  HttpResponse,
  InterfaceType,
  ObjectType,
  Schema,
  TransportError,
  UsageError,
} from 'snugql';
import { Store } from 'snugql/store';
import { CLUB, settle } from '../support/club';
import { streamingClient } from '../support/parts';
import { Member, names, setUp } from '../support/store';

afterEach(() => jest.restoreAllMocks());

describe('a snapshot', () => {
  test('is a frozen instance of the class, with its Dates, methods and private members', async () => {
    const { store, everyone } = setUp();
    const data = await store.fetch<any>(everyone);
    const [ann] = data.users;

    expect(ann).toBeInstanceOf(Member);
    expect([ann.shout(), ann.joined.getUTCFullYear(), ann.nick]).toEqual(['ANN!', 2020, undefined]);
    expect([data, data.users, ann].every(Object.isFrozen)).toBe(true);
    expect(store.read(everyone)).toBe(data);
  });

  test('holds only what was selected, though its keys were sent', async () => {
    const { club, schema, store } = setUp();
    const data = await store.fetch(schema.query(_ => _.users(_ => _.name)));

    expect(club.sent[0]).toMatch(/\bid\b/);
    expect(JSON.stringify(data)).toBe('{"users":[{"name":"Ann"},{"name":"Bob"},{"name":"Cy"}]}');
  });

  test('keeps the values of different arguments apart', async () => {
    @ObjectType('User')
    class Faces {
      @Field({ name: 'avatar', args: { size: 32 } }) small!: string;
      @Field({ name: 'avatar', args: { size: 512 } }) large!: string;
    }
    const { club, store, one } = setUp();
    await store.fetch(one('ann', Faces));

    expect(store.read<any>(one('ann', _ => _.avatar({ size: 512 }))).user.avatar).toBe('Ann@512');
    expect(store.read(one('ann', _ => _.avatar))).toBeUndefined();
    expect(club.sent).toHaveLength(1);
  });

  test.each([
    '{ search { ... on User { name joined } ... on Team { title: name } } }',
    '{ node(id: "ann") { ... on User { id: name best { name } } } }',
    'query ($on: Boolean! = false) { users { name @include(if: $on) nick @skip(if: $on) } }',
    'query ($size: Int = 7) { a: user(id: "ann") { ...F } b: user(id: "bob") { ...F name } } fragment F on User { avatar(size: $size) }',
    '{ users { __typename name } users { joined } stats { teams } }',
    '{ seats { id hall owner } }',
  ])('of a written document equals what the executor gives: %s', async text => {
    const { club, schema, store } = setUp({ schema: { unselected: 'undefined' } });
    club.edit('ann', { best: 'bob' });
    const query = schema.operation(text) as any;

    expect(await store.fetch(query)).toStrictEqual(await club.executor.execute(query));
  });

  test("of a written document follows a mutation, and its variables' values", async () => {
    const { schema, store, watch, rename } = setUp();
    const operation = variables =>
      schema.operation(
        'query Hits($on: Boolean!) { search { ... on User { title: name @include(if: $on) nick } } }',
        variables,
      );
    const [on, off] = [watch(operation({ on: true })), watch(operation({ on: false }))];
    await settle();
    const before = off.now;
    await store.mutate(rename('ann', 'Anna'));

    expect([on.now.data.search[0].title, off.now.data.search[0].title]).toEqual([
      'Anna',
      undefined,
    ]);
    expect(off.now).toBe(before);
  });

  test('grows as deferred parts come, and only the whole answers a later fetch', async () => {
    const { schema, watch } = setUp();
    const { client, write, state } = streamingClient('parts');
    const store = new Store(schema, new Executor({ url: 'http://127.0.0.1/', client, timeout: 0 }));
    const query = schema.operation('{ user(id: "ann") { name ... @defer { nick } } }');
    const ann = watch(query, {}, store);
    while (!state.open) await settle();
    await write({
      data: { user: { name: 'Ann', id: 'ann' } },
      pending: [{ id: '0', path: ['user'] }],
      hasNext: true,
    });
    expect(ann.now).toEqual({ data: { user: { name: 'Ann' } }, loading: true });
    const whole = store.fetch(query);
    await write({
      incremental: [{ id: '0', data: { nick: 'A' } }],
      completed: [{ id: '0' }],
      hasNext: false,
    });

    expect(await whole).toEqual({ user: { name: 'Ann', nick: 'A' } });
    expect(ann.now).toEqual({ data: await whole, loading: false });
    expect(state.queries).toHaveLength(1);
  });
});

describe('requests', () => {
  test("the order of an input's fields counts only where it may be an ordering", async () => {
    const schema = Schema.fromSDL(
      'input By { a: Int, b: Int } type Query { rows(where: By, order_by: By): Int }',
    );
    let rows = 0;
    const send = async () => new HttpResponse(200, JSON.stringify({ data: { rows: ++rows } }));
    const store = new Store(schema, new Executor({ url: 'http://127.0.0.1/', client: { send } }));
    const answers: number[] = [];
    for (const name of ['where', 'order_by']) {
      for (const by of [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ])
        answers.push((await store.fetch<any>(schema.query(_ => _.rows({ [name]: by })))).rows);
    }

    expect(answers).toEqual([1, 1, 2, 3]);
  });

  test('equal operations in flight share one, which ends only when all have left', async () => {
    const { club, store, watch, one } = setUp();
    club.hold();
    const controller = new AbortController();
    const left = store.fetch(one('ann'), { signal: controller.signal });
    const [staying, ann] = [store.fetch(one('ann')), watch(one('ann'))];
    await settle();
    controller.abort(new Error('Left'));
    await expect(left).rejects.toThrow('Left');
    await club.releaseAll();

    expect(await staying).toBe(ann.now.data);
    expect([club.sent.length, club.aborted]).toEqual([1, 0]);
  });

  test('one that nobody waits for is cancelled, unless its watcher comes straight back', async () => {
    const { club, watch, one } = setUp();
    club.hold();
    watch(one('ann')).stop();
    const again = watch(one('ann'));
    await settle();
    expect([club.sent.length, club.aborted]).toEqual([1, 0]);
    again.stop();
    await settle();

    expect(club.aborted).toBe(1);
  });

  test.each([
    ['cache-first', 'Ann', 'Ann', 1],
    ['cache-and-network', 'Ann', 'Anna', 2],
    ['network-only', 'Anna', 'Anna', 2],
  ] as const)('%s gives %s and leaves %s', async (policy, given, left, count) => {
    const { club, store, one } = setUp();
    await store.fetch(one('ann'));
    club.edit('ann', { name: 'Anna' });
    const data = await store.fetch<any>(one('ann'), { policy });
    await settle();

    expect([data.user.name, store.read<any>(one('ann')).user.name, club.sent.length]).toEqual([
      given,
      left,
      count,
    ]);
  });

  test('after maxAge, data is still shown but is fetched when asked for', async () => {
    const now = jest.spyOn(Date, 'now').mockReturnValue(1_000_000);
    const { club, store, watch, one } = setUp({ maxAge: 100 });
    await store.fetch(one('ann'));
    club.edit('ann', { name: 'Anna' });
    now.mockReturnValue(1_000_099);
    expect((await store.fetch<any>(one('ann'))).user.name).toBe('Ann');
    now.mockReturnValue(1_000_101);
    const ann = watch(one('ann'));
    await settle();

    expect(ann.states.map(({ data, loading }) => [data.user.name, loading])).toEqual([
      ['Ann', true],
      ['Anna', false],
    ]);
  });

  test('a failure reaches the watcher and the caller, and the next fetch tries again', async () => {
    const { club, store, watch, one } = setUp();
    club.hold();
    const ann = watch(one('ann'));
    const failing = expect(store.fetch(one('ann'))).rejects.toThrow(TransportError);
    await settle();
    await club.held[0].fail();
    await failing;
    expect(ann.now).toMatchObject({ data: undefined, loading: false, error: expect.any(Error) });
    await club.releaseAll();
    await store.fetch(one('ann'));

    expect(ann.now).toMatchObject({ data: { user: { name: 'Ann' } }, error: undefined });
  });

  test("errorPolicy 'all' gives data and errors, and the failed null answers no later fetch", async () => {
    const { club, schema, store, one } = setUp();
    club.edit('ann', { nick: new Error('Down') });
    const query = schema.query(_ => _.user({ id: 'ann' }, _ => _.name.nick), {
      errorPolicy: 'all',
    });

    expect(await store.fetch(query)).toMatchObject({
      data: { user: { name: 'Ann', nick: null } },
      errors: [{ message: 'Down' }],
    });
    expect(store.read(one('ann', _ => _.nick))).toBeUndefined();
    await expect(store.fetch(one('ann', _ => _.nick))).rejects.toThrow(ErrorResponse);
  });
});

describe('a watcher', () => {
  test("is not made loading by a new watcher's request, and is not shown another's failed null", async () => {
    const { club, watch, one } = setUp();
    club.edit('ann', { nick: new Error('Down') });
    const parent = watch(one('ann', _ => _.nick));
    await settle();
    const child = watch(one('ann', _ => _.nick));
    const other = watch(one('ann', _ => _.id.nick));
    expect([parent.now.loading, !!parent.now.error, child.now.loading, other.now.data]).toEqual([
      false,
      true,
      true,
      undefined,
    ]);
    await settle();

    expect(parent.states.map(state => state.loading)).toEqual([true, false, false]);
  });

  test('sees a changed object at each of its places, in lists of lists too', async () => {
    const schema = Schema.fromSDL(
      'type Query { grid: [[Cell]] } type Cell { id: ID! mark: String }',
    );
    const [a, b] = ['a', 'b'].map(id => ({ id, mark: '-' }));
    const send = async () =>
      new HttpResponse(200, JSON.stringify({ data: { grid: [null, [a, null, a], [b]] } }));
    const store = new Store(schema, new Executor({ url: 'http://127.0.0.1/', client: { send } }));
    @ObjectType('Cell')
    class Cell {
      @Field() mark!: string;
    }
    const query = schema.query(_ => _.grid(Cell));
    const before = await store.fetch<any>(query);
    store.update(draft => draft.edit(Cell, 'a', { mark: 'x' }));
    const { grid } = store.read<any>(query);

    expect(grid).toEqual([null, [{ mark: 'x' }, null, { mark: 'x' }], [{ mark: '-' }]]);
    expect(grid[2]).toBe(before.grid[2]);
    expect([grid, grid[1]].every(Object.isFrozen)).toBe(true);
  });

  test("of an interface's class hears when its object first comes", async () => {
    @InterfaceType('Node')
    class Thing {
      @Field() id!: string;
    }
    const { store, everyone } = setUp();
    const seen: unknown[] = [];
    store.watchObject(Thing, 'bob', thing => seen.push(thing?.id));
    await store.fetch(everyone);

    expect(seen).toEqual([undefined, 'bob']);
  });

  test('is told once for each change, and only of its own data', async () => {
    const { store, watch, everyone, one } = setUp();
    const [list, ann, nick] = [watch(everyone), watch(one('ann')), watch(one('bob', _ => _.nick))];
    const cy: any[] = [];
    store.watchObject(Member, 'cy', member => cy.push(member));
    await settle();
    const counts = () => [list.states, ann.states, nick.states, cy].map(states => states.length);
    for (const states of [list.states, ann.states, nick.states, cy])
      states.splice(0, states.length - 1);
    store.update(draft => {
      draft.edit(Member, 'bob', { name: 'Bo' });
      draft.edit(Member, 'cy', { name: 'C' });
      draft.edit(Member, 'ann', { name: 'Ann' });
    });

    expect(counts()).toEqual([2, 1, 1, 2]);
    expect(cy.at(-1)).toBe(list.now.data.users[2]);
  });

  test('may change the store, and the others then get the latest state', async () => {
    const { store, watch, everyone } = setUp();
    store.watch<any>(
      everyone,
      ({ data }) => data && store.update(draft => draft.edit(Member, 'ann', { name: 'A' })),
    );
    const list = watch(everyone);
    await settle();

    expect(list.states.map(state => names(state.data?.users))).toEqual([undefined, 'A Bob Cy']);
  });
});

test('what nobody watches is collected, and what is watched or recent is not', async () => {
  const { store, schema, watch, one } = setUp({
    keep: 5,
    names: Array.from({ length: 1500 }, (_, i) => `U${i}`),
  });
  const first = watch(one('u0'));
  for (let i = 1; i < 1500; i++) await store.fetch(one(`u${i}`));
  const kept = JSON.parse(store.extract()).objects.length;

  expect(kept).toBeLessThan(1000);
  expect(store.read(one('u1'))).toBeUndefined();
  expect(store.read(one('u0'))).toBe(first.now.data);
  expect(store.read(one('u1497'))).toBeDefined();
  await store.mutate(schema.mutation(_ => _.rename({ id: 'u0', name: 'New' }, _ => _.name)));
  expect(first.now.data.user.name).toBe('New');
});

test('a mistake is a UsageError that says what was expected', async () => {
  const { store, schema, everyone, rename } = setUp();
  const other = Schema.fromSDL(CLUB).query(_ => _.stats(_ => _.users));

  await expect(store.fetch(rename('a', 'b'))).rejects.toThrow(
    'fetch takes a query or a connection, not a mutation.',
  );
  await expect(store.mutate(everyone)).rejects.toThrow('mutate takes a mutation, not a query.');
  await expect(store.fetch(everyone, { policy: 'x' as any })).rejects.toThrow(UsageError);
  await expect(store.loadMore(everyone)).rejects.toThrow('schema.paginate');
  expect(() => store.read(other)).toThrow("the store's own schema");
  expect(() => new Store(schema, {} as any)).toThrow(UsageError);
  expect(() => store.update(draft => draft.edit(Member, 'ann', { nam: 'x' } as any))).toThrow(
    'Did you mean "name"?',
  );
  expect(() => store.update(draft => draft.edit(Member, 'ann', { name: null } as any))).toThrow(
    'User.name',
  );
  expect(() => store.update(draft => draft.append(everyone, 'user', {}))).toThrow(
    'Did you mean "users"?',
  );
  expect(() => store.update(draft => draft.invalidate('Query.user_s'))).toThrow(UsageError);
  expect(() => store.update(async () => {})).toThrow('cannot be async');
});
