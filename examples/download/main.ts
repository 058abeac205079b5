// Arguments: the client (axios, fetch or undici) and the size in megabytes.
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Executor, axiosClient, bearer, fetchClient } from 'snugql/http';
import { undiciClient } from 'snugql/node';
import { Download } from './download';
import { startFileServer } from './server';

const [name = 'axios', megabytes = '200'] = process.argv.slice(2);
const makeClient = { axios: axiosClient, fetch: fetchClient, undici: undiciClient }[name];
if (!makeClient) throw new Error('Choose axios, fetch or undici');
const client = makeClient();

const peakMegabytes = () => Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);

async function main(url: string) {
  const executor = new Executor({ url, client, auth: bearer('demo') });
  const folder = await mkdtemp(join(tmpdir(), 'download-'));
  const file = join(folder, 'big.bin');
  let shown = 0;

  function showProgress(received: number, total = Infinity) {
    while (shown + 25 <= (100 * received) / total) console.log(`${(shown += 25)}%`);
  }

  try {
    await executor.execute(new Download('/big.bin', file, showProgress));
    console.log(`Saved ${(await stat(file)).size} bytes; peak memory ${peakMegabytes()} MB`);
  } finally {
    await rm(folder, { recursive: true });
  }
}

startFileServer(Number(megabytes)).then(server => main(server.url).finally(server.close));
