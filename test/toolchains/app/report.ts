import * as graphql from 'graphql';
import { Schema, execute, graphqlSupport } from 'snugql';
import { type Addresses, job } from './job';

function written(url: string) {
  const sdl = 'type Book { title: String! } type Query { book: Book }';
  const schema = Schema.fromSDL(sdl, { url, graphql: graphqlSupport(graphql) });
  return execute(schema.operation('{ book { title } }'));
}

/** The outcome of the job and of a written document, or else the failure, as JSON. */
export async function report(addresses: Addresses): Promise<string> {
  try {
    return JSON.stringify({ ...(await job(addresses)), written: await written(addresses.books) });
  } catch (error) {
    return JSON.stringify(`${error}\n${(error as Error).stack}`);
  }
}
