import { execFile } from 'node:child_process';
import { Readable, pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { Project } from '../package/project';
import { startServer } from '../support/http-server';
import { bundle, PROGRAM_ENV } from './program';

export const ALL_CLIENTS = ['axios', 'fetch', 'undici', 'sync'];

const HEAP_MEGABYTES = 64;
const DATA_MEGABYTES = 768;
const BLOCK = Buffer.alloc(2 ** 24);

/** Serves 4 GiB, plain or as 4 MB of gzip, to clients whose memory is capped. */
export async function startFlood() {
  const project = new Project();
  await bundle(project, {
    client: 'test/faults/capped-client.ts',
    'sync.worker': 'src/sync.worker.ts',
  });
  const bomb = Buffer.concat(Array(256).fill(gzipSync(BLOCK)));
  const server = await startServer(({ url }, res) =>
    url === '/gzip'
      ? res.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb)
      : pipeline(Readable.from(Array(256).fill(BLOCK)), res, () => {}),
  );

  async function fetchCapped(client: string, body: 'gzip' | 'plain', maxResponseBytes?: number) {
    const settings = JSON.stringify({ client, url: `${server.url}/${body}`, maxResponseBytes });
    const node = [
      process.execPath,
      `--max-old-space-size=${HEAP_MEGABYTES}`,
      'client.js',
      settings,
    ];
    // Buffers live outside the heap, and only Linux counts them against a process's data limit.
    const cap = ['/bin/sh', '-c', `ulimit -d ${DATA_MEGABYTES * 1024} && exec "$@"`, 'sh'];
    const [command, ...args] = process.platform === 'linux' ? [...cap, ...node] : node;
    const options = { cwd: project.root, env: PROGRAM_ENV, timeout: 25_000 };
    return JSON.parse((await promisify(execFile)(command, args, options)).stdout);
  }

  return { fetchCapped, close: () => server.close().then(() => project.remove()) };
}
