import { defineRepository, Field, GraphQLQuery, ObjectType, rawQuery, Schema } from 'snugql';
import { checkOperations } from '../../../src/tools/cli/check-operations';
import { findOperations } from '../../../src/tools/cli/find-operations';

const SDL = `
  enum Order { NEW TOP }
  input Filter { order: Order, text: String }
  input Changes { id: ID!, title: String, rank: Int! }
  type Book { id: ID!, title: String, price: Int, isbn: ID }
  type Payload { ok: Boolean, book: Book }
  type Query { book(id: ID!): Book, books(filter: Filter, offset: Int): [Book!]!, total: Int }
  type Mutation { add(input: Changes!): Book, edit(input: Changes!): Payload, drop(id: ID!): Boolean }
  type Subscription { sold: Int }
`;
const schema = Schema.fromSDL(SDL);

@ObjectType()
class Book {
  @Field() id!: string;
  @Field() title!: string;
}

class Priced extends GraphQLQuery<unknown> {
  constructor(readonly id: string) {
    super();
  }
  get operation() {
    return schema.query(_ => _.book({ id: this.id.trim() }, _ => _.price));
  }
}

const MODULE = {
  top: schema.query(_ => _.books({ filter: { order: 'TOP' } }, _ => _.isbn)),
  all: { sold: schema.subscription(_ => _.sold), raw: rawQuery('{ total }') },
  byText: schema.prepare<{ text: string }>('query', (_, $) =>
    _.books({ filter: { text: $.text } }, _ => _.id),
  ),
  Priced,
  Books: defineRepository(Book, {
    list: (filter?: object) =>
      schema.paginate(_ => _.books({ filter }, Book), 'books', { by: { offset: 'offset' } }),
    create: (input: object) => schema.mutation(_ => _.add({ input }, Book)),
    update: ({ id }, changes) =>
      schema.mutation(_ => _.edit({ input: { id, ...changes } }, _ => _.ok.book(Book))),
    remove: book => schema.mutation(_ => _.drop({ id: book.id })),
  }),
};

function check(from = '', to = '') {
  const { definition } = Schema.fromSDL(SDL.replace(from, to)).registry;
  return checkOperations(definition, findOperations(MODULE).operations);
}

test('every kind of operation is found, with its classes, and fits its own schema', () => {
  const { operations, classes, broken, unchecked } = findOperations(MODULE);
  expect([broken, unchecked]).toEqual([[], []]);
  expect(operations.map(({ name }) => name).join(' ')).toBe(
    'top byText Priced Books.list Books.create Books.update Books.remove all.sold all.raw',
  );
  expect(new Set(classes)).toEqual(new Set([Book]));
  expect(check()).toEqual({ broken: [], deprecated: [] });
});

test('what is prepared is checked, also behind the parts of a repository', () => {
  const edit = schema.prepare('mutation', (_, $: any) => _.edit({ input: $.input }, _ => _.ok));
  const by = { offset: 'offset' };
  const list = schema.prepare(
    'paginate',
    (_, $: any) => _.books({ offset: $.at }, _ => _.isbn),
    'books',
    { by },
  );
  const { operations, broken, unchecked } = findOperations({
    list,
    sold: schema.prepare('subscription', _ => _.sold),
    Books: defineRepository(class extends Book {}, {
      list,
      update: (_, changes) => edit({ ...changes }),
    }),
  });
  const changed = SDL.replace(/isbn: ID|ok: Boolean|sold: Int/g, 'other: Int');
  expect([broken, unchecked]).toEqual([[], []]);
  expect(checkOperations(Schema.fromSDL(changed).registry.definition, operations).broken).toEqual([
    'list: Book has no field "isbn".',
    'sold: Subscription has no field "sold".',
    'Books.list: Book has no field "isbn".',
    'Books.update: Payload has no field "ok".',
  ]);
});

test.each([
  ['price: Int', 'price: String', ['Priced: Book.price was Int, and is String.']],
  ['isbn: ID', 'isbn: [ID]', ['top: Book.isbn was ID, and is [ID].']],
  ['isbn: ID', 'isbn: String', []],
  ['NEW TOP', 'NEW', ['top: Order has no value TOP.']],
  ['text: String', 'term: String', ['byText: Filter has no field "text".']],
  ['ok: Boolean', 'fine: Boolean', ['Books.update: Payload has no field "ok".']],
  [
    'drop(id: ID!)',
    'drop(id: Int!)',
    ['Books.remove: Mutation.drop(id:) is sent as ID!, and is Int!.'],
  ],
  ['drop(id: ID!)', 'drop(id: ID)', []],
  [
    'drop(id: ID!)',
    'drop(id: ID!, why: String!)',
    ['Books.remove: Mutation.drop needs the argument "why": String!.'],
  ],
  [
    'rank: Int!',
    'rank: Int!, shelf: ID!',
    ['create', 'update'].map(part => `Books.${part}: Changes needs the field "shelf": ID!.`),
  ],
  ['total: Int', 'sum: Int', ['all.raw: Cannot query field "total" on type "Query".']],
  ['type Subscription { sold: Int }', '', ['all.sold: The schema has no subscription type.']],
  // The check of the class reports it, once.
  ['title: String, price', 'price', []],
])('when %s becomes %j', (from, to, broken) => {
  expect(check(from, to).broken).toEqual(broken);
});

test("an update's input must still have each editable property", () => {
  const Books = defineRepository(class extends Book {}, {
    editable: ['title'],
    update: ({ id }, changes) => schema.mutation(_ => _.add({ input: { id, ...changes } }, Book)),
  });
  const { operations } = findOperations({ Books });
  const brokenBy = (sdl: string) =>
    checkOperations(Schema.fromSDL(sdl).registry.definition, operations).broken;

  expect(brokenBy(SDL)).toEqual([]);
  expect(brokenBy(SDL.replace('title: String, rank', 'name: String, rank'))).toEqual([
    'Books.update: Changes has no field "title".',
  ]);
});

test('deprecations are listed', () => {
  expect(check('price: Int', 'price: Int @deprecated(reason: "Free")').deprecated).toEqual([
    'Priced: Book.price is deprecated: Free',
  ]);
  expect(check('total: Int', 'total: Int @deprecated').deprecated).toEqual([
    expect.stringMatching(/^all.raw: .*Query.total is deprecated/),
  ]);
});

test("what does not fit the module's own schema is broken, and what needs arguments is unchecked", () => {
  const byId = jest.fn();
  const Books = defineRepository(Book, {
    list: (order: string) => schema.query(_ => _.books({ filter: { order: `${order}` } }, Book)),
    remove: ({ id }) => schema.mutation(_ => _.erase({ id })),
  });
  expect(findOperations({ Books, byId })).toMatchObject({
    broken: [expect.stringContaining('Books.remove: Mutation has no field "erase"')],
    unchecked: [
      expect.stringContaining('Books.list: it cannot be built without real arguments'),
      'What these functions build, as they are not called: byId.',
    ],
  });
  expect(byId).not.toHaveBeenCalled();
  expect(() => schema.mutation(_ => _.drop({}))).toThrow('needs the argument "id"');
});
