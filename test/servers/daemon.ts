import { spawn, type SpawnOptions } from 'node:child_process';

export interface Daemon {
  /** The text that showed it to be ready. */
  announcement: string;
  stop(): Promise<void>;
}

/** Starts a process, and waits for output that matches `ready`. An early exit carries the output. */
export function startDaemon(
  command: string,
  args: string[],
  ready: RegExp,
  options: SpawnOptions,
): Promise<Daemon> {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const closed = new Promise<void>(resolve => child.on('close', () => resolve()));
  const stop = () => {
    // On SIGTERM, Postgres would wait for its clients to leave.
    child.kill('SIGINT');
    return closed;
  };
  let output = '';
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout!, child.stderr!]) {
      stream.setEncoding('utf8').on('data', text => {
        const match = ready.exec((output += text));
        if (match) resolve({ announcement: match[0], stop });
      });
    }
    child.on('error', cause =>
      reject(new Error(`Cannot run ${command}: see .ci/servers`, { cause })),
    );
    closed.then(() => reject(new Error(`${command} ended before it was ready:\n${output}`)));
  });
}
