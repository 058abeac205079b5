import { buildClientSchema } from 'graphql';
import * as graphql17 from 'graphql-17';
import fc from 'fast-check';
import {
  DateScalar,
  ErrorResponse,
  Executor,
  Field,
  NoValueForField,
  ObjectType,
  Schema,
  URLScalar,
  UsageError,
  defineScalar,
  graphqlSupport,
  rawQuery,
} from 'snugql';
import { type MockOptions, fixture, mockClient } from 'snugql/testing';
import { Transform } from 'class-transformer';
import { RandomOperations, toBuild } from '../../support/random-operations';
import { GITHUB_JSON, SHOPIFY_JSON, introspectionAt } from '../../support/real-schemas';

const SDL = `
  directive @defer(if: Boolean! = true, label: String) on INLINE_FRAGMENT
  scalar DateTime scalar Date scalar BigInt scalar Long scalar Decimal scalar JSON scalar URL
  scalar Cents scalar Stamp scalar AWSTimestamp scalar LocalDateTime
  enum State { OPEN CLOSED }
  interface Node { id: ID! }
  type User implements Node { id: ID!, login: String! }
  type Issue implements Node {
    id: ID!, title: String!, state: State!, author: User, labels: [String!]!, votes: Int!
    at: DateTime!, day: Date!, big: BigInt!, long: Long!, price: Decimal!, json: JSON!, url: URL!
    cents: Cents!, stamp: Stamp!, unix: AWSTimestamp!, local: LocalDateTime!, related: [Hit!]!
  }
  union Hit = Issue | User
  type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String }
  type Edge { cursor: String!, node: Issue! }
  type Issues { nodes: [Issue!]!, edges: [Edge!]!, pageInfo: PageInfo!, totalCount: Int! }
  type Batch { items: [Issue!]!, nextToken: String }
  input Change { id: ID!, title: String }
  type Query {
    node(id: ID!): Node, nodes(ids: [ID!]!): [Node]!, search: [Hit!]!, user(login: String!): User, issue: Issue!
    issues(first: Int, after: String, last: Int, before: String): Issues!
    list(limit: Int, offset: Int, page: Int): [Issue!]!
    batch(limit: Int, nextToken: String): Batch!
  }
  type Mutation { change(input: Change!): Issue! }
  type Subscription { opened: Issue! }`;

const Cents = defineScalar('Cents', {
  load: (s: string) => Math.round(+s * 100),
  dump: (c: number) => String(c / 100),
});
const Stamp = defineScalar('Stamp', {
  load: (s: string) => new Date(s),
  dump: (d: Date) => d.toISOString(),
});
const schema = Schema.fromSDL(SDL, {
  scalars: 'common',
  types: [Cents, Stamp, DateScalar, URLScalar],
});

@ObjectType('User')
class User {
  @Field() id!: string;
  @Field() login!: string;
}

@ObjectType('Issue')
class Issue {
  @Field() id!: string;
  @Field({ name: 'title' }) heading!: string;
  @Field() at!: Date;
  @Field() labels!: string[];
  @Field(() => User) author!: User | null;
  @Field({ name: 'votes' }) @Transform(({ value }) => `${value} votes`) score!: string;
  get line() {
    return `${this.heading} by ${this.author?.login}`;
  }
}

const on = (options?: MockOptions, api = schema) =>
  new Executor({ url: 'https://api.test', client: mockClient(api, options) });
const first = schema.query(_ => _.issue(Issue));

