import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { type GitHubServer, startGitHubServer } from '../github-server';
import { MAIN_OUTCOME } from '../main-outcome';
import { Project } from '../project';
import { checkout } from '../run';

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter(subpath => !subpath.endsWith('.json'))
  .map(subpath => `snugql${subpath.slice(1)}`);

let server: GitHubServer;
beforeAll(async () => {
  server = await startGitHubServer();
});
afterAll(() => server.close());

// skipLibCheck stays off, so the published declarations are checked too.
function compile(project: Project, ...args: string[]) {
  const typeRoots = join(checkout, 'node_modules/@types');
  const options = ['--strict', '--target', 'es2022', '--types', 'node', '--typeRoots', typeRoots];
  return project.tool('typescript/bin/tsc', ...options, ...args);
}

async function runMainJob(project: Project, file: string) {
  const script = `import('./${file}')
    .then(({ mainJob }) => mainJob('${server.origin}'))
    .then(outcome => console.log(JSON.stringify(outcome)))`;
  return JSON.parse(await project.node('-e', script));
}

function itWorksIn(project: Project) {
  test.each([
    ['an ES module', 'job.mts', 'job.mjs'],
    ['CommonJS', 'job.cts', 'job.cjs'],
  ])('the main job compiles and runs as %s', async (_format, source, compiled) => {
    project.copy('test/package/app/main-job.ts', source);
    await compile(project, '--module', 'node16', source);

    expect(await runMainJob(project, compiled)).toEqual(MAIN_OUTCOME);
  });

  test('each export has one identity across formats and entries', async () => {
    project.copy('test/package/app/identity.mjs', 'identity.mjs');
    // The entry for a framework needs it, and the other tests show that nothing else does.
    const peers = ['react', 'vue', '@opentelemetry'].map(name => `node_modules/${name}`);
    for (const peer of peers) symlinkSync(join(checkout, peer), join(project.root, peer));
    const report = JSON.parse(await project.node('identity.mjs', ...entries));
    for (const peer of peers) project.delete(peer);

    expect(entries.flatMap(entry => report[entry].split)).toEqual([]);
    for (const entry of ['snugql', 'snugql/http']) {
      expect(report[entry].single).toEqual(expect.arrayContaining(['Executor', 'SnugqlError']));
    }
  });
}

