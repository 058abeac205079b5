// Builds the package into an app that has its dependencies, but not ws.
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { dependencies } from '../../../package.json';
import { checkout, run } from '../../package/run';
import { useLiveServers } from './servers';

const servers = useLiveServers();
const modules = join(checkout, 'node_modules');
let root: string;
let app: string;

const BUILD_INPUTS = [
  'src',
  'build',
  'docs',
  'package.json',
  'tsconfig.json',
  'rolldown.config.mjs',
];

const APP = `
  import { Schema, execute } from 'snugql';

  export async function listen(url: string, transport: 'sse' | 'ws'): Promise<unknown> {
    const schema = await Schema.fromUrl(url);
    const news = schema.subscription(_ => _.news, { transport });
    for await (const event of execute(news)) return event.news;
  }
`;

beforeAll(async () => {
  root = mkdtempSync(join(tmpdir(), 'snugql-live-'));
  app = join(root, 'app');
  const source = join(root, 'source');
  for (const name of BUILD_INPUTS) {
    cpSync(join(checkout, name), join(source, name), { recursive: true });
  }
  symlinkSync(modules, join(source, 'node_modules'));
  await run('npm', ['run', 'build'], source);

  mkdirSync(join(app, 'node_modules'), { recursive: true });
  for (const name of ['dist', 'package.json']) {
    cpSync(join(source, name), join(app, 'node_modules/snugql', name), { recursive: true });
  }
  for (const name of [...Object.keys(dependencies), 'graphql']) {
    symlinkSync(join(modules, name), join(app, 'node_modules', name));
  }
  writeFileSync(join(app, 'package.json'), '{}');
  writeFileSync(join(app, 'main.ts'), APP);
  writeFileSync(
    join(app, 'index.html'),
    `<script type="module">import { listen } from './main'; window.listen = listen</script>`,
  );
}, 240_000);
afterAll(() => rmSync(root, { recursive: true, force: true }));

test('no transport is among what a page loads at first', async () => {
  const { metafile } = await build({
    absWorkingDir: app,
    entryPoints: ['main.ts'],
    outdir: 'out',
    bundle: true,
    splitting: true,
    format: 'esm',
    write: false,
    metafile: true,
    logLevel: 'silent',
  });
  const first = new Set(['out/main.js']);
  for (const chunk of first) {
    for (const { path, kind } of metafile.outputs[chunk].imports) {
      if (kind === 'import-statement') first.add(path);
    }
  }
  const inputs = [...first].flatMap(chunk => Object.keys(metafile.outputs[chunk].inputs)).join();

  expect(inputs).toContain('live/subscription');
  expect(inputs).not.toMatch(
    /eventsource-parser|graphql-ws|live\/(sse|.*socket|events|snapshots)\b/,
  );
  expect(Object.keys(metafile.inputs).join()).toContain('eventsource-parser');
});

test('Vite builds the app', async () => {
  const output = await run('node', [join(modules, 'vite/bin/vite.js'), 'build'], app);

  expect(output).toMatch(/assets\/web-socket-.*\.js/);
}, 120_000);

test("the app and the package's declarations type-check", async () => {
  const flags = '--noEmit --strict --skipLibCheck false --module preserve --target es2022 main.ts';
  const tsc = join(modules, 'typescript/bin/tsc');

  expect(await run('node', [tsc, ...flags.split(' ')], app)).toBe('');
}, 120_000);

test('in Node, SSE works and a WebSocket says what to install if there is no class', async () => {
  const { url } = await servers.yoga();
  await build({ absWorkingDir: app, entryPoints: ['main.ts'], outfile: 'main.cjs', format: 'cjs' });
  const script = `
    delete globalThis.WebSocket;
    const { listen } = require('./main.cjs');
    listen('${url}', 'sse').then(console.log).then(() => listen('${url}', 'ws'))
      .catch(error => console.log(String(error)));
  `;

  expect(await run('node', ['-e', script], app, { NODE_PATH: '' })).toMatch(
    /^hello\nUsageError: .*Install "ws".*\n$/,
  );
});