describe('mockClient', () => {
  it('gives the same data for the same seed, whatever was asked before', async () => {
    const used = on({ seed: 1 });
    await used.execute(schema.query(_ => _.search(User)));
    expect(await used.execute(first)).toEqual(on({ seed: 1 }).executeSync(first));
    expect(on({ seed: 2 }).executeSync(first).issue.heading).not.toBe(
      used.executeSync(first).issue.heading,
    );
  });

  it('writes each scalar in a form that its class loads', () => {
    const query = schema.query(_ =>
      _.issue(_ => _.state.at.day.big.long.price.json.url.cents.stamp.unix.local),
    );
    const { issue } = on().executeSync(query);
    for (const date of [issue.at, issue.day, issue.stamp, issue.unix, issue.local]) {
      expect(date.toISOString()).toMatch(/^202[0-4]/);
    }
    expect([typeof issue.big, typeof issue.long]).toEqual(['bigint', 'bigint']);
    expect(issue.price).toMatch(/^\d+\.\d+$/);
    expect(issue.url.host).toBe('example.com');
    expect(Number.isInteger(issue.cents)).toBe(true);
    expect(['OPEN', 'CLOSED']).toContain(issue.state);
  });

  it('asks for an override of a scalar that nothing loads as', () => {
    const load = (text: string) => /^¢(\d+)$/.exec(text)![1];
    const strict = Schema.fromSDL(SDL, { types: [defineScalar('Cents', { load })] });
    const query = strict.query(_ => _.issue(_ => _.cents));
    expect(() => on({}, strict).executeSync(query)).toThrow(/loads as Cents \(at Issue.cents\)/);
    expect(on({ overrides: { Cents: '¢5' } }, strict).executeSync(query).issue.cents).toBe('5');
  });

  it('gives each selected member of a union in turn', () => {
    const { search } = on().executeSync(schema.query(_ => _.search([Issue, User])));
    expect(search.map(hit => hit.constructor)).toEqual([Issue, User, Issue]);
  });

  it('echoes arguments, and finds an object again by its id', () => {
    const run = build => on().executeSync<any>(schema.query(build));
    expect(run(_ => _.node({ id: 'x' }, User)).node).toMatchObject({
      id: 'x',
      login: expect.any(String),
    });
    expect(run(_ => _.user({ login: 'octocat' }, User)).user.login).toBe('octocat');
    const { issue } = on().executeSync(first);
    expect(run(_ => _.node({ id: issue.id }, [User, Issue])).node).toMatchObject({ ...issue });
    expect(
      run(_ => _.nodes({ ids: [issue.author!.id, issue.id] }, [User, Issue])).nodes,
    ).toMatchObject([{ ...issue.author }, { ...issue }]);
    const change = schema.mutation(_ => _.change({ input: { id: '7', title: 'New' } }, Issue));
    expect(on().executeSync(change).change).toMatchObject({ id: '7', heading: 'New' });
  });

  it('ends every kind of walk after the same rows, whatever the size of a page', () => {
    const ids = (build, path: string, by?) =>
      [...on({ listLength: 5 }).executeSync(schema.paginate(build, path, { by }))].map(
        (row: any) => row.id,
      );
    const all = ids(_ => _.issues(_ => _.nodes(Issue)), 'issues');
    expect(new Set(all).size).toBe(5);
    expect(ids(_ => _.issues({ first: 2 }, _ => _.edges(_ => _.node(Issue))), 'issues')).toEqual(
      all,
    );
    expect(ids(_ => _.issues({ last: 2 }, _ => _.nodes(Issue)), 'issues').reverse()).toEqual(all);
    const list = ids(_ => _.list({ limit: 2 }, Issue), 'list', { offset: 'offset' });
    expect(new Set(list).size).toBe(5);
    expect(ids(_ => _.list({ limit: 3 }, Issue), 'list', { page: 'page' })).toEqual(list);
    expect(
      new Set(
        ids(_ => _.batch({ limit: 2 }, _ => _.items(Issue)), 'batch.items', { token: 'nextToken' }),
      ).size,
    ).toBe(5);
  });

  it('pages through the nodes that an override gives', () => {
    const nodes = ['a', 'b', 'c', 'd'].map(title => ({ title }));
    const walk = schema.paginate(
      _ => _.issues({ first: 3 }, _ => _.totalCount.edges(_ => _.node(Issue))),
      'issues',
    );
    const pages = [
      ...on({ overrides: { Query: { issues: { nodes } } } }).executeSync(walk.pages()),
    ];
    expect(pages.map(page => page.nodes.map((node: any) => node.heading).join(''))).toEqual([
      'abc',
      'd',
    ]);
    expect(pages[0].data.issues.totalCount).toBe(4);
  });

  it('sends a few events and ends a subscription', async () => {
    const events: string[] = [];
    const executor = on({ overrides: { Issue: (_, index) => ({ title: `#${index}` }) } });
    for await (const { opened } of executor.execute(schema.subscription(_ => _.opened(Issue)))) {
      events.push(opened.heading);
    }
    expect(events).toEqual(['#0', '#1', '#2']);
  });

  it('lets the nearest override win', async () => {
    const at = new Date('2001-02-03T04:05:06Z');
    const overrides = {
      DateTime: at,
      Node: { id: 'any' },
      Issue: { title: 'By type', labels: ['bug'], author: null, long: 2n ** 60n + 1n },
      Query: { issue: async () => ({ title: 'By field' }) },
    };
    const query = schema.query(_ => _.issue(_ => _.$use(Issue).long));
    expect((await on({ overrides }).execute(query)).issue).toMatchObject({
      id: 'any',
      heading: 'By field',
      labels: ['bug'],
      author: null,
      at,
      long: 2n ** 60n + 1n,
    });
    expect(() => on({ overrides }).executeSync(query)).toThrow(/cannot wait for an async override/);
  });

  it('reports an Error in an override, and an invalid document, as a server would', async () => {
    const failing = on({ overrides: { Issue: { author: new Error('Forbidden') } } });
    await expect(failing.execute(first)).rejects.toMatchObject({
      errors: [{ message: 'Forbidden', path: ['issue', 'author'] }],
    });
    await expect(on().execute(rawQuery('{ nope }'))).rejects.toThrow(ErrorResponse);
  });

  it('refuses an override that does not fit the schema', () => {
    expect(() => on({ overrides: { Isue: {} } })).toThrow(/Did you mean "Issue"/);
    expect(() => on({ overrides: { Issue: { titel: '' } } })).toThrow(/Did you mean "title"/);
    for (const wrong of [{ labels: 'bug' }, { author: { logon: '' } }]) {
      expect(() => on({ overrides: { Issue: wrong } }).executeSync(first)).toThrow(UsageError);
    }
  });

  it.each([
    ['16', undefined],
    ['17', graphqlSupport(graphql17)],
  ])('answers @defer at once under graphql-js %s', async (_, graphql) => {
    const api = Schema.fromSDL(SDL, { graphql });
    const query = api.query(_ => _.user({ login: 'a' }, _ => _.id.$defer(_ => _.login)));
    expect((await on({}, api).execute(query)).user.login).toBe('a');
  });

  it.each([
    ['GitHub', GITHUB_JSON],
    ['Shopify', SHOPIFY_JSON],
  ])("answers random operations on %s's schema", (_, file) => {
    const introspection = introspectionAt(file);
    const oracle = buildClientSchema(introspection);
    const api = Schema.fromIntrospection(introspection, { scalars: 'common' });
    const executor = on({ listLength: 2 }, api);
    let answered = 0;
    const property = fc.property(fc.gen(), fc.constantFrom('query', 'mutation'), (draw, kind) => {
      const steps = new RandomOperations(oracle, draw, 0).steps(
        oracle.getRootType(kind as never)!,
        3,
      );
      let operation;
      try {
        operation = api[kind](toBuild(steps));
      } catch {
        // The maker of operations knows nothing of what a common scalar accepts.
        return;
      }
      executor.executeSync(operation);
      answered++;
    });
    fc.assert(property, {
      seed: 1,
      numRuns: +(process.env.PROPERTY_RUNS ?? 60),
      endOnFailure: true,
    });
    expect(answered).toBeGreaterThan(20);
  });
});

