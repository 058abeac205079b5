import { DateTimeScalar, Executor, Field, ObjectType, Schema } from 'snugql';
import { type ClientName, clientNamed } from './clients';

@ObjectType('Book', { finder: 'book' })
export class Book {
  @Field() id!: string;
  @Field() title!: string;
  @Field() published!: Date;

  get label() {
    return `${this.title} (${this.published.getUTCFullYear()})`;
  }
}

export async function connect(clientName: ClientName = 'fetch') {
  const options = { url: '/graphql', client: clientNamed(clientName) };
  const schema = await Schema.fromUrl(options.url, {
    client: options.client,
    types: [DateTimeScalar, Book],
  });
  return { schema, executor: new Executor(options) };
}
