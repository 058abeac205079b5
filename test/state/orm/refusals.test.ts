// The ways in which servers say no, each in the shape of a real API.
import { GraphQLError } from 'graphql';
import { defineRepository, EntityManager, Field, ObjectType } from 'snugql';
import { statusesOf } from '../support/board';
import { ManualServer } from '../support/manual-server';

const SDL = `
  type Item { id: ID!, name: String!, rebuilds: Boolean!, notes: String }
  type Problem { message: String! }
  interface ErrorResult { errorCode: String!, message: String! }
  type NameTaken implements ErrorResult { errorCode: String!, message: String! }
  type SaveSuccess { data: Item! }
  union Saved = Item | NameTaken
  union Wrapped = SaveSuccess | NameTaken
  type Payload { item: Item, errors: [Problem!], userErrors: [String!], success: Boolean, ok: Boolean }
  type Failure { mutationError: Problem, secret: String }
  union Either = SaveSuccess | Failure
  type Nested { itemOrError: Either }
  type Bare { item: Item, clientMutationId: String }
  type Rows { affected_rows: Int!, returning: [Item!]! }
  enum Deletion { DELETED, NOT_DELETED }
  type DeletionResponse { result: Deletion!, message: String }
  input Defaulted { id: ID!, name: String, rebuilds: Boolean = true, dryRun: Boolean = false }
  type Query { item(id: ID!): Item }
  type Mutation {
    plain: Item, union: Saved!, wrapped: Wrapped!, payload: Payload, bare: Bare, rows: Rows
    nested: Nested, flag: Boolean, deletion: DeletionResponse!, verdict: Deletion!, deletedId: ID
    defaulted(input: Defaulted!): Item
  }`;

const OLD = { __typename: 'Item', id: '1', name: 'Old', rebuilds: false };
const NEW = { ...OLD, name: 'New' };
const TAKEN = { __typename: 'NameTaken', errorCode: 'TAKEN', message: 'It is taken' };

type Select = (_: any, Item: any, item?: any, changes?: any) => unknown;

async function start(select: Select, replies: object, refusal?: object) {
  @ObjectType('Item')
  class Item {
    @Field() id: string;
    @Field() name: string;
    @Field() rebuilds: boolean;
  }
  const { schema, executor, sent } = new ManualServer(SDL, { item: OLD, ...replies });
  // These mutations take no input, so the operation's name carries the edit.
  const write = (item, changes) =>
    schema.mutation(_ => select(_, Item, item, changes) as any, { name: changes?.name });
  const em = new EntityManager(schema, executor);
  const parts: object = { update: write, remove: write, create: write, refusal };
  const items: any = em.repository(defineRepository(Item, parts));
  const item = await items.find('1');
  const mutations = () => sent.filter(text => text.startsWith('mutation'));
  return { em, items, item, mutations };
}

/** `'saved'`, or the reasons. */
const endOf = (write: Promise<unknown>) =>
  write.then(
    () => 'saved',
    error => error.reasons ?? Promise.reject(error),
  );

const union: Select = (_, Item) => _.union(_ => _.$on(Item).$on('ErrorResult', _ => _.message));
const wrapped: Select = (_, Item) => _.wrapped(_ => _.$on('SaveSuccess', _ => _.data(Item)));
const payload: Select = (_, Item) =>
  _.payload(_ => _.item(Item).errors(_ => _.message).userErrors.success.ok);
const nested: Select = (_, Item) =>
  _.nested(_ =>
    _.itemOrError(_ =>
      _.$on('SaveSuccess', _ => _.data(Item)).$on('Failure', _ =>
        _.secret.mutationError(_ => _.message),
      ),
    ),
  );
const either = (itemOrError: object) => ({ nested: { itemOrError } });
const FAILURE = { __typename: 'Failure', secret: 'hush' };
const rows: Select = (_, Item) => _.rows(_ => _.affected_rows.returning(Item));

test.each<[string, Select, object, unknown]>([
  ['the entity', (_, Item) => _.plain(Item), { plain: NEW }, 'saved'],
  ['null', (_, Item) => _.plain(Item), {}, ['plain is null']],
  ['a union’s entity', union, { union: NEW }, 'saved'],
  ['a union’s error', union, { union: TAKEN }, ['It is taken']],
  ['a union’s unselected member', wrapped, { wrapped: TAKEN }, ['NameTaken']],
  ['a union’s wrapper', wrapped, { wrapped: { __typename: 'SaveSuccess', data: NEW } }, 'saved'],
  ['an inner union’s wrapper', nested, either({ __typename: 'SaveSuccess', data: NEW }), 'saved'],
  [
    'an inner union’s error',
    nested,
    either({ ...FAILURE, mutationError: { message: 'No' } }),
    ['No'],
  ],
  ['an inner union’s bare failure', nested, either(FAILURE), ['Failure']],
  ['empty errors', payload, { payload: { item: NEW, errors: [], userErrors: [] } }, 'saved'],
  ['errors', payload, { payload: { item: OLD, errors: [{ message: 'No' }] } }, ['No']],
  ['userErrors as texts', payload, { payload: { item: OLD, userErrors: ['A', 'B'] } }, ['A', 'B']],
  ['success: false', payload, { payload: { item: OLD, success: false } }, ['success is false']],
  ['ok: false', payload, { payload: { item: OLD, ok: false } }, ['ok is false']],
  ['no object', payload, { payload: { success: true } }, ['The reply does not hold the object']],
  ['a row', rows, { rows: { affected_rows: 1, returning: [NEW] } }, 'saved'],
  ['no row', rows, { rows: { affected_rows: 0, returning: [] } }, [expect.stringMatching('hold')]],
  ['an error', (_, Item) => _.plain(Item), { plain: () => new GraphQLError('No') }, ['No']],
])('a create or an update that gives %s', async (_, select, replies, expected) => {
  const { items, item } = await start(select, replies);
  expect(await endOf(items.update(item, { name: 'New' }))).toEqual(expected);
  expect(item.name).toBe(expected === 'saved' ? 'New' : 'Old');
  expect(await endOf(items.create())).toEqual(expected);
});

