import { FlushError, UsageError, ValidationFailed, WriteRefused } from 'snugql';
import { inspect } from 'node:util';
import { Board, inputOf, outcomesOf, statusesOf } from '../support/board';
import { settle } from '../support/manual-server';

async function start(parts?: object, ...args: ConstructorParameters<typeof Board>) {
  const board = new Board(...args);
  const issues = board.open(parts);
  const all = await board.load();
  const [one, two, three] = all;
  return { board, server: board.server, em: board.em, issues, all, one, two, three };
}

test('sends one update for each changed entity, with only what has changed', async () => {
  const { board, server, em, one, three } = await start();
  one.title = ' Padded ';
  three.rank = 2;
  three.due = null;
  expect(await em.flush()).toEqual([
    { entity: one, status: 'saved' },
    { entity: three, status: 'saved' },
  ]);
  expect(board.updates).toEqual([
    { id: '1', title: ' Padded ' },
    { id: '3', priority: 2, due: null },
  ]);
  expect(one.title).toBe('Padded');
  expect(await em.flush()).toEqual([]);
  expect(await em.find(board.Row, '1')).toBe(one);
  expect(server.sent).toHaveLength(3);
});

describe('before it sends', () => {
  test.each<[string, (row) => unknown, new (...args) => Error, RegExp]>([
    [
      'a property that is not editable',
      row => (row.number = 5),
      UsageError,
      /Row\.number .*not editable/,
    ],
    ['the key', row => (row.id = '9'), UsageError, /Row\.id .*key/],
    ['undefined', row => (row.due = undefined), UsageError, /Row\.due .*null/],
    ['a deleted property', row => delete row.due, UsageError, /Row\.due/],
    ['a broken rule', row => (row.title = 'secret'.repeat(9)), ValidationFailed, /Row\.title/],
    ['a broken rule of a part', row => (row.place.city = ''), ValidationFailed, /Row\.place\.city/],
  ])('it refuses %s, and saves the others', async (_, edit, cls, message) => {
    const { board, em, one, two } = await start();
    edit(one);
    one.rank = two.rank = 1;
    const error = await em.flush().catch(thrown => thrown);
    expect(error).toBeInstanceOf(FlushError);
    expect(error.message).toMatch(message);
    expect(inspect(error)).not.toContain('secret');
    expect(error.outcomes).toEqual([
      { entity: one, status: 'refused', error: expect.any(cls) },
      { entity: two, status: 'saved' },
    ]);
    expect(board.updates).toEqual([{ id: '2', priority: 1 }]);
    expect(em.changes().map(({ entity }) => entity)).toEqual([one]);
  });

  test('it lets be a rule that only the server’s own value breaks', async () => {
    const { board, em, one } = await start();
    board.rows.get('1').title = 'long'.repeat(9);
    await board.load();
    one.rank = 1;
    expect(await statusesOf(em.flush())).toEqual(['saved']);
  });

  test('it refuses an edit if the repository has no update', async () => {
    const { em, one } = await start({ update: undefined });
    one.rank = 1;
    await expect(em.flush()).rejects.toThrow(/Row\.rank .*no "update"/);
  });

  test('it refuses an edit to an object that is gone', async () => {
    const { board, em, one } = await start();
    one.rank = 1;
    board.rows.delete('1');
    await em.refresh(one);
    await expect(em.flush()).rejects.toThrow('This Row no longer exists');
  });
});

test('keeps the edits that the server refuses, with its reasons', async () => {
  const { em, one, two, three } = await start();
  [one.title, two.title, three.title] = ['taken', 'throws', 'Fine'];
  const outcomes = await outcomesOf(em.flush());
  expect(outcomes.map(({ status }) => status)).toEqual(['refused', 'refused', 'saved']);
  expect(outcomes[0].error).toBeInstanceOf(WriteRefused);
  expect(outcomes[0].error.reasons).toEqual(['The title "taken" is taken']);
  expect(outcomes[1].error.reasons).toEqual(['Forbidden']);
  expect(inspect(outcomes[1].error)).not.toContain('throws"');
  expect(em.changes().map(({ changes }) => changes)).toEqual([
    { title: 'taken' },
    { title: 'throws' },
  ]);
});

