// Starts all the queries at once against a cost bucket, and times the last answer.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Executor, rawQuery } from 'snugql';
import { type Bucket, costBucket } from '../../support/cost-bucket';
import { program } from './program';

interface Settings extends Bucket {
  queries: number;
  latency: number;
  concurrency?: number;
}

program(async ({ queries, latency, concurrency, ...limits }: Settings) => {
  const bucket = costBucket(limits);
  const server = createServer((request, response) => {
    request.resume();
    setTimeout(bucket, latency, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const executor = new Executor({ url, concurrency });
  const start = performance.now();
  const results = await Promise.all(
    Array.from({ length: queries }, () => executor.execute(rawQuery('{ n }'))),
  );
  const time = performance.now() - start;
  server.close().closeAllConnections();
  if (results.some(({ n }) => n !== 1)) throw new Error('A query got a wrong answer');
  return time;
});
