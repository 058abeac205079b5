// A user's program. It is compiled against the module generated from each server in turn.
import { EntityManager, ErrorResponse, Executor, Field, ObjectType, Schema } from 'snugql';
import { batching, fetchClient, persistedQueries, queriesByGet } from 'snugql';
import { createSchema } from './api';

@ObjectType('Book', { key: 'isbn', finder: 'bookByIsbn' })
class Book {
  @Field() isbn!: string;
  @Field() title!: string;
}

@ObjectType('Book')
class BookNode {
  @Field() id!: string;
  @Field() title!: string;
}

const schema = createSchema();
const titleOf = (isbn: string) => schema.query(_ => _.bookByIsbn({ isbn }, _ => _.title));

function counted(url: string) {
  const count = { requests: 0 };
  const executor = new Executor({ url, hooks: { request: () => void count.requests++ } });
  return { executor, count };
}

export function mistakes() {
  // @ts-expect-error There is no such field.
  schema.query(_ => _.bookByIsbn({ isbn: 'b01' }, _ => _.titel));
  // @ts-expect-error An ISBN is text.
  schema.query(_ => _.bookByIsbn({ isbn: 1 }, _ => _.title));
}

export async function introspect(url: string) {
  const live = await Schema.fromUrl(url);
  return new Executor({ url }).execute(live.query(_ => _.bookByIsbn({ isbn: 'b01' }, Book)));
}

export async function query(url: string) {
  return new Executor({ url }).execute(
    schema.query(_ =>
      _.bookByIsbn({ isbn: 'b01' }, _ => _.title.author(_ => _.name))
        .$as('missing')
        .bookByIsbn({ isbn: 'none' }, _ => _.title),
    ),
  );
}

export async function scalars(url: string) {
  const { bookByIsbn: book } = await new Executor({ url }).execute(
    schema.query(_ => _.bookByIsbn({ isbn: 'b01' }, _ => _.publishedAt.copies)),
  );
  return [book!.publishedAt.toISOString(), String(book!.copies + 2n)];
}

export async function retitle(url: string, title: string) {
  const mutation = schema.mutation(_ =>
    _.retitle({ input: { isbn: 'b23', title } }, _ => _.book(Book)),
  );
  try {
    return (await new Executor({ url }).execute(mutation)).retitle?.book?.title;
  } catch (error) {
    if (error instanceof ErrorResponse) return error.errors;
    throw error;
  }
}

export async function page(url: string) {
  const executor = new Executor({ url });
  const found = { forward: [] as string[], backward: [] as string[], resumed: [] as string[] };
  const forward = schema.paginate(_ => _.allBooks({ first: 5 }, _ => _.nodes(Book)), 'allBooks');
  for await (const book of executor.execute(forward)) found.forward.push(book.isbn);
  const backward = schema.paginate(_ => _.allBooks({ last: 5 }, _ => _.nodes(Book)), 'allBooks');
  for await (const book of executor.execute(backward)) found.backward.push(book.isbn);

  const from = (cursor?: string | null) =>
    schema.paginate(_ => _.allBooks({ first: 5 }, _ => _.edges(_ => _.node(Book))), 'allBooks', {
      cursor,
    });
  const walk = executor.execute(from());
  for await (const book of walk) if (found.resumed.push(book.isbn) === 7) break;
  for await (const book of executor.execute(from(walk.cursor))) found.resumed.push(book.isbn);
  return found;
}

export async function findByKey(url: string) {
  const { executor, count } = counted(url);
  const em = new EntityManager(schema, executor);
  const books = await em.findMany(Book, ['b02', 'none', 'b01']);
  const isSame = (await em.find(Book, 'b01')) === books[2];
  await em.populate(books[0], _ => _.author(_ => _.name));
  return { books, isSame, ...count };
}

export async function findByNode(url: string) {
  const { executor, count } = counted(url);
  const { allBooks } = await executor.execute(
    schema.query(_ => _.allBooks({ first: 3 }, _ => _.nodes(_ => _.id))),
  );
  const ids = allBooks!.nodes!.map(book => book!.id).reverse();
  const books = await new EntityManager(schema, executor).findMany(BookNode, ids);
  return { titles: books.map(book => book?.title), ...count };
}

export async function wrapped(url: string, wrapper: 'batching' | 'persisted' | 'get') {
  const wrap = { batching, persisted: persistedQueries, get: queriesByGet }[wrapper];
  const executor = new Executor({ url, client: wrap(fetchClient()) });
  const read = async (isbn: string) => (await executor.execute(titleOf(isbn))).bookByIsbn?.title;
  return [...(await Promise.all([read('b01'), read('b02')])), await read('b03')];
}
