// The files here were written by a release. They are never rewritten: a new format gets a new file.
// The generated module of each format is here too, and is opened in test/tools.
// store-1.json is opened in test/state/store, and the cursors in test/graphql/paging.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BigIntScalar, DateTimeScalar, Executor, Field, ObjectType, Schema } from 'snugql';
import { Store } from 'snugql/store';

@ObjectType('Issue')
class Ticket {
  @Field() id!: string;
  @Field({ name: 'title' }) heading!: string;
}

const read = (file: string) => readFileSync(join(__dirname, file), 'utf8');
const open = (file: string) =>
  Schema.fromPath(join(__dirname, file), { types: [DateTimeScalar, BigIntScalar] });

test.each(['schema.json', 'schema.graphql'])('the stored %s opens whole', async file => {
  const schema = await open(file);
  expect(schema.describe('Issue')).toMatch(
    /A reported problem\.\nImplements: Node.*Deprecated\. Use id\./s,
  );
  expect(schema.describe('Query')).toContain('find(by: By!, limit: Int = 10): [Node!]!');
  expect(() => schema.query(_ => _.find({ by: {} }, Ticket))).toThrow('exactly one field');
});

test('a stored result of version 1 opens whole', async () => {
  const schema = await open('schema.json');
  const text = read('result-1.json');
  const { pages, total } = schema.deserialize(text, { classes: [Ticket] });
  const [ticket, user] = pages[0].found;

  expect(total).toBe(2);
  expect(ticket).toBeInstanceOf(Ticket);
  expect(ticket).toEqual({
    __typename: 'Issue',
    id: '1',
    heading: 'Crash',
    state: 'OPEN',
    openedAt: new Date('2020-01-02T03:04:05Z'),
    views: 9007199254740993n,
    related: [ticket, null],
  });
  expect(user).toBeInstanceOf(schema.types.User);
});

test('so does one that holds undefined, and lacks a field that was skipped', async () => {
  const schema = await open('schema.json');
  const { pages, pageParams } = schema.deserialize(read('result-1-gaps.json'));
  const [issue] = pages[0].find;

  expect(pageParams).toStrictEqual([undefined]);
  expect([issue.id, issue.title]).toEqual(['1', undefined]);
  expect(() => issue.state).toThrow('state');
});

test('so does one that a minified bundle wrote, under another name for its class', async () => {
  const schema = await open('schema.json');
  const text = read('result-1-minified.json');
  const [ticket] = schema.deserialize(text, { classes: [Ticket] }).find;

  expect(text).not.toContain('Ticket');
  expect(ticket).toBeInstanceOf(Ticket);
  expect(ticket.heading).toBe('Crash');
});

test('a stored store of version 1 keeps keys of several fields, and what was deleted', () => {
  @ObjectType('Seat', { key: ['hall', 'id'] })
  class Seat {
    @Field() owner!: string;
  }
  const schema = Schema.fromSDL(
    'type Seat { hall: Int!, id: Int!, owner: String! } type Query { seats: [Seat!]! }',
    { types: [Seat] },
  );
  const store = new Store(schema, new Executor());
  const owners = () => store.read<any>(schema.query(_ => _.seats(Seat))).seats.map(s => s.owner);
  store.restore(read('store-1-keys.json'));

  expect(owners()).toEqual(['Ann', 'Bob']);
  store.update(draft => draft.edit(Seat, { hall: 2, id: 1 }, { owner: 'Di' }));
  expect(owners()).toEqual(['Ann', 'Di']);
});

test('a stored store of version 1 keeps a copy of an object for each scope', () => {
  const schema = Schema.fromSDL(
    'type Product { id: ID!, price: Int! } type Query { product(id: ID!, channel: String): Product }',
    { scopes: ['channel'] },
  );
  const store = new Store(schema, new Executor());
  const priceIn = (channel: string) =>
    store.read<any>(schema.query(_ => _.product({ id: 'hat', channel }, _ => _.price))).product
      .price;
  store.restore(read('store-1-scopes.json'));

  expect(['us', 'pl'].map(priceIn)).toEqual([10, 40]);
});
