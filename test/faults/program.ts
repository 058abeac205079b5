import { join } from 'node:path';
import { build } from 'esbuild';
import type { Project } from '../package/project';
import { checkout } from '../package/run';

/** What a program in a project needs to find the checkout's dependencies. */
export const PROGRAM_ENV = { NODE_PATH: join(checkout, 'node_modules') };

/** Bundles files of the checkout into `project`, by name, so that they run with no loader. */
export async function bundle(project: Project, files: Record<string, string>): Promise<void> {
  await build({
    absWorkingDir: checkout,
    entryPoints: files,
    outdir: project.root,
    alias: { snugql: './src/index.ts', 'snugql/node': './src/node.ts' },
    bundle: true,
    platform: 'node',
    packages: 'external',
    supported: { 'dynamic-import': false },
  });
}
