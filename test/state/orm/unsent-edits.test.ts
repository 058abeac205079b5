import { Store } from 'snugql/store';
import { Board, outcomesOf, statusesOf } from '../support/board';

type Input = (row: any, changes: any) => object;

async function start(input: Input) {
  const board = new Board(1);
  const { schema, Row } = board;
  const update = jest.fn((row, changes) =>
    schema.mutation(_ =>
      _.issueUpdate({ id: row.id, input: input(row, changes) }, _ => _.success.issue(Row)),
    ),
  );
  const definition = board.define({ editable: undefined, update });
  const issues: any = board.em.repository(definition);
  return { board, em: board.em, definition, issues, update, row: await issues.find('1') };
}

test.each<[string, Input, (row: any) => unknown]>([
  ['rank', ({ title }) => ({ title }), row => (row.rank = 4)],
  ['rank', (_, { title }) => ({ title }), row => Object.assign(row, { title: 'New', rank: 4 })],
  ['assignee', (_, { assignee }) => ({ assigneeId: assignee?.id }), row => (row.assignee = null)],
  ['assignee', ({ assignee }) => ({ assigneeId: assignee?.id }), row => (row.assignee = null)],
  ['tags', (_, { tags }) => ({ tags: tags?.length ? tags : undefined }), row => row.tags.pop()],
  ['due', ({ title }) => ({ title }), row => row.due.setFullYear(2040)],
  ['code', ({ title }) => ({ title }), row => row.code.push('2')],
  ['place', ({ place }) => ({ place: { city: place.city, room: 1 } }), row => row.place.room++],
])('an edit to %s that the mutation leaves out is refused and kept', async (name, input, edit) => {
  const { board, em, row } = await start(input);
  edit(row);
  const [{ status, error }] = await outcomesOf(em.flush());
  expect([status, error?.message]).toEqual(['refused', expect.stringContaining(`Row.${name} `)]);
  expect(board.updates).toEqual([]);
  expect(em.changes()[0].changes).toHaveProperty(name);
});

test.each<[string, Input, (row: any) => unknown]>([
  ['read from the entity', ({ rank }) => ({ priority: rank }), row => (row.rank = 4)],
  ['made in place', ({ place }) => ({ place: { ...place } }), row => row.place.room++],
  ['that removes a key from JSON', ({ extra }) => ({ extra }), row => delete row.extra.seen],
  ['that clears JSON', (_, { extra }) => ({ extra: extra ?? {} }), row => (row.extra = null)],
  [
    'that clears a relation',
    (_, { assignee }) => ({ assigneeId: assignee && assignee.id }),
    row => (row.assignee = null),
  ],
  [
    'whose value is also the fallback',
    (_, { assignee }) => ({ assigneeId: assignee?.id ?? null }),
    row => (row.assignee = null),
  ],
  [
    'whose old value makes update throw',
    (_, { rank }) => ({ priority: rank || JSON.parse('') }),
    row => (row.rank = 4),
  ],
])('an edit %s is sent, for one more call of update', async (_, input, edit) => {
  const { em, row, update } = await start(input);
  edit(row);
  expect(await statusesOf(em.flush())).toEqual(['saved']);
  expect(update.mock.calls.length).toBeLessThan(3);
});

describe.each(['manager', 'store'])('a direct update on a %s', owner => {
  async function open(input: Input) {
    const { board, definition, issues, row } = await start(input);
    if (owner === 'manager') return { issues, row };
    const store = new Store(board.schema, board.server.executor);
    const { all } = await store.fetch(board.schema.query(_ => _.all(board.Row)));
    return { issues: store.repository(definition) as any, row: all[0] };
  }

  test('rejects a change that the mutation leaves out', async () => {
    const { issues, row } = await open((_, { assignee }) => ({ assigneeId: assignee?.id }));
    await expect(issues.update(row, { rank: 4 })).rejects.toThrow('Row.rank ');
    await expect(issues.update(row, { assignee: null })).rejects.toThrow('Row.assignee ');
  });

  test('accepts values that the entity has already, as a form sends them', async () => {
    const { issues, row } = await open(({ title, due, tags }) => ({ title, due, tags }));
    const changes = { title: 'New', rank: 0, due: new Date(row.due), tags: [...row.tags] };
    expect((await issues.update(row, changes)).title).toBe('New');
  });
});
