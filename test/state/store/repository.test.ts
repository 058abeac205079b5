import { WriteRefused } from 'snugql';
import { Store } from 'snugql/store';
import { Board, inputOf } from '../support/board';
import { settle } from '../support/manual-server';

async function start(partsFor: (board: Board) => object = () => ({})) {
  const board = new Board();
  const { server, schema, Row } = board;
  const store = new Store(schema, server.executor);
  const issues: any = store.repository(board.define(partsFor(board)));
  const query = schema.query(_ => _.all(Row));
  const { all } = await store.fetch(query);
  const seen: string[] = [];
  store.watch(query, ({ data }) => {
    const titles = data?.all.map(row => row.title).join();
    if (titles !== seen.at(-1)) seen.push(titles);
  });
  server.isManual = true;
  return { board, server, store, issues, seen, one: all[0] };
}

const BEFORE = 'Issue 1,Issue 2,Issue 3';

test('has only the writes', async () => {
  expect(Object.keys((await start()).issues)).toEqual(['create', 'update', 'remove']);
});

test('shows an update at once, and then the server’s value', async () => {
  const { server, issues, seen, one } = await start();
  const updating = issues.update(one, { title: ' New ', code: ['Y', '2'] });
  expect(seen.at(-1)).toBe(' New ,Issue 2,Issue 3');
  await server.drain();
  expect(await updating).toMatchObject({ title: 'New', code: ['Y', '2'] });
  expect([seen.length, seen.at(-1), server.sent.length]).toEqual([3, 'New,Issue 2,Issue 3', 2]);
});

test.each(['taken', 'throws'])('undoes an update that is refused (%s)', async title => {
  const { server, issues, seen, one } = await start();
  const updating = issues.update(one, { title }).catch(error => error);
  await server.drain();
  expect(await updating).toBeInstanceOf(WriteRefused);
  expect(seen).toEqual([BEFORE, `${title},Issue 2,Issue 3`, BEFORE]);
});

test('checks the changes before it shows or sends them', async () => {
  const { server, issues, seen, one } = await start();
  await expect(issues.update(one, { number: 2 })).rejects.toThrow('Row.number');
  await expect(issues.update(one, { title: 'x'.repeat(21) })).rejects.toThrow('Row.title');
  expect([seen, server.pending]).toEqual([[BEFORE], []]);
});

describe('an update that also sends a field which it does not change', () => {
  const alwaysWithTitle = ({ schema, Row }: Board) => ({
    update: ({ id, title }, changes) =>
      schema.mutation(_ =>
        _.issueUpdate({ id, input: inputOf({ title, ...changes }) }, _ => _.success.issue(Row)),
      ),
  });

  test("sends the store's value, and not that of an old snapshot", async () => {
    const { board, server, issues, one } = await start(alwaysWithTitle);
    server.isManual = false;
    await issues.update(one, { title: 'New' });
    await issues.update(one, { tags: ['b'] });
    expect(board.rows.get('1')).toMatchObject({ title: 'New', tags: ['b'] });
  });

  test.each([
    ['saved', ' New ', 'New'],
    ['refused', 'taken', 'Issue 1'],
  ])('waits for an earlier write that is %s, and sends the outcome', async (_, title, kept) => {
    const { board, server, store, issues, one } = await start(alwaysWithTitle);
    const first = issues.update(one, { title }).catch(() => {});
    const [shown] = store.read<any>(board.schema.query(_ => _.all(board.Row)))!.all;
    const second = issues.update(shown, { tags: ['b'] });
    await server.drain();
    await Promise.all([first, second]);
    expect(board.rows.get('1')).toMatchObject({ title: kept, tags: ['b'] });
  });

  test('sends a change back to the value that the server has', async () => {
    const { board, server, issues, one } = await start(alwaysWithTitle);
    const both = [issues.update(one, { title: 'New' }), issues.update(one, { title: 'Issue 1' })];
    await server.drain();
    await Promise.all(both);
    expect(board.rows.get('1')).toMatchObject({ title: 'Issue 1' });
  });

  test('does not send the optimistic value of another mutation', async () => {
    const { board, server, store, issues } = await start(alwaysWithTitle);
    const { schema, Row } = board;
    const refused = schema.mutation(_ =>
      _.issueUpdate({ id: '1', input: { title: 'throws' } }, _ => _.success),
    );
    const optimistic = draft => draft.edit(Row, '1', { title: 'Guess' });
    const other = store.mutate(refused, { optimistic }).catch(() => {});
    const updating = issues.update(store.read<any>(schema.query(_ => _.all(Row)))!.all[0], {
      tags: ['b'],
    });
    await server.drain();
    await Promise.all([other, updating]);
    expect(board.rows.get('1')).toMatchObject({ title: 'Issue 1', tags: ['b'] });
  });
});

