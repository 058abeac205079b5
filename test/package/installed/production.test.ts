import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { Project } from '../project';

const project = new Project();
let development, production;

async function outcomeUnder(...conditions: string[]) {
  await build({
    absWorkingDir: project.root,
    entryPoints: ['mistakes.mjs'],
    outfile: 'bundle.mjs',
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    conditions,
  });
  return JSON.parse(await project.node('bundle.mjs'));
}

beforeAll(async () => {
  await project.install(await project.pack());
  project.copy('test/package/app/mistakes.mjs', 'mistakes.mjs');
  project.write(
    'shop.graphql',
    `type Book { id: ID!, title: String!, year: Int }
    type Shelf { name: String }
    input Where { id: ID }
    type Query { book(id: ID!): Book, shelves(locale: String): [Shelf] }
    type Mutation { remove(where: Where!): Int }`,
  );
  const command = 'generate shop.graphql -o shop.mjs --for mistakes.mjs'.split(' ');
  await project.node('node_modules/.bin/snugql', ...command);
  development = await outcomeUnder('module');
  production = await outcomeUnder('module', 'production');
});
afterAll(() => project.remove());

test('a mistake fails with the same class, path and cause, and a code for its text', () => {
  const coded = Object.entries<any>(development.mistakes).map(([what, failure]) => {
    expect(failure.message).toMatch(/^(?!.*snugql error)/);
    return [what, { ...failure, message: expect.stringMatching(/snugql error \d{3} /) }];
  });

  expect(production.mistakes).toEqual(Object.fromEntries(coded));
  expect(production.mistakes['a field']).toEqual({
    name: 'SelectionError',
    message: 'snugql error 313 (see snugql/docs/error-codes.md) (at query.book).',
    path: ['query', 'book', 'titel'],
    cause: 'NoSuchField',
  });
});

test("each code's row, in the manual that the message points to, has the words of the full message", () => {
  const manual = readFileSync(
    join(project.root, 'node_modules/snugql/docs/error-codes.md'),
    'utf8',
  );

  for (const [what, { message }] of Object.entries<any>(production.mistakes)) {
    const [, code] = /snugql error (\d+)/.exec(message)!;
    const [, text] = new RegExp(`^\\| ${code} +\\| \`(.*?)\``, 'm').exec(manual)!;
    for (const words of text.split(/<.*?>/))
      expect(development.mistakes[what].message).toContain(words);
  }
});

test('what a server, the network or stored text has caused keeps its whole message', () => {
  for (const fault of Object.values(development.faults)) expect(fault).toHaveProperty('message');
  expect(production.faults).toEqual(development.faults);
});

test('a slice treats the names that it lacks in the same way in both builds', () => {
  for (const { beyondTheSlice } of [development, production]) {
    expect(beyondTheSlice).toEqual({
      'a scope': { value: true },
      'a stored type': { value: 'Emma' },
      'a stored field': { value: 'Emma' },
      'a stored key': { value: 'Emma' },
      instanceof: expect.objectContaining({ name: 'SchemaError' }),
    });
  }
});

test('Node has whole messages under the same condition', async () => {
  const printed = await project.node('--conditions=production', 'mistakes.mjs');

  expect(JSON.parse(printed).mistakes['a field'].message).toContain('Did you mean "title"?');
});
