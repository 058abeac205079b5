import { UsageError } from 'snugql';
import { Store } from 'snugql/store';
import { Board, outcomesOf } from '../support/board';

const ADVICE = /another schema.*Make the schema once and share it/;

test('a list that another schema has built throws, with or without pages', async () => {
  const [board, other] = [new Board(), new Board()];
  const unpaged = { list: () => board.schema.query(_ => _.all(board.Row)) };
  for (const parts of [{}, unpaged]) {
    const first = other.em.repository<any, any>(board.define(parts)) as any;
    await expect(first.list().next()).rejects.toThrow(UsageError);
    await expect(first.list().next()).rejects.toThrow(ADVICE);
  }
});

test('a write that another schema has built is refused', async () => {
  const [board, other] = [new Board(), new Board()];
  const definition = board.define();
  const issues: any = other.em.repository(definition);
  (await issues.find('1')).title = 'New';
  expect((await outcomesOf(other.em.flush()))[0].error.message).toMatch(ADVICE);
  const writer: any = new Store(other.schema, other.server.executor).repository(definition);
  await expect(writer.create({ title: 'New' })).rejects.toThrow(ADVICE);
});

test('update and remove say that another schema has loaded their object', async () => {
  const [board, other] = [new Board(), new Board()];
  const [issues, [row]] = [board.open(), await other.load()];
  await expect(issues.update(row, { title: 'New' })).rejects.toThrow(ADVICE);
  await expect(issues.remove(row)).rejects.toThrow(ADVICE);
  await expect(issues.remove({ id: '1' })).rejects.toThrow('takes a loaded Row, not an object');
});
