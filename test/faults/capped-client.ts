// Runs in a process of its own, under a memory cap, and prints how one request ended.
import { axiosClient, execute, executeSync, fetchClient, GET, oneYield } from 'snugql';
import { syncClient, undiciClient } from 'snugql/node';

const CLIENTS = { axios: axiosClient, fetch: fetchClient, undici: undiciClient, sync: syncClient };

async function main({ client, url, maxResponseBytes }) {
  const start = performance.now();
  const options = { client: CLIENTS[client](), maxResponseBytes };
  let outcome = 'answer';
  try {
    await (client === 'sync' ? executeSync : execute)(oneYield(GET)(url), options);
  } catch (error) {
    outcome = (error as Error).name;
  }
  const milliseconds = Math.round(performance.now() - start);
  const peakMegabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(JSON.stringify({ outcome, milliseconds, peakMegabytes }));
}

void main(JSON.parse(process.argv[2]));
