import { Board, statusesOf } from '../support/board';

test('the message says which outcome and class each failure belongs to', async () => {
  const board = new Board(2);
  board.open();
  const [one, two] = await board.load();
  one.title = 'New';
  two.number = 9;
  await expect(board.em.flush()).rejects.toThrow('\n- outcomes[1], Row: refused: Row.number');
});

test('after a conflict, revert shows the server’s value, and the edit can be made again', async () => {
  const board = new Board(1);
  const { em } = board;
  const row = await board.open().find('1');
  row.title = 'Mine';
  board.rows.get('1').title = 'Theirs';
  await em.refresh(row);
  expect(await statusesOf(em.flush())).toEqual(['conflict']);
  em.revert(row);
  expect(row.title).toBe('Theirs');
  row.title = 'Mine';
  expect(await statusesOf(em.flush())).toEqual(['saved']);
});
