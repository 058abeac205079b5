import { Executor, Field, HttpResponse, ObjectType, Schema, UsageError } from 'snugql';
import { Store } from 'snugql/store';
import { settle } from '../support/club';
import { Member, names, setUp } from '../support/store';

test('an edit of part of an object with no key keeps its other fields', async () => {
  const { club, store, one } = setUp();
  club.edit('ann', { address: { city: 'X', street: 'Y' } });
  const query = one('ann', _ => _.name.address(_ => _.city.street));
  await store.fetch(query);
  store.update(draft => draft.edit<any>(Member, 'ann', { name: 'A', address: { city: 'Z' } }));

  expect(store.read<any>(query).user).toEqual({ name: 'A', address: { city: 'Z', street: 'Y' } });
});

test('a draft refuses to change a key, to add null, and to change a list of lists', async () => {
  const { store, everyone } = setUp();
  await store.fetch(everyone);
  expect(() => store.update(draft => draft.edit(Member, 'ann', { id: 'bob' }))).toThrow(
    'cannot change User.id',
  );
  expect(() => store.update(draft => draft.append(everyone, 'users', null!))).toThrow(UsageError);

  @ObjectType('Cell')
  class Cell {
    @Field() id!: string;
  }
  const schema = Schema.fromSDL('type Query { grid: [[Cell]] } type Cell { id: ID! }');
  const send = async () => new HttpResponse(500);
  const other = new Store(schema, new Executor({ client: { send } }));
  expect(() =>
    other.update(draft =>
      draft.append(
        schema.query(_ => _.grid(Cell)),
        'grid',
        { id: 'a' },
      ),
    ),
  ).toThrow('a list of lists');
});

test('a guessed row that lacks a field is reported, and hides no other change', async () => {
  const { club, store, watch, everyone, join, rename, reported } = setUp();
  const list = watch(everyone);
  await settle();
  club.delay = new Promise(() => {});
  void store.mutate(join('Di'), {
    optimistic: draft => draft.append(everyone, 'users', { id: 'temp', name: 'Di' }),
  });
  await settle();
  await store.mutate(rename('ann', 'Anna'));

  expect(names(list.now.data.users)).toBe('Anna Bob Cy');
  expect(reported.map(String)).toEqual([expect.stringContaining('"joined"')]);
});

test('a row that is appended to a connection stays last as pages come', async () => {
  const { schema, store, watch, join } = setUp({ names: ['A', 'B', 'C', 'D', 'E'] });
  const members = schema.paginate(_ => _.members({ first: 2 }, _ => _.nodes(Member)), 'members');
  const list = watch(members);
  await settle();
  await store.mutate<any>(join('F'), {
    update: (draft, result) => draft.append(members, 'members', result.join),
  });
  await store.loadMore(members);
  expect(names(list.now.nodes)).toBe('A B C D F');
  await store.loadMore(members);
  expect(names(list.now.nodes)).toBe('A B C D E F');

  store.update(draft => draft.invalidate('User.name'));
  while (list.now.loading) await settle();
  expect(names(list.now.nodes)).toBe('A B C D E F');
});
