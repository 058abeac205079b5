import { join } from 'node:path';
import { build } from 'esbuild';
import type { Project } from '../package/project';
import { checkout, run } from '../package/run';

/** Builds the source into the project's node_modules, as the package `name`. */
export async function addLibrary(project: Project, name = 'snugql'): Promise<void> {
  await build({
    entryPoints: [join(checkout, 'src/index.ts')],
    outfile: join(project.root, 'node_modules', name, 'index.js'),
    bundle: true,
    platform: 'node',
    packages: 'external',
    supported: { 'dynamic-import': false },
  });
}

/** The JSON that a program prints. A process each, so that no run inherits another's polyfills. */
export async function printedBy(project: Project, ...args: string[]) {
  const env = { NODE_PATH: join(checkout, 'node_modules') };
  return JSON.parse(await run(process.execPath, args, project.root, env));
}
