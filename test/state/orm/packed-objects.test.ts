// Objects with no key and no links get their records late. Nothing that a user sees may show that.
import { EntityManager, Field, LoadError, ObjectType } from 'snugql';
import { ManualServer, settle } from '../support/manual-server';

const SDL = `
  type Query { issue(id: ID!): Issue }
  type Mutation { touch(id: ID!): Boolean, none: Issue }
  type Issue { id: ID!, author: Author, labels: [Label]! }
  type Author { login: String!, karma: Int, isBot: Boolean }
  type Label { name: String! }
`;

@ObjectType('Author')
class Author {
  @Field() login!: string;
  @Field() karma!: number | null;
  @Field() isBot!: boolean | null;
}

@ObjectType('Label')
class Label {
  @Field() name!: string;
}

@ObjectType('Issue', { finder: 'issue' })
class Issue {
  @Field() id!: string;
  @Field(() => Author) author!: Author | null;
  @Field(() => Label) labels!: (Label | null)[];
}

function setUp() {
  const row: any = {
    id: '1',
    author: { login: 'ann', karma: 3, isBot: null },
    labels: [{ name: 'bug' }, { name: 'docs' }],
  };
  const server = new ManualServer(SDL, { issue: () => row, touch: () => true });
  const em = new EntityManager(server.schema, server.executor);
  const load = async (selection: any = Issue): Promise<Issue> => {
    const query = server.schema.query(_ => _.issue({ id: '1' }, selection));
    return (await em.execute<any>(query)).issue;
  };
  return { row, server, em, load };
}

test('they are instances of their classes, and answer a find', async () => {
  const { row, server, em, load } = setUp();
  const issue = await load();

  expect(issue).toEqual(row);
  expect(issue.author).toBeInstanceOf(Author);
  expect(await em.find(Issue, '1')).toBe(issue);
  expect(server.sent).toHaveLength(1);
});

test('a second reply gives the same instances, whatever was done to them and to their list', async () => {
  const { row, load } = setUp();
  const issue = await load();
  const [author, ...labels] = [issue.author, ...issue.labels];
  issue.labels.reverse();
  issue.author!.login = 'edited';
  issue.author = null;
  await load();

  expect(issue).toEqual(row);
  expect(issue.author).toBe(author);
  labels.forEach((label, i) => expect(issue.labels[i]).toBe(label));
});

test('one whose values have changed is not turned into another object', async () => {
  const { row, load } = setUp();
  const issue = await load();
  const { author } = issue;
  row.author.login = 'bob';
  await load();

  expect([author!.login, issue.author!.login]).toEqual(['ann', 'bob']);
});

test('two selections of one field in a reply are joined', async () => {
  const { server, em, load } = setUp();
  await load(_ =>
    _.id
      .author(_ => _.login)
      .$as('again')
      .author(_ => _.karma.isBot)
      .labels(_ => _.name),
  );

  expect((await em.find(Issue, '1'))!.author).toEqual({ login: 'ann', karma: 3, isBot: null });
  expect(server.sent).toHaveLength(1);
});

test('a list may have a null', async () => {
  const { row, load } = setUp();
  row.labels.push(null);

  expect((await load()).labels).toEqual(row.labels);
});

test('a link that is null casts no doubt on the objects of its type', async () => {
  const { server, em, load } = setUp();
  await load();
  const touch = server.schema.mutation(_ => _.none(_ => _.author(_ => _.login)));
  await em.execute(touch);
  await em.find(Issue, '1');

  expect(server.sent).toHaveLength(2);
});

test('a value of the wrong type fails the reply', async () => {
  const { row, server, load } = setUp();
  server.isManual = true;
  const loading = load().catch(error => error);
  await settle();
  server.pending[0].reply = { data: { issue: { ...row, author: { ...row.author, karma: '3' } } } };
  await server.drain();

  expect(await loading).toBeInstanceOf(LoadError);
});

describe('a reply whose fields are not just those selected', () => {
  async function loadWith(author: object) {
    const { row, server, load } = setUp();
    server.isManual = true;
    const loading = load().catch(error => error);
    await settle();
    server.pending[0].reply = { data: { issue: { labels: row.labels, author, id: '1' } } };
    await server.drain();
    return loading;
  }

  test.each([
    ['in another order', { isBot: true, karma: 3, login: 'ann' }],
    ['with one more', { login: 'ann', karma: 3, isBot: true, email: 'ann@example.com' }],
  ])('%s loads the selected ones', async (_, author) => {
    const issue = await loadWith(author);

    expect(JSON.stringify(issue.author)).toBe('{"login":"ann","karma":3,"isBot":true}');
    expect(issue.labels).toEqual([{ name: 'bug' }, { name: 'docs' }]);
  });

  test('with one missing fails', async () => {
    expect(await loadWith({ login: 'ann', karma: 3 })).toBeInstanceOf(LoadError);
  });
});

test('those of a reply from before a mutation are asked for again', async () => {
  const { row, server, em, load } = setUp();
  server.isManual = true;
  const loading = load();
  await settle();
  server.pending[0].run();
  const touching = em.execute(server.schema.mutation(_ => _.touch({ id: '1' })));
  await settle();
  row.author.karma = 4;
  await server.pending[1].answer();
  await server.drain();
  await Promise.all([loading, touching]);
  server.isManual = false;

  expect((await em.find(Issue, '1'))!.author!.karma).toBe(4);
});