test('an update that gives another object is not saved', async () => {
  const { items, item } = await start((_, Item) => _.plain(Item), { plain: { ...NEW, id: '2' } });
  expect(await endOf(items.update(item, { name: 'New' }))).toHaveLength(1);
});

test('an update that gives the old values, and does not select the errors, is not saved', async () => {
  const { em, item } = await start((_, Item) => _.payload(_ => _.item(Item)), {
    payload: { item: OLD, errors: [{ message: 'No' }] },
  });
  item.name = 'New';
  await expect(em.flush()).rejects.toThrow('Select "errors" to learn why');
  expect(item.name).toBe('New');
});

test('an error beneath the mutation leaves its outcome unknown, since it has run', async () => {
  const broken = { ...NEW, rebuilds: () => new GraphQLError('Down') };
  const { em, item } = await start((_, Item) => _.plain(Item), { plain: broken });
  item.name = 'New';
  expect(await statusesOf(em.flush())).toEqual(['unknown']);
});

test.each<[string, Select, object, unknown]>([
  ['true', _ => _.flag, { flag: true }, 'saved'],
  ['false', _ => _.flag, { flag: false }, ['flag is false']],
  ['an id', _ => _.deletedId, { deletedId: '1' }, 'saved'],
  ['no id', _ => _.deletedId, {}, ['deletedId is null']],
  ['the entity', (_, Item) => _.plain(Item), { plain: OLD }, 'saved'],
  ['a union’s error', union, { union: TAKEN }, ['It is taken']],
  ['an inner union’s bare failure', nested, either(FAILURE), ['Failure']],
  ['only empty errors', payload, { payload: { errors: [] } }, 'saved'],
  ['nothing', (_, Item) => _.bare(_ => _.item(Item)), { bare: {} }, ['item is null']],
  ['one row', _ => _.rows(_ => _.affected_rows), { rows: { affected_rows: 1 } }, 'saved'],
  [
    'no row',
    _ => _.rows(_ => _.affected_rows),
    { rows: { affected_rows: 0 } },
    ['affected_rows is 0'],
  ],
])('a removal that gives %s', async (_, select, replies, expected) => {
  const { items, item } = await start(select, replies);
  expect(await endOf(items.remove(item))).toEqual(expected);
});

describe('a removal whose refusal cannot be read', () => {
  const deletion: Select = _ => _.deletion(_ => _.result.message);

  test.each<[Select, string]>([
    [deletion, 'DeletionResponse.result'],
    [_ => _.deletion(_ => _.message), 'DeletionResponse.result'],
    [_ => _.verdict, 'Deletion'],
    [(_, Item) => _.payload(_ => _.item(Item)), 'Select "errors"'],
  ])('is not sent (%#)', async (select, clue) => {
    const { items, item, mutations } = await start(select, {});
    await expect(items.remove(item)).rejects.toThrow(clue);
    expect(mutations()).toEqual([]);
  });

  test.each([
    ['DELETED', 'saved'],
    ['NOT_DELETED', ['In use']],
  ])('is judged by refusal: %s', async (result, expected) => {
    const remove = ({ deletion }) => deletion.result !== 'DELETED' && deletion.message;
    const replies = { deletion: { result, message: 'In use' } };
    const { items, item } = await start(deletion, replies, { remove });
    expect(await endOf(items.remove(item))).toEqual(expected);
  });
});

describe('an input with a default', () => {
  test('must not be left out if it would overwrite a field', async () => {
    const { em, item, mutations } = await start(
      (_, Item, { id }, changes) => _.defaulted({ input: { id, ...changes } }, Item),
      { defaulted: NEW },
    );
    item.name = 'New';
    await expect(em.flush()).rejects.toThrow('would overwrite Item.rebuilds');
    expect(mutations()).toEqual([]);
  });

  test('may be sent with the entity’s value', async () => {
    const { em, item } = await start(
      (_, Item, { id, rebuilds }, changes) =>
        _.defaulted({ input: { id, rebuilds, ...changes } }, Item),
      { defaulted: NEW },
    );
    item.name = 'New';
    expect(await statusesOf(em.flush())).toEqual(['saved']);
  });
});
