// A user's program for the servers that offer subscriptions.
import { Executor } from 'snugql';
import { createSchema } from './api';

export * from './library';

const schema = createSchema();

export async function listen(url: string, transport: 'ws' | 'sse') {
  const executor = new Executor({ url });
  const retitle = (title: string) =>
    executor.execute(
      schema.mutation(_ => _.retitle({ input: { isbn: 'b22', title } }, _ => _.__typename)),
    );
  const events = schema.subscription(_ => _.retitled(_ => _.isbn.title), { transport });

  // No protocol tells when a server has begun to listen, so knock until it has.
  let isHeard = false;
  const talk = (async () => {
    while (!isHeard) await retitle('knock');
    for (const title of ['One', 'Two', 'Three']) await retitle(title);
  })();

  const heard = [];
  try {
    for await (const { retitled } of executor.execute(events)) {
      isHeard = true;
      if (retitled?.title !== 'knock' && heard.push(retitled) === 3) break;
    }
    return heard;
  } catch (error) {
    return { heard, error: String(error) };
  } finally {
    isHeard = true;
    await talk;
  }
}
