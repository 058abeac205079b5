// Installs the packed package in a user's project, and builds the pages there with Vite.
import { join } from 'node:path';
import { Project } from '../package/project';
import { checkout, run } from '../package/run';
import { SDL } from './api';
import { BUILD } from './build-mode';
import { installLiveProject } from './live-project';
import type { PageName } from './site';

const compilerOptions = { target: 'es2022', experimentalDecorators: true };

async function build(project: Project, page: PageName) {
  project.write(`${page}/tsconfig.json`, JSON.stringify({ compilerOptions }));
  // The maps tell the tests which packages a chunk holds.
  const args = [
    join(checkout, 'node_modules/vite/bin/vite.js'),
    'build',
    page,
    '--sourcemap=hidden',
  ];
  await run(process.execPath, args, project.root, { NODE_ENV: BUILD });
}

export default async function buildPages(): Promise<void> {
  const project = new Project();
  process.env.SNUGQL_PAGES = project.root;
  try {
    const tarball = await project.pack();
    await project.install(tarball, 'graphql@16');
    project.copy('examples/browser', 'example');
    await build(project, 'example');

    project.write('shop.graphql', SDL);
    project.copy('test/browser/page', 'page');
    await project.node(
      'node_modules/.bin/snugql',
      'generate',
      'shop.graphql',
      '-o',
      'page/shop.ts',
    );
    await build(project, 'page');
    await installLiveProject(tarball);
  } catch (error) {
    project.remove();
    throw error;
  }
}
