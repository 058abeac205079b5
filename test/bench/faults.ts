// npx tsx test/bench/faults.ts [seed]
import { ASYNC_CLIENTS, soak } from '../faults/soak';

const OPERATIONS = 10_000;
const TIME_LIMIT = 180_000;

async function main(seed: number) {
  if (!Number.isInteger(seed)) throw new Error('The seed is an integer');
  for (const client of ASYNC_CLIENTS) {
    const report = await soak({ client, operations: OPERATIONS, seed }, TIME_LIMIT);
    console.log(client, report);
    if (report.wrong.length || report.left.length || report.repeatedMutations) process.exitCode = 1;
  }
}

void main(Number(process.argv[2] ?? 1));
