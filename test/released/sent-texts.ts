// A program that any release can run. `sent-texts.json` is what it gave under each, and is never rewritten.
import type * as Library from 'snugql';

const SDL = `
  interface Node { id: ID! }
  type Author implements Node { id: ID!, name: String }
  type Book { id: ID!, title: String }
  type PageInfo { hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String }
  type Edge { cursor: String!, node: Book }
  type Books { nodes: [Book], edges: [Edge], pageInfo: PageInfo! }
  type Query {
    book(id: ID!): Book
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
    books(text: String, first: Int, after: String, last: Int, before: String): Books
  }
  type Mutation { edit(id: ID!, title: String): Book }
  type Subscription { sold(id: ID): Book }
`;

export async function sentTexts(library: typeof Library): Promise<Record<string, string>> {
  const { EntityManager, Executor, Field, HttpResponse, ObjectType, Schema } = library;
  const schema = Schema.fromSDL(SDL);
  class Book {}
  class Author {}
  Field()(Book.prototype, 'title');
  Field()(Author.prototype, 'name');
  ObjectType('Book', { key: 'id', finder: 'book' })(Book);
  ObjectType('Author')(Author);

  const sent: string[] = [];
  const send = async ({ content }) => {
    sent.push(JSON.parse(content).query);
    return new HttpResponse(200, '{"errors":[{"message":"Seen"}]}');
  };
  const executor = new Executor({ url: 'http://127.0.0.1', client: { send }, retry: false });
  const em = new EntityManager(schema, executor);
  const walk = (args: object, rows = _ => _.nodes(Book)) =>
    executor.execute(schema.paginate(_ => _.books(args, rows), 'books')).next();
  const edit = schema.prepare('mutation', (_, $: any) =>
    _.edit({ id: $.id, title: $.title }, Book),
  );
  const runs = {
    query: () => executor.execute(schema.query(_ => _.book({ id: '1' }, Book))),
    prepared: () => executor.execute(edit({ id: '1' })),
    subscription: () =>
      executor.execute(schema.subscription(_ => _.sold({ id: '1' }, Book))).next(),
    pages: () => walk({ text: 'a' }),
    sized: () => walk({ after: 'c', first: 5 }, _ => _.edges(_ => _.node(Book))),
    backward: () => walk({ before: 'c' }),
    find: () => em.find(Book, '1'),
    three: () => em.findMany(Book, ['1', '2', '3']),
    nodes: () => em.findMany(Author, ['a', 'b']),
    mixed: () => Promise.all([em.find(Author, 'a'), em.find(Book, '1')]),
  };
  const texts: Record<string, string> = {};
  for (const [name, run] of Object.entries(runs)) {
    await run().catch(() => {});
    texts[name] = sent.splice(0).join();
  }
  return texts;
}