describe('installed from the tarball', () => {
  const project = new Project();
  let tarball: string;
  beforeAll(async () => {
    tarball = await project.pack();
    await project.install(tarball);
    project.copy('test/package/app/main-job.ts', 'job.ts');
  });
  afterAll(() => project.remove());

  /** Bundles for a browser, and gives the files that contributed code. */
  async function bundle(options: BuildOptions) {
    const { metafile } = await build({
      ...options,
      absWorkingDir: project.root,
      bundle: true,
      format: 'esm',
      platform: 'browser',
      target: 'es2022',
      outfile: 'bundle.mjs',
      metafile: true,
    });
    const inputs = Object.entries(metafile.outputs['bundle.mjs']!.inputs);
    return inputs.filter(([, input]) => input.bytesInOutput > 0).map(([file]) => file);
  }

  async function filesLoadedBy(entry: string) {
    const script = `require('${entry}'); JSON.stringify(Object.keys(require.cache))`;
    return JSON.parse(await project.node('-p', script)) as string[];
  }

  itWorksIn(project);

  test('publint finds nothing', async () => {
    expect(await project.tool('.bin/publint', '--strict', tarball)).toContain('All good!');
  });

  test('arethetypeswrong finds nothing', async () => {
    expect(await project.tool('.bin/attw', tarball)).toContain('No problems found');
  });

  test('the types hold under bundler resolution, and catch a mistake', async () => {
    project.write('mistake.ts', `import { GET } from 'snugql/http'; GET(404);`);
    const flags = ['--module', 'preserve', '--noEmit'];

    expect(await compile(project, ...flags, 'job.ts')).toBe('');
    await expect(compile(project, ...flags, 'mistake.ts')).rejects.toThrow(/mistake.ts.*TS2345/);
  });

  test("the main job runs inside a user's jest, which has no import()", async () => {
    await compile(project, '--module', 'node16', '--noCheck', 'job.ts');
    project.write(
      'job.test.js',
      `test('main job', async () => {
        const outcome = await require('./job').mainJob('${server.origin}');
        require('node:fs').writeFileSync('outcome.json', JSON.stringify(outcome));
      });`,
    );
    await project.tool('.bin/jest', '--transform={}');

    expect(JSON.parse(readFileSync(join(project.root, 'outcome.json'), 'utf8'))).toEqual(
      MAIN_OUTCOME,
    );
  });

  test('importing snugql loads none of the slow dependencies', async () => {
    const files = await filesLoadedBy('snugql');
    const slow = /node_modules.(axios|graphql|class-validator|class-transformer)\b/;

    expect(files).toContain(join(project.root, 'node_modules/snugql/dist/node/index.js'));
    expect(files.filter(file => slow.test(file))).toEqual([]);
  });

  test('snugql/http loads no dependency and no GraphQL code', async () => {
    // One name from each of the layers above the core.
    const names = ['ObjectType', 'SchemaError', 'SelectionError', 'NoValueFor', 'ErrorResponse'];
    const namesIn = (files: string[]) => {
      const code = files.map(file => readFileSync(file, 'utf8')).join('\n');
      return names.filter(name => code.includes(name));
    };
    const files = await filesLoadedBy('snugql/http');

    expect(files.filter(file => !file.includes(join('snugql', 'dist')))).toEqual([]);
    expect(namesIn(files)).toEqual([]);
    expect(namesIn(await filesLoadedBy('snugql'))).toEqual(names);
  });

  test('the main job runs from a browser bundle of the ES modules', async () => {
    const files = await bundle({ entryPoints: ['job.ts'] });

    expect(files).toContainEqual(expect.stringContaining('snugql/dist/browser/'));
    expect(files).not.toContainEqual(expect.stringContaining('snugql/dist/node/'));
    expect(await runMainJob(project, 'bundle.mjs')).toEqual(MAIN_OUTCOME);
  });

  test('a bundler drops the modules that a page does not use', async () => {
    const contents = `export { GET } from 'snugql'`;
    const files = await bundle({ stdin: { contents, resolveDir: project.root } });

    expect(files).not.toEqual([]);
    expect(files.filter(file => !file.includes('snugql/dist/browser/core/'))).toEqual([]);
    expect(readFileSync(join(project.root, 'bundle.mjs'), 'utf8')).not.toMatch(/Executor|Session/);
  });

  test('a sliced page runs from a bundle that has only the parts which it names', async () => {
    project.copy('test/package/app/sliced-page.mjs', 'page.mjs');
    project.write(
      'rows.graphql',
      `scalar DateTime type Row { id: Int!, at: DateTime! }
      type Query { rows(offset: Int, limit: Int): [Row!]! }`,
    );
    const command = 'generate rows.graphql -o sliced.mjs --for page.mjs'.split(' ');
    await project.node('node_modules/.bin/snugql', ...command);
    const files = await bundle({ entryPoints: ['page.mjs'], minify: true });

    expect(await project.node('bundle.mjs')).toBe('2021,2022,2023\n');
    // The store opens its own texts with stored/open-stored.
    const unnamed =
      /reflect-metadata|graphql\/stored\/(?!open-)|number-kinds|live\/subscription|describe/;
    expect(files.filter(file => unnamed.test(file))).toEqual([]);
  });
});

describe('installed from a git URL', () => {
  const project = new Project();
  beforeAll(async () => project.install(await project.publishToGit()));
  afterAll(() => project.remove());

  itWorksIn(project);
});
