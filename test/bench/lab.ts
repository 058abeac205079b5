// Runs the files in programs/ on plain Node against the built package, each in a new process.
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';

export const CHECKOUT = join(__dirname, '../..');
const TIME_LIMIT = 300_000;

export interface Lab {
  /** The server's, on loopback. */
  readonly url: string;
  run<T>(program: string, settings: object): Promise<T>;
}

export async function withLab<T>(use: (lab: Lab) => Promise<T>): Promise<T> {
  // Inside the package, so that "snugql" resolves to it through its own `exports`.
  const outdir = mkdtempSync(join(CHECKOUT, 'dist', '.bench-'));
  // The peers leave out their development checks in production, and loopback needs no proxy.
  const env = { ...process.env, NODE_ENV: 'production', no_proxy: '127.0.0.1' };
  buildSync({
    entryPoints: [join(__dirname, 'programs/*.ts')],
    outdir,
    bundle: true,
    platform: 'node',
    packages: 'external',
    external: ['snugql', 'snugql/*'],
  });
  const server = fork(join(outdir, 'server.js'), { execArgv: [], env });
  try {
    const [url] = await once(server, 'message', { signal: AbortSignal.timeout(30_000) });
    return await use({
      url,
      async run(program, settings) {
        const args = ['--expose-gc', join(outdir, `${program}.js`), JSON.stringify(settings)];
        const options = { env, timeout: TIME_LIMIT };
        return JSON.parse((await promisify(execFile)(process.execPath, args, options)).stdout);
      },
    });
  } finally {
    server.kill();
    rmSync(outdir, { recursive: true, force: true });
  }
}
