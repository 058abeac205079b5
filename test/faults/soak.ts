import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Project } from '../package/project';
import { startFaultServer } from './fault-server';
import { bundle, PROGRAM_ENV } from './program';
import { fateOf } from './schedule';

export const ASYNC_CLIENTS = ['axios', 'fetch', 'undici'] as const;

export interface Soak {
  client: (typeof ASYNC_CLIENTS)[number];
  operations: number;
  seed: number;
}

export interface ClientReport {
  outcomes: Record<string, number>;
  /** The calls that did not end as the schedule says they must. */
  wrong: string[];
  /** The sockets, timers, listeners and warnings that were left at the end. */
  left: string[];
  seconds: number;
}

/** Runs one client against the fault server. It rejects if the process has to be stopped. */
export async function soak(settings: Soak, timeout: number) {
  const project = new Project();
  const server = await startFaultServer(settings.seed);
  try {
    await bundle(project, { client: 'test/faults/soak-client.ts' });
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['client.js', JSON.stringify({ ...settings, url: server.url })],
      { cwd: project.root, env: PROGRAM_ENV, timeout },
    );
    const report: ClientReport = JSON.parse(stdout);
    for (const [id, tries] of server.tries) {
      if (tries > fateOf(settings.seed, id).tries) report.wrong.push(`${id}: ${tries} tries`);
    }
    return {
      ...report,
      requests: [...server.tries.values()].reduce((sum, tries) => sum + tries, 0),
      faults: Object.fromEntries(server.faults),
      mutations: server.writes.size,
      repeatedMutations: [...server.writes.values()].filter(runs => runs > 1).length,
    };
  } finally {
    await server.close();
    project.remove();
  }
}
