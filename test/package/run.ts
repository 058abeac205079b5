import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

export const checkout = resolve(__dirname, '../..');

/**
 * Runs a command and gives its standard output. It does not block, so the command can talk to a
 * server in this process. A failure carries both streams, since compilers report on stdout.
 */
export function run(command: string, args: string[], cwd: string, env = {}): Promise<string> {
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: Infinity };
  return new Promise((succeed, fail) => {
    execFile(command, args, options, (error, stdout) =>
      error ? fail(new Error(`${error.message}\n${stdout}`)) : succeed(stdout),
    );
  });
}
