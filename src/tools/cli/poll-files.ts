// Polling, because the system's events miss new folders, editors' renames and containers' mounts.
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

const LEAST_PAUSE = 200;

/** Calls `changed` now, and again whenever one of the files that `list` gives changes, comes or goes. */
export async function pollFiles(
  list: () => Promise<readonly string[]>,
  changed: () => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  let last: string | undefined;
  while (!signal?.aborted) {
    const start = performance.now();
    const state = await list().then(stateOf, String);
    // Pause long enough that polling takes at most a tenth of the time, however large the project.
    const pause = Math.max(LEAST_PAUSE, 9 * (performance.now() - start));
    if (state !== last) await changed();
    last = state;
    await sleep(pause, undefined, { signal }).catch(() => undefined);
  }
}

/** Text that differs once any of the files does. */
export async function stateOf(paths: readonly string[]): Promise<string> {
  const states = paths.map(async path => {
    const stats = await stat(path).catch(() => undefined);
    return [path, stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs];
  });
  return JSON.stringify(await Promise.all(states));
}
