import { execFile } from 'node:child_process';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { useGraphQLServer } from '../../support/graphql-server';
import { Project } from '../project';
import { checkout } from '../run';

const SDL = 'type Query { repo: Repo } type Repo { name: String, old: Int @deprecated }';
const server = useGraphQLServer(SDL, {});
const project = new Project();
const elsewhere = new Project();

function snugql(line: string, installedIn = project) {
  const command = join(installedIn.root, 'node_modules/.bin/snugql');
  return new Promise<{ code: unknown; stdout: string; stderr: string }>(resolve => {
    execFile(command, line.split(' '), { cwd: project.root }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

const declaring = (field: string) => `class Repo {}
  Field()(Repo.prototype, '${field}');
  ObjectType()(Repo);`;
const IMPORT = `import { Field, ObjectType } from 'snugql';`;
const REQUIRE = `const { Field, ObjectType } = require('snugql');`;
const TYPESCRIPT = `${IMPORT} @ObjectType() export class Repo { @Field() nome!: string }`;
const BROKEN = {
  code: 1,
  stdout:
    'broken      Repo.nome: Repo has no field "nome". Did you mean "name"?\n' +
    'Checked 1 class: 1 broken, 0 deprecated.\n',
  stderr: '',
};

beforeAll(async () => {
  const tarball = await project.pack();
  await project.install(tarball, 'graphql@16');
  await elsewhere.install(tarball, 'graphql@17');
  project.write('schema.graphql', SDL);
});
afterAll(() => [project, elsewhere].forEach(one => one.remove()));

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
  expect(await snugql('--version')).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test('manifest lists what ES and CommonJS modules export, and --check sees a change', async () => {
  const build = `const schema = Schema.fromSDL('${SDL}');
    const named = schema.prepare('query', _ => _.repo(_ => _.name));`;
  project.write('named.mjs', `import { Schema } from 'snugql'; ${build} export { named };`);
  project.write('raw.cjs', `exports.raw = require('snugql').rawQuery('{ repo { old } }');`);
  const line = 'manifest named.mjs raw.cjs -o list.json --format relay -q';

  expect(await snugql(line, elsewhere)).toEqual({ code: 0, stdout: '', stderr: '' });
  const texts = Object.values(JSON.parse(readFileSync(join(project.root, 'list.json'), 'utf8')));
  expect(texts.sort()).toEqual(['query { repo { name } }', '{ repo { old } }']);
  expect((await snugql(`${line} --check`)).code).toBe(0);
  expect((await snugql(`${line.replace(' raw.cjs', '')} --check`)).code).toBe(1);
});

test('the library reads servers and files without loading the command', async () => {
  const script = `const { Schema } = require('snugql');
    Schema.fromUrl('${server.url}')
      .then(schema => schema.toPath('saved.graphql'))
      .then(() => Schema.fromPath('saved.graphql'))
      .then(() => console.log(Object.keys(require.cache).join('\\n')))`;
  const loaded = await project.node('-e', script);
  expect(loaded).toContain('schema-file');
  expect(loaded).not.toMatch(/commander|cli.main/);
});

test.each([
  ['16', project],
  ['17', elsewhere],
])('with graphql %s, a pulled schema becomes a module that builds queries', async (_, from) => {
  expect((await snugql(`pull ${server.url} -o pulled.graphql`, from)).code).toBe(0);
  expect((await snugql('generate pulled.graphql -o api.ts', from)).code).toBe(0);
  project.write(
    'use.ts',
    `import { createSchema } from './api';
    console.log(createSchema().query(_ => _.repo(_ => _.name)).document);`,
  );
  expect(await project.tool('.bin/tsx', 'use.ts')).toBe('query { repo { name } }\n');
});

test.each([
  ['a.mjs', `${IMPORT} await Promise.resolve(); export ${declaring('nome')}`],
  [
    'a.cjs',
    `${REQUIRE} ${declaring('nome')} module.exports = Object.fromEntries([['Repo', Repo]]);`,
  ],
  [
    'open#timer.js',
    `${REQUIRE} ${declaring('nome')} exports.Repo = Repo; setInterval(() => {}, 99);`,
  ],
])('check reads %s', async (file, text) => {
  project.write(file, text);
  expect(await snugql(`check ${file} --schema schema.graphql`)).toEqual(BROKEN);
});

test('a deprecation on a live server fails only on request', async () => {
  project.write('old.mjs', `${IMPORT} export ${declaring('old')}`);
  const line = `check old.mjs --schema ${server.url} -H X-Key:k`;
  const stdout = expect.stringContaining('deprecated  Repo.old: Repo.old is deprecated');
  expect(await snugql(line)).toMatchObject({ code: 0, stdout });
  expect(await snugql(`${line} --fail-on-deprecated`)).toMatchObject({ code: 1, stdout });
  expect(server.received[0].headers.get('x-key')).toBe('k');
});

test.each([
  ['plain.mjs', 'export class Repo {}', 'plain.mjs exports no class with a snugql decorator'],
  ['throws.cjs', `throw new Error('No\\ndatabase')`, 'Cannot load throws.cjs: No database.'],
  ['lacks.cjs', `require('./gone')`, `Cannot load lacks.cjs: Cannot find module './gone'.`],
  ['bare.ts', TYPESCRIPT, 'Install tsx in the project'],
])('check fails in one line for %s', async (file, text, message) => {
  project.write(file, text);
  const { code, stdout, stderr } = await snugql(`check ${file} --schema schema.graphql`);
  expect([code, stdout, stderr]).toEqual([3, '', expect.stringMatching(/^snugql: .*\n$/)]);
  expect(stderr).toContain(message);
});

// The classes of an exported Schema are found only if the command knows it for a Schema.
const VIA_SCHEMA = `import { Field, ObjectType, Schema } from 'snugql';
  ${declaring('nome')}
  export const schema = Schema.fromSDL('${SDL.replace('name', 'nome')}', { types: [Repo] });`;

test("a command that is installed elsewhere checks with the module's own snugql", async () => {
  project.write('schema.mjs', VIA_SCHEMA);
  expect(await snugql('check schema.mjs --schema schema.graphql', elsewhere)).toEqual(BROKEN);
});

describe('with tsx in the project', () => {
  const tools = ['node_modules/tsx', 'node_modules/typescript'];
  beforeAll(() =>
    tools.forEach(tool => symlinkSync(join(checkout, tool), join(project.root, tool))),
  );
  afterAll(() => tools.forEach(tool => rmSync(join(project.root, tool))));

  test("check compares a property's declared type, which tsx does not emit", async () => {
    project.write('typed.ts', TYPESCRIPT.replace('nome!: string', 'name!: number'));
    expect(await snugql('check typed.ts --schema schema.graphql')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('Repo.name: declared as Number'),
    });
  });

  test.each([
    ['a.ts', TYPESCRIPT],
    ['a.mts', TYPESCRIPT],
    ['a.cts', TYPESCRIPT],
    ['index.ts', `export * from './a';`],
    ['schema.mts', VIA_SCHEMA],
    ['schema.cts', VIA_SCHEMA],
  ])('check reads %s', async (file, text) => {
    project.write('a.ts', TYPESCRIPT);
    project.write(file, text);
    expect(await snugql(`check ${file} --schema schema.graphql`)).toEqual(BROKEN);
  });

  test('check reads a subclass of a generated class', async () => {
    await snugql('generate schema.graphql -o api.ts');
    project.write(
      'mine.ts',
      `import { Field } from 'snugql';
      import * as api from './api';
      export class Repo extends api.Repo { @Field() nome!: string }`,
    );
    expect(await snugql('check mine.ts --schema schema.graphql')).toEqual(BROKEN);
  });
});

test('check takes a schema in several files, before or after its module', async () => {
  project.write('part-a.gql', 'type Query { a: Int }');
  project.write('part-b.gql', 'extend type Query { b: Int }');
  project.write(
    'parts.cjs',
    `const { Field, ObjectType } = require('snugql');
    exports.Query = class Query {};
    for (const name of ['a', 'b']) Field()(exports.Query.prototype, name);
    ObjectType()(exports.Query);`,
  );
  for (const args of [
    'parts.cjs -s part-a.gql -s part-b.gql',
    '--schema part-a.gql part-b.gql parts.cjs',
    'parts.cjs --schema part-*.gql',
  ]) {
    expect((await snugql(`check ${args}`)).stdout).toBe(
      'Checked 1 class: 0 broken, 0 deprecated.\n',
    );
  }
});
