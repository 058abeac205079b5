import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { Transform } from 'class-transformer';
import {
  buildClientSchema,
  getNamedType,
  GraphQLError,
  isLeafType,
  parse,
  validate,
} from 'graphql';
import { EntityManager, Executor, Field, InterfaceType, ObjectType, Schema } from 'snugql';
import { useGraphQLServer } from '../../support/graphql-server';
import { failureOf } from '../../support/http-server';
import { GITHUB_JSON, introspectionAt } from '../../support/real-schemas';

const SDL = `
  scalar JSON
  enum IssueState { OPEN CLOSED }
  enum PullState { OPEN MERGED }
  interface Owned { owner: User, note(short: Boolean): String }
  type User { login: String!, age: Int }
  type Bot { login: Int! }
  type Issue {
    id: ID!, state: IssueState!, title: String!, tags: [String!]!, author: User, meta: JSON
    broken: Int, events(first: Int, after: String): Events
  }
  type Pull implements Owned {
    id: ID!, state: PullState!, title: String, tags: String, author: Bot, meta: JSON
    broken: String!, owner: User!, note(short: Boolean): String
    events(first: Int, after: String): Events!
  }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Events { nodes: [User!]!, pageInfo: PageInfo! }
  union Item = Issue | Pull
  type Board { id: ID!, items: [Item]! }
  type Query { search: [Item]!, pull: Item, board(id: ID!): Board }
  type Subscription { changed: Item }`;

const broken = () => {
  throw new GraphQLError('No');
};
const issue = { __typename: 'Issue', state: 'CLOSED', title: 'I', tags: ['a'], broken: 1 };
const pull = { __typename: 'Pull', state: 'MERGED', title: null, tags: 'b', meta: { state_1: 1 } };
const ITEMS = [
  { ...issue, author: { login: 'ann' } },
  { ...pull, author: { login: 7 }, owner: { login: 'bo', age: 3 } },
];
const server = useGraphQLServer(
  SDL,
  {
    Query: { search: () => ITEMS, pull: () => pull, board: (_, { id }) => ({ id, items: ITEMS }) },
    Pull: {
      broken,
      events: (_, { after }) => ({
        nodes: [{ login: after ?? 'first' }],
        pageInfo: { hasNextPage: !after, endCursor: 'second' },
      }),
    },
    Subscription: {
      changed: {
        async *subscribe() {
          yield { changed: pull };
        },
      },
    },
  },
  [useDeferStream()],
);
const schema = Schema.fromSDL(`${SDL} directive @defer(label: String) on INLINE_FRAGMENT`);
const executor = () => new Executor({ url: server.url });
const search = async selection => (await executor().execute(query(selection))).search;
const query = (selection, options?) => schema.query(_ => _.search(selection), options);

/** A class for `type`, with a field for each name or `[property, options]`. */
function classOf(type: string, ...fields: (string | [string, any])[]): any {
  const cls = class {};
  for (const field of fields) {
    const [property, options] = typeof field === 'string' ? [field] : field;
    Field(options)(cls.prototype, property);
  }
  (type === 'Owned' ? InterfaceType(type) : ObjectType(type))(cls);
  return cls;
}

const Issue = classOf('Issue', 'state');
const Pull = classOf('Pull', 'state');
const Login = classOf('User', 'login');
const STATES = [
  { __typename: 'Issue', state: 'CLOSED' },
  { __typename: 'Pull', state: 'MERGED' },
];

test.each<[string, any]>([
  ['a list', [Issue, Pull]],
  ['$on', _ => _.$on(Pull).$on(Issue)],
  ['a class twice', [Issue, Pull, Issue, Pull]],
  ['a fragment', schema.fragment('Item', [Issue, Pull])],
  ['a class beside a build', _ => _.$on(Issue).$on('Pull', _ => _.state)],
])('classes whose field has two types load it under its own name: %s', async (_, selection) => {
  expect(await search(selection)).toEqual(STATES);
});

test('only the field that clashes gets an alias', () => {
  expect(query([classOf('Issue', 'id', 'state'), classOf('Pull', 'id', 'state')]).document).toBe(
    'query { search { __typename ... on Issue { id state } ... on Pull { id state_1: state } } }',
  );
});

test('nullability, lists, nested classes and renamed properties may differ too', async () => {
  const found = await search([
    classOf('Issue', 'title', 'tags', ['author', () => Login], ['x', { name: 'state' }]),
    classOf(
      'Pull',
      'title',
      'tags',
      ['author', () => classOf('Bot', 'login')],
      ['x', { name: 'tags' }],
    ),
  ]);
  expect(found).toEqual([
    { __typename: 'Issue', title: 'I', tags: ['a'], author: { login: 'ann' }, x: 'CLOSED' },
    { __typename: 'Pull', title: null, tags: 'b', author: { login: 7 }, x: 'b' },
  ]);
});

