import { ValidateBy } from 'class-validator';
import { ValidationFailed } from 'snugql';
import { Board, outcomesOf, Place, statusesOf } from '../support/board';

function addRule(cls: any, property: string, validate: (value: any, args: any) => boolean) {
  ValidateBy({ name: 'own', validator: { validate } })(cls.prototype, property);
}

test('only the rules of the edited properties run', async () => {
  const board = new Board(1);
  const rule = jest.fn(() => true);
  addRule(board.Row, 'due', rule);
  addRule(Place, 'room', rule);
  const row = await board.open().find('1');
  row.title = 'New';
  row.place.city = 'Bergen';
  expect(await statusesOf(board.em.flush())).toEqual(['saved']);
  expect(rule).not.toHaveBeenCalled();
});

test('a rule can read the properties that were not edited', async () => {
  const board = new Board(1);
  addRule(board.Row, 'rank', (rank, { object }) => rank <= object.number);
  const issues = board.open();
  const row = await issues.find('1');
  await expect(issues.update(row, { rank: 2 })).rejects.toThrow(ValidationFailed);
  expect((await issues.update(row, { rank: 1 })).rank).toBe(1);
});

test('a rule that throws is reported with its property, and without the value', async () => {
  const board = new Board(1);
  addRule(board.Row, 'title', title => {
    throw new TypeError(`Cannot read ${title}`);
  });
  (await board.open().find('1')).title = 'Secret';
  const [{ status, error }] = await outcomesOf(board.em.flush());
  expect([status, error.message]).toEqual([
    'refused',
    'Row.title cannot be saved: one of its rules threw TypeError: Cannot read ***',
  ]);
});
