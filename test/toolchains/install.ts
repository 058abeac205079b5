// Installs the packed package in one app, and the toolchains beside it.
import { Project } from '../package/project';
import { APP, NODE, TOOLS } from './versions';

export default async function install(): Promise<void> {
  const [app, tools] = [new Project(), new Project()];
  Object.assign(process.env, { SNUGQL_APP: app.root, SNUGQL_TOOLS: tools.root });
  try {
    await Promise.all([
      app.pack().then(tarball => app.install(tarball, ...APP)),
      tools.install(NODE, ...TOOLS),
    ]);
    app.copy('test/toolchains/app', 'src');
    for (const job of ['main-job', 'transport-job']) {
      app.copy(`test/package/app/${job}.ts`, `src/${job}.ts`);
    }
    // For the toolchains that leave decorators to TypeScript.
    const flags = '--noCheck --target es2021 --module esnext --outDir lib src/report.ts';
    await app.tool('typescript/bin/tsc', ...flags.split(' '));
  } catch (error) {
    app.remove();
    tools.remove();
    throw error;
  }
}
