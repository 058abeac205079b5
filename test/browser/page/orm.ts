import { EntityManager, type PaginateOptions, type Schema } from 'snugql';
import { Book, connect } from './connect';
import { failureOf } from './failure';

const shelf = (schema: Schema, options?: PaginateOptions) =>
  schema.paginate(_ => _.books({ first: 2 }, _ => _.edges(_ => _.node(Book))), 'books', options);

async function all<T>(items: AsyncIterable<T>) {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

export async function nodes() {
  const { schema, executor } = await connect();
  const books = schema.paginate(_ => _.books({ first: 2 }, _ => _.nodes(Book)), 'books');
  return (await all(executor.execute(books))).map(book => book instanceof Book && book.title);
}

export async function resumed() {
  const { schema, executor } = await connect();
  const walk = executor.execute(shelf(schema));
  const cursors = [walk.cursor];
  for await (const book of walk) if (book.title === 'Kim') break;
  const rest = executor.execute(shelf(schema, { cursor: walk.cursor }));
  cursors.push(walk.cursor, rest.cursor);
  const titles = (await all(rest)).map(book => book.title);
  return { cursors: [...cursors, rest.cursor], titles };
}

export async function pages() {
  const { schema, executor } = await connect();
  const found = await all(executor.execute(shelf(schema).pages()));
  return found.map(({ nodes, cursor }) => [nodes.length, cursor]);
}

export async function mistake() {
  const { schema, executor } = await connect();
  const wrong = schema.paginate(_ => _.books(_ => _.nodes(_ => _.titel)), 'books');
  return [
    await failureOf(() => all(executor.execute(wrong))),
    await failureOf(() => all(executor.execute(wrong.pages()))),
  ];
}

export async function found() {
  const { schema, executor } = await connect();
  const em = new EntityManager(schema, executor);
  const [emma, [kim, missing]] = await Promise.all([
    em.find(Book, '1'),
    em.findMany(Book, ['3', '9']),
  ]);
  await em.populate([emma!, kim!], _ => _.blurb);
  return { emma, kim: kim?.label, missing, isSame: (await em.find(Book, '3')) === kim };
}

export async function managedWalk() {
  const { schema, executor } = await connect();
  const em = new EntityManager(schema, executor);
  const emma = await em.find(Book, '1');
  const walk = em.execute(shelf(schema));
  const books = await all(walk);
  return { count: books.length, isSame: books[0] === emma, cursor: walk.cursor };
}
