// A throwaway cluster on loopback, which shares nothing with the machine's own.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startDaemon } from './daemon';

export interface Postgres {
  url: string;
  /** Runs statements, and gives the rows as lines. */
  sql(text: string): string;
  stop(): Promise<void>;
}

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
function program(name: string): string {
  const home = '/usr/lib/postgresql';
  const newest = (existsSync(home) ? readdirSync(home) : [])
    .filter(version => existsSync(join(home, version, 'bin/initdb')))
    .sort((a, b) => Number(b) - Number(a))[0];
  if (!newest) throw new Error('PostgreSQL is not installed: see .ci/servers');
  return join(home, newest, 'bin', name);
}

/** Postgres refuses to run as root. */
function account(): { uid: number; gid: number } | undefined {
  if (process.getuid!() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'nobody'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startPostgres(): Promise<Postgres> {
  const owner = account();
  const home = mkdtempSync(join(tmpdir(), 'snugql-postgres-'));
  const remove = () => rmSync(home, { recursive: true, force: true });
  // No PG… variable of the developer's may lead a program to another cluster.
  const env = { PATH: process.env.PATH, PGCLIENTENCODING: 'UTF8' };
  const options = { ...owner, cwd: home, env };
  try {
    const password = randomUUID();
    writeFileSync(join(home, 'password'), password);
    for (const path of owner ? [home, join(home, 'password')] : []) {
      chownSync(path, owner!.uid, owner!.gid);
    }
    const flags = '-D data -U test -A scram-sha-256 --pwfile password -E UTF8 --locale C --no-sync';
    execFileSync(program('initdb'), flags.split(' '), options);

    const port = await freePort();
    const settings = [
      'listen_addresses=127.0.0.1',
      `port=${port}`,
      'unix_socket_directories=',
      'fsync=off',
      // Not UTC, so that a time which loses or gains an offset becomes another time.
      'timezone=Europe/Amsterdam',
    ];
    const args = ['-D', 'data', ...settings.flatMap(setting => ['-c', setting])];
    const daemon = await startDaemon(program('postgres'), args, /ready to accept/, options);

    const url = `postgres://test:${password}@127.0.0.1:${port}/postgres`;
    const psql = ['-XAtq', '-v', 'ON_ERROR_STOP=1', url];
    return {
      url,
      sql: input => execFileSync(program('psql'), psql, { env, input, encoding: 'utf8' }),
      stop: () => daemon.stop().then(remove),
    };
  } catch (error) {
    remove();
    throw error;
  }
}
