import { execute, fetchClient } from 'snugql';
// The installed command writes this module before the page is built.
import { Book, createSchema } from './shop';

class Classic extends Book {
  get label() {
    return `${this.title} (${this.published.getUTCFullYear()})`;
  }
}

export async function query() {
  const schema = createSchema({ url: '/graphql', types: [Classic] });
  const operation = schema.query(_ => _.book({ id: '4' }, _ => _.title.published));
  const { book } = await execute(operation, { client: fetchClient() });
  return { isClassic: book instanceof Classic, label: book?.label };
}
