// Runs in a process of its own, which must end by itself: it never calls process.exit.
import { getEventListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { axiosClient, Executor, fetchClient, GET, oneYield, Schema, SnugqlError } from 'snugql';
import { undiciClient } from 'snugql/node';
import { fateOf, isMutation, SDL, textOf } from './schedule';
import type { ClientReport, Soak } from './soak';

const CLIENTS = { axios: axiosClient, fetch: fetchClient, undici: undiciClient };
const AT_ONCE = 64;

async function main({ client, operations, seed, url }: Soak & { url: string }) {
  const report: ClientReport = { outcomes: {}, wrong: [], left: [], seconds: 0 };
  process.on('warning', warning => report.left.push(warning.name));
  const schema = Schema.fromSDL(SDL);
  const { signal } = new AbortController();
  const executor = new Executor({
    url,
    signal,
    client: CLIENTS[client](),
    retry: { baseDelay: 10 },
  });
  const openReplies = async () => Number((await executor.execute(oneYield(GET)(''))).text());

  async function outcomeOf(id: number, timeout?: number): Promise<string> {
    const [kind, field] = isMutation(seed, id) ? ['mutation', 'write'] : ['query', 'read'];
    const operation = schema[kind](_ => _.$field(field, { id }, _ => _.id.text));
    try {
      const answer = (await executor.execute<any>(operation, { timeout }))[field];
      return answer.id === id && answer.text === textOf(id) ? 'answer' : "another's answer";
    } catch (error) {
      return error instanceof SnugqlError ? error.name : `untyped ${error}`;
    }
  }

  let next = 0;
  async function work() {
    while (next < operations) {
      const id = next++;
      const expected = fateOf(seed, id).outcome;
      // Only a call that is going to stall is hurried, so that a busy machine changes no outcome.
      const outcome = await outcomeOf(id, expected === 'TimeoutError' ? 500 : undefined);
      report.outcomes[outcome] = (report.outcomes[outcome] ?? 0) + 1;
      if (outcome !== expected) report.wrong.push(`${id}: ${outcome}, not ${expected}`);
    }
  }

  // Loads the client's library outside the measurement.
  await openReplies();
  const start = performance.now();
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  report.seconds = (performance.now() - start) / 1000;

  if (await openReplies()) report.left.push('a reply that the server still holds open');
  if (getEventListeners(signal, 'abort').length) report.left.push('an abort listener');
  const held = () => process.getActiveResourcesInfo().filter(name => /^(TCP|Timeout)/.test(name));
  // A socket takes a few turns to close or to go back to its pool.
  for (let turn = 0; turn < 20 && held().length; turn++) await sleep(10);
  report.left.push(...held());
  console.log(JSON.stringify(report));
}

void main(JSON.parse(process.argv[2]));
