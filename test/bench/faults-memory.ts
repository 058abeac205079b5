// npx tsx test/bench/faults-memory.ts
import { ALL_CLIENTS, startFlood } from '../faults/capped';

async function main() {
  const flood = await startFlood();
  try {
    for (const client of ALL_CLIENTS) {
      for (const body of ['gzip', 'plain'] as const) {
        const report = await flood.fetchCapped(client, body);
        console.log(client, body, report);
        if (report.outcome !== 'LimitError') process.exitCode = 1;
      }
    }
  } finally {
    await flood.close();
  }
}

void main();
