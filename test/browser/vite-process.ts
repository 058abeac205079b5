import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';

/** Gives a runner of Node until the test ends, which gives the origin that Vite prints. */
export function useVite() {
  const children: ChildProcess[] = [];
  afterEach(() =>
    Promise.all(children.splice(0).map(child => child.kill() && once(child, 'exit'))),
  );

  return (cwd: string, args: string[], mode = 'development'): Promise<string> => {
    const env = { ...process.env, NO_COLOR: '1', NODE_ENV: mode };
    const child = spawn(process.execPath, args, { cwd, env });
    children.push(child);
    let output = '';
    return new Promise((succeed, fail) => {
      child.stderr.on('data', chunk => (output += chunk));
      child.stdout.on('data', chunk => {
        const origin = /Local: +(http:\S+)\/\s/.exec((output += chunk))?.[1];
        if (origin) succeed(origin);
      });
      child.on('exit', () => fail(new Error(output)));
    });
  };
}