test('sends the writes to one object in turn, and never steps back', async () => {
  const { server, issues, seen, one } = await start();
  const both = [issues.update(one, { title: 'A' }), issues.update(one, { title: 'B' })];
  await settle();
  expect(server.pending).toHaveLength(1);
  await server.drain();
  await Promise.all(both);
  expect(seen).toEqual([BEFORE, 'A,Issue 2,Issue 3', 'B,Issue 2,Issue 3']);
  expect(server.sent).toHaveLength(3);
});

test('keeps showing a saved value that the reply lacks, and fetches it', async () => {
  const { server, issues, seen, one } = await start(({ schema }) => ({
    update: ({ id }, changes) =>
      schema.mutation(_ =>
        _.issueUpdate({ id, input: inputOf(changes) }, _ => _.success.issue(_ => _.id)),
      ),
  }));
  const updating = issues.update(one, { title: ' New ' });
  await server.drain();
  expect((await updating).number).toBe(1);
  expect(seen).toEqual([BEFORE, ' New ,Issue 2,Issue 3', 'New,Issue 2,Issue 3']);
});

test('hides a removed object at once, and shows it again if that is refused', async () => {
  const { board, server, issues, seen, one } = await start();
  board.rows.get('1').title = 'kept';
  const refused = issues.remove(one).catch(error => error);
  await server.drain();
  expect(await refused).toBeInstanceOf(WriteRefused);
  expect(seen).toEqual([BEFORE, 'Issue 2,Issue 3', BEFORE]);

  board.rows.get('1').title = 'Issue 1';
  const removing = issues.remove(one);
  await server.drain();
  await removing;
  expect(seen.slice(3)).toEqual(['Issue 2,Issue 3']);
});

test('records a created object, and gives its snapshot', async () => {
  const { board, server, store, issues } = await start();
  const creating = issues.create({ title: 'New' });
  await server.drain();
  const made = await creating;
  const listener = jest.fn();
  store.watchObject(board.Row, '4', listener);
  expect([made.title, Object.isFrozen(made), listener.mock.calls]).toEqual(['New', true, [[made]]]);
});

test('asks again after a lost reply', async () => {
  const { server, issues, seen, one } = await start();
  const updating = issues.update(one, { title: 'New' }).catch(error => error);
  await settle();
  server.pending[0].run();
  await server.pending[0].lose();
  await server.drain();
  expect(await updating).not.toBeInstanceOf(WriteRefused);
  expect(seen.at(-1)).toBe('New,Issue 2,Issue 3');
});

test('never sends a write that waited while the store was cleared', async () => {
  const { board, server, store, issues, one } = await start();
  const both = Promise.allSettled([
    issues.update(one, { title: 'A' }),
    issues.update(one, { title: 'B' }),
  ]);
  await settle();
  store.clear();
  await server.drain();
  expect((await both).map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
  expect(board.updates).toHaveLength(1);
});

test('does not send a create whose reply would not be of the class', async () => {
  const { server, issues } = await start(({ schema }) => ({
    create: input => schema.mutation(_ => _.issueCreate({ input }, _ => _.issue(_ => _.id))),
  }));
  await expect(issues.create({ title: 'New' })).rejects.toThrow('with that class');
  expect(server.pending).toEqual([]);
});

test('does not repeat a write whose reply was lost, even with unsafe retries', async () => {
  const board = new Board(1, { retry: { unsafe: true, baseDelay: 1 } });
  const { server, schema, Row } = board;
  const store = new Store(schema, server.executor);
  const { all } = await store.fetch(schema.query(_ => _.all(Row)));
  const issues: any = store.repository(board.define());
  server.isManual = true;
  const updating = issues.update(all[0], { title: 'New' }).catch(error => error);
  await settle();
  server.isManual = false;
  await server.pending[0].lose();
  expect([await updating, board.updates]).toEqual([expect.any(Error), []]);
});

test('makes the further changes that its options name, unless the write is refused', async () => {
  const { board, server, store, seen } = await start();
  const prepend = (draft, row) => draft.lists('Query.all', list => list.prepend(row));
  const titles = board.schema.query(_ => _.all({ limit: 1 }, _ => _.id.title));
  server.isManual = false;
  await store.fetch(titles);
  const issues: any = store.repository<any, any>(board.define(), {
    create: {
      optimistic: (draft, { title }) => prepend(draft, { id: 'temp', title }),
      update: prepend,
    },
  });
  const shown = () => store.read<any>(titles).all.map(({ id, title }) => `${id} ${title}`);
  const both = Promise.allSettled([
    issues.create({ title: 'taken' }),
    issues.create({ title: 'New' }),
  ]);
  expect(shown()).toEqual(['temp New', '1 Issue 1']);
  await both;
  expect([shown(), seen.at(-1)]).toEqual([['4 New', '1 Issue 1'], `New,${BEFORE}`]);
});