test("an interface's class and an object's each bring their part of a narrowed field", async () => {
  const Owned = classOf('Owned', ['owner', () => Login]);
  const Narrow = classOf('Pull', ['owner', () => classOf('User', 'age')]);
  for (const classes of [
    [Owned, Narrow],
    [Narrow, Owned],
  ]) {
    expect((await search(classes))[1].owner).toEqual({ login: 'bo', age: 3 });
  }
});

test('a property may mean another field in a type that lacks the interface', async () => {
  const [first, second] = await search([
    classOf('Owned', ['text', { name: 'note' }]),
    classOf('Issue', ['text', { name: 'title' }]),
  ]);
  expect([first.text, second.text]).toEqual(['I', null]);
});

test('an alias takes no selected key, and nothing in a JSON scalar is renamed', async () => {
  const taken = await search([Issue, classOf('Pull', 'state', ['state_1', { name: 'tags' }])]);
  expect(taken[1]).toEqual({ ...STATES[1], state_1: 'b' });
  expect((await search([Issue, classOf('Pull', 'state', 'meta')]))[1].meta).toEqual({ state_1: 1 });
});

test('a transform sees the keys of its class, also after the result was stored', async () => {
  @ObjectType('Pull')
  class Shown {
    @Field() state!: string;
    @Field() @Transform(({ obj }) => `${Object.keys(obj).sort()} ${obj.state}`) tags!: string;
  }
  const found = await search([Issue, Shown]);
  const revived = schema.deserialize(schema.serialize(found), { classes: [Issue, Shown] });
  for (const [, item] of [found, revived]) {
    expect(item).toBeInstanceOf(Shown);
    expect(item).toEqual({ ...STATES[1], tags: '__typename,state,tags MERGED' });
  }
});

test('the paths of errors name the property', async () => {
  const classes = [classOf('Issue', 'broken'), classOf('Pull', 'broken')];
  expect((await failureOf(search(classes))).message).toBe('No (at search[1].broken)');
  expect(await executor().execute(query(classes, { errorPolicy: 'all' }))).toMatchObject({
    data: { search: [{ broken: 1 }, null] },
    errors: [{ path: ['search', 1, 'broken'] }],
  });
});

test('deferred parts, events and pages are loaded in the same way', async () => {
  expect(await search(_ => _.$defer([Issue, Pull]))).toEqual(STATES);

  const events: unknown[] = [];
  const changes = schema.subscription(_ => _.changed([Issue, Pull]));
  for await (const { changed } of executor().execute(changes)) events.push(changed);
  expect(events).toEqual([STATES[1]]);

  const Events = classOf('Events', ['nodes', () => Login]);
  const classes = ['Issue', 'Pull'].map(type => classOf(type, ['events', () => Events]));
  const logins: string[] = [];
  const pages = schema.paginate(_ => _.pull(classes), 'pull.events');
  for await (const user of executor().execute(pages)) logins.push((user as any).login);
  expect(logins).toEqual(['first', 'second']);
});

test('so are the batches of find and populate', async () => {
  @ObjectType('Board', { finder: 'board' })
  class Board {
    @Field(() => [Issue, Pull]) items!: object[];
  }
  const em = new EntityManager(schema, executor());
  const boards = await em.findMany(Board, ['1', '2']);
  await em.populate(boards, _ => _.$as('again').items([Issue, Pull]));
  const loaded = { items: STATES, again: STATES };
  expect(boards).toMatchObject([loaded, loaded]);
});

test.each<[string, any]>([
  ['the builder', _ => _.$on(Issue, _ => _.state).$on(Pull, _ => _.state)],
  ['two fields for one property', [Pull, classOf('Pull', ['state', { name: 'title' }])]],
  [
    'two sets of arguments for one property',
    [classOf('Owned', 'note'), classOf('Pull', ['note', { args: { short: true } }])],
  ],
])('a conflict is still an error with %s', (_, selection) => {
  expect(() => query(selection)).toThrow('is selected twice');
});

test("every plain field of GitHub's search results can be selected at once", () => {
  const introspection = introspectionAt(GITHUB_JSON);
  const github = buildClientSchema(introspection, { assumeValid: true });
  const classes = (github.getType('SearchResultItem') as any).getTypes().map(type => {
    const plain = Object.values<any>(type.getFields()).filter(
      ({ type, args }) => !args.length && isLeafType(getNamedType(type)),
    );
    return classOf(type.name, ...plain.map(field => field.name));
  });
  const { document } = Schema.fromIntrospection(introspection).query(_ =>
    _.search({ query: 'a', type: 'ISSUE' }, _ => _.nodes(classes)),
  );
  expect(document).toMatch(/state_\d+: state/);
  expect(validate(github, parse(document))).toEqual([]);
});