describe('a conflict', () => {
  async function inConflict() {
    const started = await start();
    started.one.title = 'Mine';
    started.board.rows.get('1').title = 'Theirs';
    await started.board.load();
    return started;
  }

  test('is not sent, however often it is flushed, until overwrite is set', async () => {
    const { board, em, one } = await inConflict();
    expect(await statusesOf(em.flush())).toEqual(['conflict']);
    await expect(em.flush()).rejects.toThrow(/Row\.title has changed on the server/);
    expect(board.updates).toEqual([]);
    await em.flush({ overwrite: true });
    expect([one.title, board.rows.get('1').title]).toEqual(['Mine', 'Mine']);
  });

  test('ends if the server goes back to the old value', async () => {
    const { board, em } = await inConflict();
    board.rows.get('1').title = 'Issue 1';
    await board.load();
    expect(await statusesOf(em.flush())).toEqual(['saved']);
  });

  test('is also one inside an object with no key', async () => {
    const { board, em, one, two } = await start();
    one.place.room = 2;
    two.steps[0].done = true;
    board.rows.get('1').place = { city: 'Oslo', room: 3 };
    board.rows.get('2').steps = [{ text: 'Other', done: false }];
    await board.load();
    expect(await statusesOf(em.flush())).toEqual(['conflict', 'conflict']);
  });

  test('is found up to the moment of sending', async () => {
    const { board, server, em, one, two } = await start({}, 3, { concurrency: 1 });
    server.isManual = true;
    board.rows.get('2').title = 'Theirs';
    one.title = two.title = 'Mine';
    const loading = board.load();
    const flushing = statusesOf(em.flush());
    await server.drain();
    await loading;
    expect(await flushing).toEqual(['saved', 'conflict']);
  });
});

describe('while it is in flight', () => {
  test.each([
    ['another value', 'Second'],
    ['the old value', 'Issue 1'],
  ])('an edit to %s waits for the next flush', async (_, title) => {
    const { board, server, em, one } = await start();
    server.isManual = true;
    one.title = ' First ';
    const flushing = em.flush();
    one.title = title;
    one.tags.push('b');
    await server.drain();
    await flushing;
    expect(em.changes()).toEqual([{ entity: one, changes: { title, tags: ['a', 'b'] } }]);
    server.isManual = false;
    await em.flush();
    expect(board.updates).toEqual([
      { id: '1', title: ' First ' },
      { id: '1', title, tags: ['a', 'b'] },
    ]);
  });

  test('a second flush sends nothing twice, and waits its turn', async () => {
    const { board, server, em, one, two } = await start();
    server.isManual = true;
    one.title = two.title = 'First';
    const first = em.flush();
    one.title = 'Issue 1';
    const second = em.flush();
    await settle();
    expect(server.pending).toHaveLength(2);
    await server.drain();
    await Promise.all([first, second]);
    expect(board.updates.map(({ id, title }) => `${id} ${title}`)).toEqual([
      '1 First',
      '2 First',
      '1 Issue 1',
    ]);
  });

  test('an older reply does not bring the old value back', async () => {
    const { board, server, em, one } = await start();
    server.isManual = true;
    const loading = board.load();
    await settle();
    const [slow] = server.pending;
    slow.run();
    one.title = 'New';
    const flushing = em.flush();
    await settle();
    await server.pending[1].answer();
    await server.drain();
    await Promise.all([loading, flushing]);
    expect([one.title, em.changes()]).toEqual(['New', []]);
  });

  test('different objects share the executor’s concurrency', async () => {
    const { server, em, all } = await start({}, 6, { concurrency: 2 });
    server.isManual = true;
    for (const row of all) row.rank = 1;
    const progress: string[] = [];
    const flushing = em.flush({
      onProgress: ({ done, total }) => progress.push(`${done}/${total}`),
    });
    await settle();
    expect(server.pending).toHaveLength(2);
    await server.drain();
    await flushing;
    expect(progress).toEqual(['1/6', '2/6', '3/6', '4/6', '5/6', '6/6']);
  });

  test('a signal stops it', async () => {
    const { server, em, one, two } = await start({}, 3, { concurrency: 1 });
    const controller = new AbortController();
    server.isManual = true;
    one.rank = two.rank = 1;
    const flushing = statusesOf(em.flush({ signal: controller.signal }));
    await settle();
    controller.abort();
    expect(await flushing).toEqual(['unknown', 'refused']);
  });
});