describe('fixture', () => {
  it('is an instance as a result would hold it, with the rest made up', () => {
    const at = new Date('2001-02-03T04:05:06Z');
    const issue = fixture(schema, Issue, { heading: 'Crash', at, author: { login: 'octocat' } });
    expect(issue).toBeInstanceOf(Issue);
    expect(issue.author).toBeInstanceOf(User);
    expect([issue.line, issue.at, issue.labels.length]).toEqual(['Crash by octocat', at, 3]);
    expect(issue.score).toMatch(/^\d+ votes$/);
    expect(() => (issue as any).state).toThrow(NoValueForField);
    expect(schema.deserialize(schema.serialize(issue))).toEqual(issue);
  });

  it('takes nulls, lists, other fixtures and transformed values as they are', () => {
    const author = fixture(schema, User);
    expect(fixture(schema, Issue, { author }).author).toBe(author);
    const values = { author: null, labels: [], score: 'none' };
    expect(fixture(schema, Issue, values)).toMatchObject(values);
  });

  it('has an id of its own unless its values and seed are the same', () => {
    const id = (login: string, seed?: number) => fixture(schema, User, { login }, { seed }).id;
    expect(new Set([id('a'), id('a'), id('b'), id('a', 1)]).size).toBe(3);
  });

  it('selects any other field that it is given, and tells the members of a union apart', () => {
    const issue: any = fixture(schema, Issue, {
      related: [{ __typename: 'User' }],
      state: 'OPEN',
    } as any);
    expect([issue.related[0].__typename, issue.state]).toEqual(['User', 'OPEN']);
  });

  it('names the place of a value that does not fit', () => {
    const make = (values: object) => () => fixture(schema, Issue, values);
    expect(make({ author: { logon: 'a' } })).toThrow(/Issue.author has no field "logon".*"login"/);
    expect(make({ heading: null })).toThrow(/heading/);
    expect(make({ heading: 5 })).toThrow(/heading/);
    expect(make({ at: 5 })).toThrow(/Issue.at/);
    expect(() => fixture(schema, class Plain {})).toThrow(UsageError);
  });
});
