// What GitHub's generated module costs a program at its start, in a new process each time.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { checkout } from '../package/run';

const SCRIPT = `
  const time = action => { const start = performance.now(); action(); return performance.now() - start };
  require('./snugql.js');
  const imported = time(() => require('./github.js'));
  console.log(JSON.stringify([imported, time(() => require('./github.js').createSchema())]));`;

/** Milliseconds to import `github.ts` in `root`, and for the first `createSchema()`, for each run. */
export function importTimes(root: string, runs: number): [number, number][] {
  const common = { bundle: true, platform: 'node', packages: 'external', tsconfigRaw: {} } as const;
  const library = join(root, 'snugql.js');
  buildSync({ ...common, entryPoints: [join(checkout, 'src/index.ts')], outfile: library });
  buildSync({
    ...common,
    entryPoints: [join(root, 'github.ts')],
    outfile: join(root, 'github.js'),
    alias: { snugql: library },
    external: [library],
  });
  const env = { ...process.env, NODE_PATH: join(checkout, 'node_modules') };
  return Array.from({ length: runs }, () =>
    JSON.parse(
      execFileSync(process.execPath, ['-e', SCRIPT], { cwd: root, env, encoding: 'utf8' }),
    ),
  );
}
