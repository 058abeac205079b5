import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { run } from '../../../src/tools/cli/run';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { addLibrary, printedBy } from '../../compilers/library';
import { Project } from '../../package/project';
import { FORGE } from '../../support/forge';
import { loadModule } from '../codegen/load-module';
import { nastyIntrospection } from '../codegen/nasty-schema';

const project = new Project();
const at = (file: string) => join(project.root, file);
beforeAll(async () => {
  await addLibrary(project);
  // Node finds the named exports of CommonJS only in some forms, of which this is one.
  const names = 'exports.defineModule = all.defineModule; exports.Generated = all.Generated;';
  project.write('node_modules/snugql/main.js', `const all = require('./index.js'); ${names}`);
  project.write('node_modules/snugql/package.json', '{ "main": "main.js" }');
  project.write('forge.graphql', FORGE);
  project.write('nasty.json', JSON.stringify(nastyIntrospection()));
  project.write('esm/package.json', '{ "type": "module" }');
});
afterAll(() => project.remove());

async function generate(source: string, output: string) {
  let log = '';
  const stream = { write: (text: string) => (log += text) };
  const code = await run(['generate', at(source), '-o', at(output)], {
    stdout: stream,
    stderr: stream,
  });
  return { code, log };
}

const imported = (file: string, expression: string) =>
  printedBy(
    project,
    '-e',
    `import('./${file}').then(api => console.log(JSON.stringify(${expression})))`,
  );

test.each([
  ['esm/src/api.js', 'esm/src/api.d.ts', 'import'],
  ['esm/api.cjs', 'esm/api.d.cts', 'require'],
  ['src/api.js', 'src/api.d.ts', 'require'],
  ['api.mjs', 'api.d.mts', 'import'],
])('-o %s runs as it is, has %s beside it, and uses %s', async (file, declarations, word) => {
  const { code, log } = await generate('forge.graphql', file);
  const query = 'api.createSchema().query(_ => _.search(api.Issue.$select(_ => _.state)))';

  expect([code, log]).toEqual([0, expect.stringContaining(`Wrote ${at(declarations)}`)]);
  expect(readFileSync(at(file), 'utf8')).toMatch(new RegExp(`${word}.*'snugql'`));
  expect(readFileSync(at(declarations), 'utf8')).toContain('export declare class Issue<');
  expect(await imported(file, `[${query}.document, api.State]`)).toEqual([
    'query { search { __typename ... on Issue { state } } }',
    { OPEN: 'OPEN', CLOSED: 'CLOSED' },
  ]);
});

test.each(['nasty.mjs', 'nasty.cjs'])('%s exports what the TypeScript module does', async file => {
  const typescript = loadModule(
    generateModule(Schema.fromIntrospection(nastyIntrospection()).registry),
  );
  await generate('nasty.json', file);
  const names: string[] = await imported(file, 'Object.keys(api)');

  expect(names.filter(name => !/^(default|module\.exports)$/.test(name)).sort()).toEqual(
    Object.keys(typescript).sort(),
  );
});

test('a declaration file as the output is refused', async () => {
  expect(await generate('forge.graphql', 'only.d.ts')).toEqual({
    code: 2,
    log: expect.stringContaining(`Write -o ${at('only.js')} to get both`),
  });
  expect(existsSync(at('only.d.ts'))).toBe(false);
});

test('a package.json that cannot be read is named', async () => {
  project.write('bad/package.json', '{');
  expect(await generate('forge.graphql', 'bad/api.js')).toEqual({
    code: 2,
    log: expect.stringContaining(at('bad/package.json')),
  });
});
