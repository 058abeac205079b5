import { defineRepository } from 'snugql';
import { Board, statusesOf } from '../support/board';

const pages = ({ schema, Row }: Board) =>
  schema.paginate(_ => _.issues({ first: 3 }, _ => _.nodes(Row)), 'issues');
const priorities = (board: Board) => [...board.rows.values()].map(row => row.priority);

describe.each<[string, (board: Board) => AsyncIterable<any>]>([
  ['a list with pages', board => board.open({ list: () => pages(board) }).list()],
  [
    'a list with no pages',
    board => board.open({ list: () => board.schema.query(_ => _.all(board.Row)) }).list(),
  ],
  ['em.execute of a connection', board => (board.define(), board.em.execute(pages(board)))],
])('%s', (_, walk) => {
  test('yields tracked rows after a clear, with no further query', async () => {
    const board = new Board(5);
    const { em, server } = board;
    for await (const row of walk(board)) {
      row.rank = 7;
      row.place.room = 2;
      row.title = ' New ';
      expect(await statusesOf(em.flush())).toEqual(['saved']);
      expect([row.title, row.assignee.name, row.code]).toEqual(['New', 'ANN', ['X', '1']]);
      em.clear();
    }
    expect([...board.rows.values()].map(row => [row.priority, row.place.room])).toEqual(
      Array(5).fill([7, 2]),
    );
    expect(server.sent.filter(text => !text.startsWith('mutation')).length).toBeLessThan(3);
  });

  test('yields a tracked row after it was evicted, without the dropped edits', async () => {
    const board = new Board(3);
    const { em } = board;
    for await (const row of walk(board)) {
      if (row.id === '1') em.evict(Object.assign((await em.find(board.Row, '2'))!, { title: 'X' }));
      row.rank = 7;
    }
    await em.flush();
    expect([priorities(board), board.rows.get('2').title]).toEqual([[7, 7, 7], 'Issue 2']);
  });

  test('yields the instance that find gives, and find asks the server after a clear', async () => {
    const board = new Board(3);
    const { em, Row } = board;
    let second: unknown;
    for await (const row of walk(board)) {
      if (row.id === '1') {
        em.clear();
        board.rows.get('2').title = board.rows.get('3').title = 'Newer';
        second = await em.find(Row, '2');
        continue;
      }
      expect(row).toBe(row.id === '2' ? second : await em.find(Row, '3'));
      expect(row.title).toBe('Newer');
    }
  });

  test('yields a row whose edits can be reverted', async () => {
    const board = new Board(2);
    for await (const row of walk(board)) {
      row.rank = 7;
      board.em.revert(row);
      expect(row.rank).toBe(0);
      board.em.clear();
    }
  });
});

test('the entities nested in a row are tracked after a clear too', async () => {
  const board = new Board(2);
  const { schema, em, Row } = board;
  defineRepository(Row, {});
  const parents = schema.paginate(_ => _.issues(_ => _.nodes(_ => _.id.children(Row))), 'issues');
  const walk = em.execute(parents);
  for await (const parent of walk as AsyncIterable<any>) {
    parent.children[0].rank = 7;
    expect(em.changes()).toEqual([{ entity: parent.children[0], changes: { rank: 7 } }]);
    em.clear();
  }
  expect(walk.errors).toEqual([]);
});
