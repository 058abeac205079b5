// `snugql/testing` in a page, as Storybook or a browser test bundles it.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { useSites } from '../browser/site';
import { Project } from '../package/project';
import { checkout, run } from '../package/run';
import { outputOf } from './page';
import { app, withTools } from './projects';

const SDL = `
  type Issue { id: ID!, title: String!, body(limit: Int): String! }
  type Query { issue(id: ID!): Issue }
  type Subscription { opened: Issue! }`;

const STORY = `
  import { buildSchema } from 'graphql';
  import { Executor, GET, HttpResponse, oneYield, Schema, UsageError } from 'snugql';
  import { Store } from 'snugql/store';
  import { fixture, mockClient, schemaClient, scriptedClient, sendReturn } from 'snugql/testing';
  import { createSchema, Issue } from './api.js';

  class Preview extends Issue.$select((_, $) => _.title.body({ limit: $.limit })) {}

  const schema = createSchema();
  const selection = Preview.$with({ limit: 2 });
  const query = schema.query(_ => _.issue({ id: '1' }, selection));
  const using = client => new Executor({ url: location.origin + '/unused', client });
  const failure = act => Promise.resolve().then(act).catch(e => [e instanceof UsageError, e.message]);

  async function report() {
    const overrides = { Issue: { body: ({ limit }) => 'x'.repeat(limit) } };
    const mocked = using(mockClient(schema, { overrides }));
    const { issue } = await new Store(schema, mocked).fetch(query);
    const events = [];
    const opened = schema.subscription(_ => _.opened(selection), { transport: 'sse' });
    for await (const event of mocked.execute(opened)) events.push(event.opened.body);
    const made = fixture(schema, selection, { title: 'Made' });
    const rootValue = { issue: { title: 'Resolved', body: '' } };
    const resolved = using(schemaClient(buildSchema(${JSON.stringify(SDL)}), { rootValue }));
    const scripted = using(scriptedClient(new HttpResponse(200, 'Scripted')));
    const steps = oneYield(GET)('/')[Symbol.iterator]();
    steps.next();
    return {
      mockClient: [issue instanceof Preview, issue.body, events],
      fixture: [made instanceof Preview, made.title],
      schemaClient: (await resolved.execute(query)).issue.title,
      scriptedClient: (await scripted.execute(oneYield(GET)('/'))).text(),
      sendReturn: sendReturn(steps, new HttpResponse(200, 'Sent')).text(),
      mistake: (await failure(() => mockClient(schema, { overrides: { Isue: {} } })))[0],
      files: await failure(() => Schema.fromPath('schema.graphql')),
    };
  }
  report().then(outcome => (document.querySelector('output').textContent = JSON.stringify(outcome)));`;

const page = (script: string) =>
  `<meta charset="utf-8"><output></output><script type="module" src="${script}"></script>`;

const listen = useSites();
let out: Project;
beforeEach(() => void (out = new Project()));
afterEach(() => out.remove());

beforeAll(async () => {
  app().write('story/api.graphql', SDL);
  await app().node(
    'node_modules/.bin/snugql',
    'generate',
    'story/api.graphql',
    '-o',
    'story/api.ts',
  );
  await app().tool(
    'typescript/bin/tsc',
    ...'--noCheck --target es2022 --module esnext story/api.ts'.split(' '),
  );
  app().delete('story/api.ts');
  app().write('story/main.js', STORY);
  app().write('story/index.html', page('./main.js'));
});

const bundleWithEsbuild = (entry: string) =>
  build({
    absWorkingDir: app().root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'browser',
    format: 'esm',
    outdir: out.root,
  });

const BUNDLERS = {
  async esbuild() {
    expect((await bundleWithEsbuild('story/main.js')).warnings).toEqual([]);
  },
  async Vite() {
    const vite = join(checkout, 'node_modules/vite/bin/vite.js');
    const args = [vite, 'build', 'story', '--outDir', out.root];
    // Vite would otherwise inherit jest's NODE_ENV, and choose the development build.
    await run(process.execPath, args, app().root, { NODE_ENV: 'production' });
  },
  async webpack() {
    const config = {
      mode: 'production',
      target: 'web',
      context: app().root,
      entry: './story/main.js',
      output: { path: out.root, publicPath: '/' },
    };
    const errors = await withTools(`import webpack from 'webpack';
      webpack(${JSON.stringify(config)}, (error, stats) => {
        if (error) throw error;
        console.log(JSON.stringify(stats.toJson('errors-only').errors));
      });`);
    expect(JSON.parse(errors)).toEqual([]);
  },
};

test.each(Object.entries(BUNDLERS))(
  'every export runs in a page that %s has bundled',
  async (bundler, bundle) => {
    // The production build has a code for this message. esbuild takes that build only if told to.
    const noFiles = bundler === 'esbuild' ? 'There are no files here' : 'snugql error 232 ';
    out.write('index.html', page('/main.js'));
    await bundle();
    const { origin } = await listen(({ url }, response) => {
      const file = join(out.root, url === '/' ? 'index.html' : url!);
      if (!existsSync(file)) return void response.writeHead(404).end();
      response.setHeader('content-type', url === '/' ? 'text/html' : 'text/javascript');
      response.end(readFileSync(file));
    });

    expect(await outputOf(origin)).toEqual({
      mockClient: [true, 'xx', ['xx', 'xx', 'xx']],
      fixture: [true, 'Made'],
      schemaClient: 'Resolved',
      scriptedClient: 'Scripted',
      sendReturn: 'Sent',
      mistake: true,
      files: [true, expect.stringContaining(noFiles)],
    });
  },
);

test.each([
  ['fixture, scriptedClient, sendReturn', false],
  ['mockClient', true],
])('whether a bundle of %s holds graphql-js is %s', async (names, isHeld) => {
  app().write('story/part.js', `export { ${names} } from 'snugql/testing';`);
  const { metafile } = await bundleWithEsbuild('story/part.js');
  const files = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));

  expect(files.some(file => file.includes('node_modules/graphql/'))).toBe(isHeld);
  expect(files.filter(file => file.includes('snugql/dist/node/'))).toEqual([]);
});
