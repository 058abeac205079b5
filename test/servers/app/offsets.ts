// A user's program for PostGraphile, whose connections take an offset as well as a cursor.
import { type Connection, Executor } from 'snugql';
import { createSchema } from './api';

const schema = createSchema();

export async function page(url: string) {
  const isbns = async <Data>(books: Connection<{ isbn: string }, Data>) => {
    const found: string[] = [];
    for await (const book of new Executor({ url }).execute(books)) found.push(book.isbn);
    return found;
  };
  const books = (cursor?: string | null) =>
    schema.paginate(
      _ => _.allBooks({ first: 2, offset: 1 }, _ => _.edges(_ => _.node(_ => _.isbn))),
      'allBooks',
      { cursor },
    );
  const counted = schema.paginate(
    _ => _.allBooks({ first: 5, offset: 1 }, _ => _.nodes(_ => _.isbn)),
    'allBooks',
    { by: { offset: 'offset' } },
  );
  const walk = new Executor({ url }).execute(books());
  for await (const book of walk) if (book.isbn === 'b04') break;
  return {
    byCursor: await isbns(books()),
    byOffset: await isbns(counted),
    resumed: await isbns(books(walk.cursor)),
  };
}
