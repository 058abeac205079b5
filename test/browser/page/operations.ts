import {
  Schema,
  batching,
  metadataOf,
  persistedQueries,
  queriesByGet,
  sharedQueries,
} from 'snugql';
import { type ClientName, clientNamed } from './clients';
import { Book, connect } from './connect';
import { failureOf } from './failure';

const bookQuery = (schema: Schema, id: string) => schema.query(_ => _.book({ id }, Book));

export async function query(client: ClientName) {
  const { schema, executor } = await connect(client);
  const result = await executor.execute(bookQuery(schema, '2'));
  return {
    isBook: result.book instanceof Book,
    label: result.book?.label,
    status: metadataOf(result).response.status,
  };
}

export async function mistakes(client: ClientName) {
  const { schema, executor } = await connect(client);
  const { book } = await executor.execute(schema.query(_ => _.book({ id: '1' }, _ => _.id)));
  const price = schema.query(_ => _.book({ id: '1' }, _ => _.price));
  return {
    refused: await failureOf(() => executor.execute(price)),
    notGraphQL: await failureOf(() => executor.execute(price, { url: '/rest/status/404' })),
    misspelt: await failureOf(() => schema.query(_ => _.book({ id: '1' }, _ => _.titel))),
    unselected: await failureOf(() => book.title),
  };
}

export async function upload(client: ClientName) {
  const { schema, executor } = await connect(client);
  const files = [
    new File([new Uint8Array([0, 255, 13, 10])], 'cover.png', { type: 'image/png' }),
    new Blob(['hi']),
  ];
  return executor.execute(schema.mutation(_ => _.upload({ files })));
}

const wrappers = { batching, persistedQueries, queriesByGet, sharedQueries };

/** Fetches books through wrappers, named from the inside out. Those in one round go at once. */
export async function wrapped(name: ClientName, layers: string[], rounds: string[][]) {
  const { schema, executor } = await connect(name);
  const client = layers.reduce((inner, layer) => wrappers[layer](inner), clientNamed(name));
  const titles: unknown[] = [];
  for (const ids of rounds) {
    const results = ids.map(id => executor.execute(bookQuery(schema, id), { client }));
    titles.push(...(await Promise.all(results)).map(({ book }) => book?.title));
  }
  return titles;
}

export async function stored() {
  const { schema, executor } = await connect();
  localStorage.book = schema.serialize(await executor.execute(bookQuery(schema, '1')));
  return localStorage.book;
}

export async function revived() {
  const { schema } = await connect();
  const { book } = schema.deserialize(localStorage.book) as { book: Book };
  return { isBook: book instanceof Book, label: book.label };
}

export async function unsupported() {
  const { schema } = await connect();
  return {
    fromSDL: await failureOf(() => Schema.fromSDL('type Query { a: Int }')),
    operation: await failureOf(() => schema.operation('{ book(id: 1) { id } }')),
    fromPath: await failureOf(() => Schema.fromPath('schema.json')),
  };
}
