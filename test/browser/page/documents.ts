import * as graphql from 'graphql';
import { DateTimeScalar, Schema, execute, fetchClient, graphqlSupport } from 'snugql';
import { Book } from './connect';
import { failureOf } from './failure';

export async function written(sdl: string) {
  const types = [DateTimeScalar, Book];
  const schema = Schema.fromSDL(sdl, { graphql: graphqlSupport(graphql), types });
  const text = 'query ($id: ID!) { book(id: $id) { title published } }';
  const operation = schema.operation<{ book: Book }>(text, { id: '3' });
  const { book } = await execute(operation, { url: '/graphql', client: fetchClient() });
  return {
    label: book.label,
    misspelt: await failureOf(() => schema.operation('{ book(id: 1) { titel } }')),
  };
}