describe('a lost reply', () => {
  async function lose(hasRun: boolean, canRefetch = true, title = 'Mine') {
    const retry = { limit: 3, unsafe: true, baseDelay: 1 };
    const started = await start({}, 3, canRefetch ? { retry } : {});
    const { server, em, one } = started;
    server.isManual = true;
    one.title = title;
    const flushing = statusesOf(em.flush());
    await settle();
    if (hasRun) server.pending[0].run();
    await server.pending[0].lose();
    await (canRefetch ? server.drain() : server.pending[0].lose());
    expect(await flushing).toEqual(['unknown']);
    server.isManual = false;
    return started;
  }

  test('is not retried, and its edit ends once a query shows that it was saved', async () => {
    const { board, em, one } = await lose(true);
    expect(await em.flush()).toEqual([]);
    expect([one.title, board.updates.length]).toEqual(['Mine', 1]);
  });

  test('leaves the edit for the next flush once a query shows that it was not', async () => {
    const { board, em } = await lose(false);
    expect(board.updates).toEqual([]);
    expect(await statusesOf(em.flush())).toEqual(['saved']);
    expect(board.updates).toHaveLength(1);
  });

  test('is asked about again by the next flush, which sends nothing while it cannot know', async () => {
    const { board, server, em } = await lose(true, false);
    server.isManual = true;
    const flushing = statusesOf(em.flush());
    await settle();
    expect(server.pending.map(({ isMutation }) => isMutation)).toEqual([false]);
    await server.pending[0].lose();
    expect(await flushing).toEqual(['unknown']);
    server.isManual = false;
    expect(await statusesOf(em.flush())).toEqual(['saved']);
    expect(board.updates).toHaveLength(1);
  });

  test.each([true, false])(
    'is a conflict if the server has altered the value, and says that it may be ours',
    async canRefetch => {
      const { board, em, one } = await lose(true, canRefetch, ' Secret ');
      const [{ status, error }] = await outcomesOf(em.flush());
      expect([status, board.updates.length]).toEqual(['conflict', 1]);
      expect(error.message).toMatch(/^Row\.title .*reply was lost.* may be that write/);
      expect(error.message).not.toContain('Secret');
      em.revert(one);
      expect(one.title).toBe('Secret');
    },
  );

  test.each<[string, boolean, (started) => unknown]>([
    ['seen to be saved', true, () => {}],
    ['sent again', false, ({ em }) => em.flush()],
    ['reverted', false, ({ em, one }) => em.revert(one)],
  ])('is not blamed for a conflict after it was %s', async (_, hasRun, end) => {
    const started = await lose(hasRun);
    const { board, em, one } = started;
    await end(started);
    one.title = 'Later';
    board.rows.get('1').title = 'Theirs';
    await board.load();
    await expect(em.flush()).rejects.toThrow('since it was edited here');
  });

  test('does not hide an edit back to the old value', async () => {
    const { board, em, one } = await lose(true, false);
    one.title = 'Issue 1';
    await em.flush();
    expect(board.rows.get('1').title).toBe('Issue 1');
  });
});

test('fetches a saved value that the reply does not show', async () => {
  const board = new Board();
  const update = ({ id }, changes) =>
    board.schema.mutation(_ =>
      _.issueUpdate({ id, input: inputOf(changes) }, _ => _.success.issue(_ => _.id)),
    );
  board.open({ update });
  const [one] = await board.load();
  one.title = ' New ';
  await board.em.flush();
  expect([one.title, board.em.changes()]).toEqual(['New', []]);
});

test('uses the repository that the manager was given, and does not guess between two', async () => {
  const board = new Board();
  const [first] = [board.define(), board.define({ update: () => null })];
  const [one] = await board.load();
  one.rank = 1;
  await expect(board.em.flush()).rejects.toThrow('2 repositories could update it');
  board.em.repository(first);
  expect(await statusesOf(board.em.flush())).toEqual(['saved']);
});
