import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { EXIT } from './exit-codes';

const MANIFEST = 'snugql/package.json';

/** This copy's package.json. */
export function ownManifest(): { version: string } {
  return createRequire(__filename)(MANIFEST) as { version: string };
}

/**
 * Runs the command again in the copy of snugql that `module` imports, if that is not this copy, as
 * with a global install. Only that copy sees everything that the module's decorators record.
 *
 * @returns Its exit code, or nothing when this copy is the right one.
 */
export function handOver(module: string, args: readonly string[]): number | undefined {
  const load = createRequire(resolve(module));
  let theirs: string;
  try {
    theirs = realpathSync(load.resolve(MANIFEST));
  } catch {
    return undefined;
  }
  if (theirs === realpathSync(createRequire(__filename).resolve(MANIFEST))) return undefined;
  const { bin } = load(theirs) as { bin?: { snugql?: string } };
  const command = bin?.snugql && join(dirname(theirs), bin.snugql);
  if (!command || !existsSync(command)) return undefined;
  const { status } = spawnSync(process.execPath, [...process.execArgv, command, ...args], {
    stdio: 'inherit',
  });
  return status ?? EXIT.failed;
}
