// A user's program for what the main job leaves out: graphql-js, other clients and live data.
import { version } from 'graphql';
import { DateTimeScalar, Executor, Field, ObjectType, Schema, fetchClient } from 'snugql';
import { incremental, type HttpClient } from 'snugql';
import { syncClient } from 'snugql/node';

@ObjectType('Review')
class Review {
  @Field() text!: string;
  @Field() at!: Date;

  get label() {
    return `${this.text} in ${this.at.getUTCFullYear()}`;
  }
}

async function all<T>(items: AsyncIterable<T>) {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

export async function runtimeJob(sdl: string, url: string, socketUrl: string) {
  const schema = Schema.fromSDL(sdl, { types: [DateTimeScalar, Review] });
  const written = schema.operation('query ($n: Int!) { book { numbers(count: $n) } }', { n: 2 });
  const deferred = schema.query(_ => _.book(_ => _.title.$defer(_ => _.author(_ => _.name))));

  async function labels(executor: Executor, transport: 'sse' | 'ws') {
    const reviews = schema.subscription(_ => _.reviews({ count: 2 }, Review), { transport });
    return (await all(executor.execute(reviews))).map(event => event.reviews.label);
  }

  async function through(client?: HttpClient) {
    const executor = new Executor({ url, client });
    return {
      written: await executor.execute(written),
      deferred: (await all(executor.execute(incremental(deferred)))).at(-1),
      events: await labels(executor, 'sse'),
    };
  }

  return {
    graphql: version,
    axios: await through(),
    fetch: await through(fetchClient()),
    socket: await labels(new Executor({ url: socketUrl }), 'ws'),
    blocking: new Executor({ url, client: syncClient() }).executeSync(written),
  };
}
