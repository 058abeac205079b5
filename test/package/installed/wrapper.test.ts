import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { type TestServer, startServer } from '../../support/http-server';
import { Project } from '../project';

const outcome = { ids: [1, 2], bytes: true, timeout: true, refused: true };
const project = new Project();
let server: TestServer;

beforeAll(async () => {
  server = await startServer(({ url }, res) => {
    if (url === '/slow') return;
    res.writeHead(200, url === '/1' ? { link: '</2>; rel=next' } : {}).end(`[{"id":${url[1]}}]`);
  });
  await project.install(await project.pack());
  for (const file of ['job.mts', 'job.cts']) project.copy('test/package/app/wrapper-job.ts', file);
  const flags = '--strict --target es2022 --module node16'.split(' ');
  await project.tool('typescript/bin/tsc', ...flags, 'job.mts', 'job.cts');
});
afterAll(async () => {
  project.remove();
  await server.close();
});

const report = () => `console.log(JSON.stringify(wrapperJob('${server.url}')))`;

// Each of these also shows that the worker lets the process end.
describe('a blocking wrapper', () => {
  test.each([
    ['module', `import { wrapperJob } from './job.mjs'`],
    ['commonjs', `const { wrapperJob } = require('./job.cjs')`],
  ])('runs as %s', async (type, load) => {
    const output = await project.node(`--input-type=${type}`, '-e', `${load}; ${report()}`);

    expect(JSON.parse(output)).toEqual(outcome);
  });

  test.each(['mts', 'cts'])('runs under tsx from a .%s file', async extension => {
    project.write(
      `main.${extension}`,
      `import { wrapperJob } from './job.${extension}'; ${report()}`,
    );

    expect(JSON.parse(await project.tool('.bin/tsx', `main.${extension}`))).toEqual(outcome);
  });

  test("runs inside a user's jest", async () => {
    project.write(
      'job.test.js',
      `test('job', () => require('node:fs').writeFileSync('outcome.json',
        JSON.stringify(require('./job.cjs').wrapperJob('${server.url}'))));`,
    );
    await project.tool('.bin/jest', '--transform={}');

    expect(JSON.parse(readFileSync(join(project.root, 'outcome.json'), 'utf8'))).toEqual(outcome);
  });

  test('explains itself when bundled without its worker', async () => {
    const options = { absWorkingDir: project.root, bundle: true, platform: 'node' } as const;
    await build({ ...options, entryPoints: ['job.cjs'], outfile: 'bundle.cjs' });
    const running = project.node(
      '-e',
      `const { wrapperJob } = require('./bundle.cjs'); ${report()}`,
    );

    await expect(running).rejects.toThrow('Leave snugql out of the bundle');
  });
});

test('undiciClient names the package that is missing', async () => {
  const running = project.node('-e', `require('snugql/node').undiciClient()`);

  await expect(running).rejects.toThrow(/UsageError: Cannot load undici.*npm install undici/);
});

test('the Node entry loads no dependency until one is used, and testing only what reads classes', async () => {
  const loadedBy = async (entry: string) => {
    const script = `require('${entry}');
      Object.keys(require.cache).map(file => file.split('node_modules').at(-1).split(path.sep)[1])
        .filter(name => name !== 'snugql').join()`;
    return (await project.node('-p', script)).trim();
  };

  expect(await loadedBy('snugql/node')).toBe('');
  expect(await loadedBy('snugql/testing')).toBe('reflect-metadata');
});

test('a bundle holds the toolkit and its dependencies only if it uses them', async () => {
  async function filesFor(name: string) {
    const stdin = { contents: `export { ${name} } from 'snugql/http'`, resolveDir: project.root };
    const options = { stdin, bundle: true, format: 'esm', write: false } satisfies BuildOptions;
    const { metafile } = await build({ ...options, metafile: true });
    const inputs = Object.entries(Object.values(metafile.outputs)[0]!.inputs);
    return inputs.flatMap(([file, input]) => (input.bytesInOutput ? file : [])).join('\n');
  }

  expect(await filesFor('Executor')).not.toMatch(
    /class-(validator|transformer)|query\/(wrapper|map|reusable|one-yield|pagination|conditional)/,
  );
  expect(await filesFor('loadAs')).toContain('class-validator');
});
