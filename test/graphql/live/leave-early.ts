// Leaves live streams in every way while their servers go on, and must then exit by itself.
import { Executor, Schema, axiosClient, fetchClient } from 'snugql';
import { undiciClient } from 'snugql/node';
import { incremental } from '../../../src/graphql/live/incremental';

async function main(sseUrl: string, wsUrl: string) {
  const schema = await Schema.fromUrl(sseUrl);
  const news = schema.subscription(_ => _.news, { idleTimeout: 600_000 });
  const socketNews = schema.subscription(_ => _.news, { transport: 'ws', idleTimeout: 600_000 });
  const gated = incremental(schema.query(_ => _.book(_ => _.title.$defer(_ => _.gated))));
  const cases = [axiosClient(), fetchClient(), undiciClient()].flatMap(client => [
    { url: sseUrl, client, query: news },
    { url: sseUrl, client, query: gated },
  ]);

  let left = 0;
  for (const { query, ...options } of [...cases, { url: wsUrl, query: socketNews }]) {
    const executor = new Executor({ ...options, timeout: 600_000 });
    const controller = new AbortController();
    const idle = executor.execute<AsyncGenerator>(query);
    const waiting = executor.execute<AsyncGenerator>(query);
    const aborted = executor.execute<AsyncGenerator>(query, { signal: controller.signal });
    for (const items of [idle, waiting, aborted]) await items.next();

    const reads = Promise.allSettled([waiting.next(), aborted.next()]);
    await idle.return(undefined);
    await waiting.return(undefined);
    controller.abort();
    await reads;
    left += 3;
  }
  console.log(`left ${left} streams`);
}

main(process.argv[2], process.argv[3]);
