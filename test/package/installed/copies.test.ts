import { once } from 'node:events';
import { cpSync, existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { introspectionFromSchema } from 'graphql';
import { createSchema, createYoga } from 'graphql-yoga';
import { Project } from '../project';
import { run } from '../run';

const tooShort = expect.stringContaining('must be longer than or equal to 3 characters');
const outcome = { loaded: 2.5, sent: 300, loadAs: [true, 2.5], rules: [tooShort, tooShort] };

const schema = createSchema({
  typeDefs: `type Item { price: Int!, limit: Int! }
    input Filter { limit: Int!, text: String! }
    type Query { item(filter: Filter!): Item! }`,
  resolvers: { Query: { item: (_, { filter }) => ({ price: 250, limit: filter.limit }) } },
});
const server = createServer(createYoga({ schema }));
const [npm, pnpm, yarn] = [new Project(), new Project(), new Project()];
let tarball: string;

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  tarball = await npm.pack();
  await npm.install(
    tarball,
    ...['class-transformer@0.4.0', 'class-validator@0.13.2', 'graphql-ws@6', 'ws@8'],
    ...['webpack@5', 'pnpm@10', 'yarn@1', 'tsyringe@4', '@abraham/reflection@0.13', 'core-js@3'],
    'reflect-metadata-0.1@npm:reflect-metadata@0.1',
    'class-transformer-0.3@npm:class-transformer@0.3.1',
  );
  for (const project of [npm, pnpm, yarn]) {
    project.copy('test/package/app/copies-job.mjs', 'job.mjs');
    project.write(
      'schema.cjs',
      `module.exports = ${JSON.stringify(introspectionFromSchema(schema))}`,
    );
  }
});

afterAll(() => {
  for (const project of [npm, pnpm, yarn]) project.remove();
  server.close();
});

async function observe(project: Project, file: string) {
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`;
  return JSON.parse(await project.node(file, url));
}

async function observeBundle(project: Project, options: BuildOptions) {
  await build({
    absWorkingDir: project.root,
    entryPoints: ['job.mjs'],
    outfile: 'bundle.cjs',
    bundle: true,
    logLevel: 'error',
    ...options,
  });
  return observe(project, 'bundle.cjs');
}

describe('with class-transformer 0.4 and class-validator 0.13, installed by npm', () => {
  test('their decorators run on Node', async () => {
    expect(await observe(npm, 'job.mjs')).toEqual(outcome);
  });

  test.each<BuildOptions>([
    { platform: 'node' },
    { platform: 'node', mainFields: ['module', 'main'] },
    { platform: 'node', external: ['class-transformer'] },
    { platform: 'browser', minify: true },
    { platform: 'browser', mainFields: ['react-native', 'browser', 'main'] },
    { platform: 'browser', mainFields: ['es2015', 'module', 'main'] },
  ])('they run in an esbuild bundle with %j', async options => {
    expect(await observeBundle(npm, options)).toEqual(outcome);
  });

  test('they run in a webpack bundle for Node', async () => {
    const config = { mode: 'production', target: 'node', entry: './job.mjs' };
    const options = JSON.stringify({ ...config, optimization: { minimize: false } });
    await npm.node('-e', `require('webpack')(${options}, error => { if (error) throw error })`);

    expect(await observe(npm, 'dist/main.js')).toEqual(outcome);
  });

  test('they run from a second copy, of 0.3, on Node', async () => {
    const alias = { 'class-transformer': 'class-transformer-0.3' };

    expect(await observeBundle(npm, { platform: 'node', packages: 'external', alias })).toEqual(
      outcome,
    );
  });

  test('loadAs refuses classes that two copies have decorated between them', async () => {
    const script = `const { loadAs } = require('snugql');
      class Line {} class Order {}
      require('class-transformer-0.3').Expose({ name: 'unit_price' })(Line.prototype, 'price');
      require('class-transformer').Type(() => Line)(Order.prototype, 'lines');
      loadAs(Order, { lines: [{ unit_price: 250 }] })`;

    await expect(npm.node('-e', script)).rejects.toThrow(
      'UsageError: Loading Order would skip decorators of Line, which come from a second copy',
    );
  });

  test('an app that uses neither library loads neither', async () => {
    const script = `const { Field, ObjectType, Schema } = require('snugql');
      class Query {} Field()(Query.prototype, 'name'); ObjectType()(Query);
      Schema.fromSDL('type Query { name: String }', { types: [Query] }).query(_ => _.name);
      Object.keys(require.cache).filter(file => /class-(transformer|validator)/.test(file))`;

    expect(await npm.node('-p', script)).toBe('[]\n');
  });
});

test('pnpm shares a class-transformer that the app adds later, so a bundle runs it', async () => {
  const add = (...packages: string[]) =>
    pnpm.node(join(npm.root, 'node_modules/.bin/pnpm'), 'add', '--prefer-offline', ...packages);
  await add(tarball, 'class-validator@0.14', 'graphql-ws@6');
  await add('class-transformer@0.4.0');

  expect(await observe(pnpm, 'job.mjs')).toEqual(outcome);
  expect(await observeBundle(pnpm, { platform: 'browser' })).toEqual(outcome);
});

test('yarn classic brings class-transformer, and the one that the app adds runs too', async () => {
  const registry = (await run('npm', ['config', 'get', 'registry'], yarn.root)).trim();
  const flags = ['--registry', registry, '--cache-folder', join(yarn.root, 'cache')];
  const add = (...packages: string[]) =>
    yarn.node(join(npm.root, 'node_modules/.bin/yarn'), 'add', ...flags, ...packages);
  await add(tarball);
  expect(await observe(yarn, 'job.mjs')).toEqual(outcome);

  await add('class-transformer@0.4.0');
  expect(existsSync(join(yarn.root, 'node_modules/snugql/node_modules/class-transformer'))).toBe(
    true,
  );
  expect(await observe(yarn, 'job.mjs')).toEqual(outcome);
});

describe('beside a metadata polyfill', () => {
  const ABRAHAM = '@abraham/reflection';
  const POLYFILLS = [ABRAHAM, 'core-js/full/reflect', 'reflect-metadata-0.1', 'reflect-metadata'];

  beforeAll(() => {
    npm.copy('test/package/app/polyfills-job.cjs', 'polyfills.cjs');
    const modules = join(npm.root, 'node_modules');
    cpSync(join(modules, 'snugql'), join(modules, 'second'), { recursive: true });
    const own = join(modules, 'second/node_modules/reflect-metadata');
    cpSync(join(modules, 'reflect-metadata'), own, { recursive: true });
  });

  test.each([
    ...POLYFILLS.flatMap(polyfill => [`${polyfill} snugql`, `snugql ${polyfill}`]),
    'snugql second',
    `${ABRAHAM} snugql second`,
    `snugql ${ABRAHAM} second`,
    `reflect-metadata ${ABRAHAM} snugql`,
    'reflect-metadata-0.1 snugql reflect-metadata',
  ])("our metadata and the app's hold after loading %s", async order => {
    const names = order.split(' ');

    expect(JSON.parse(await npm.node('polyfills.cjs', ...names))).toEqual({
      selects: true,
      // That one polyfill discards what the app recorded before it, with or without us.
      kept: names.map((_, at) => at >= names.indexOf(ABRAHAM)),
      clash: expect.stringContaining('declared as'),
      injected: true,
    });
  });
});
