import * as fs from 'node:fs';
import fsPromises from 'node:fs/promises';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Schema, SchemaError, UsageError } from 'snugql';
import { useFolder } from '../../support/temporary-folder';

const folder = useFolder();

function write(files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(folder.path(name)), { recursive: true });
    folder.write(name, content);
  }
}
const load = (...names: string[]) => Schema.fromPath(names.map(folder.path));
const fieldsOf = async (schema: Promise<Schema>) =>
  (await schema).describe('Query').match(/\w+(?=:)/g);
const field = (name: string) => `extend type Query { ${name}: Int }`;

afterEach(() => jest.restoreAllMocks());

describe('a schema in parts', () => {
  beforeEach(() =>
    write({
      'app [1]/a.graphql': `${field('a')} # no line end`,
      'app [1]/b/c.GQL': Buffer.from(`\uFEFF${field('c')}`, 'utf16le'),
      'app [1]/b/d.graphql': field('d'),
      'app [1]/root.graphqls': 'type Query { root: Int }',
      'app [1]/query.graphql': 'query ($a: Nowhere) { a }',
      'app [1]/todo.graphql': '# later\n',
      'app [1]/package.json': '{}',
      'app [1]/._a.graphql': '\0',
      'app [1]/.cache/e.graphql': field('hidden'),
      'app [1]/node_modules/x/f.graphql': field('installed'),
    }),
  );

  test.each([
    [[''], 'root a c d'],
    [['**/*.graphql'], 'a d'],
    [['*.graphql'], 'a'],
    [['{a,b/?}.graphql'], 'a d'],
    [['[!q]*.graphql'], 'a'],
    [['b', 'a.graphql', 'b/*'], 'a c d'],
    [['node_modules/x'], 'installed'],
    [['**/node_modules/*/*.graphql', '**/.cache/*'], 'hidden installed'],
  ])('is read from %j', async (names, fields) => {
    const schema = load(...names.map(name => `app [1]/${name}`));
    expect(await fieldsOf(schema)).toEqual(fields.split(' '));
  });

  test('is read from a file: URL, and through links, also one that leads back', async () => {
    write({ 'shared/s.graphql': field('s') });
    fs.symlinkSync('../../shared', folder.path('app [1]/b/link'));
    fs.symlinkSync('.', folder.path('app [1]/b/loop'));
    const schema = Schema.fromPath(pathToFileURL(folder.path('app [1]/b')));
    expect(await fieldsOf(schema)).toEqual(['c', 'd', 's']);
  });

  test('is not read in part when a folder cannot be listed', async () => {
    const { readdir } = fsPromises;
    jest.spyOn(fsPromises, 'readdir').mockImplementation(async (path, options) => {
      if (/\bb.?$/.test(String(path))) throw Object.assign(new Error(), { code: 'EACCES', path });
      return readdir(path, options);
    });
    await expect(load('app [1]')).rejects.toThrow(/b.?: permission is denied/);
  });
});

test('a file whose name looks like a glob is that file', async () => {
  write({ '[ab].graphql': field('real'), 'a.graphql': field('a') });
  expect(await fieldsOf(load('[ab].graphql'))).toEqual(['real']);
});

test('files may repeat fields and interfaces, and each name a root', async () => {
  const user = 'interface Node { id: ID } type User implements Node { id: ID }';
  write({
    'a.gql': `schema { query: Q } type Q { me: User } ${user}`,
    'b.gql': `schema { mutation: M } type M { go: Int } ${user}`,
  });
  const schema = await load('');
  expect(schema.describe('User')).toBe('User (object)\nImplements: Node\n\n  id: ID');
  expect(schema.mutation(_ => _.go).document).toBe('mutation { go }');
});

test.each([
  ['\n\ntype B { b: }', 'b.gql is not a schema at line 3, column 13: Syntax Error'],
  ['\ntype B { b: Gone }', 'b.gql is not a schema at line 2, column 13: Unknown type "Gone"'],
  [
    'type B { b: X, c: X\n d(e: Y): AWSDate }',
    'Unknown types "X" (b.gql, line 1, column 13), "Y" (b.gql, line 2, column 7). Define each',
  ],
  ['enum Query { A }', 'column 6: "Query" is two kinds of type. The other is at a.gql, line 1'],
  ['type Query { a: ID }', 'Query has "a: ID" here, but "a: Int" in a.gql, line 1, column 14.'],
  ['{"__schema": {}}', 'b.gql is JSON, and only SDL can be joined'],
  ['<html>', 'b.gql is an HTML page'],
])('the fault in %j is reported in its own file', async (text, message) => {
  write({ 'a.gql': 'type Query { a: Int }', 'b.gql': text });
  const error = await load('').catch(thrown => thrown);
  expect(error).toBeInstanceOf(SchemaError);
  expect(error.message.replaceAll(`${folder.path()}/`, '')).toContain(message);
});

test('every entry of a list must give a file', async () => {
  write({ 'a.gql': field('a') });
  await expect(load('a.gql', 'no/*.gql')).rejects.toThrow(`found at ${folder.path('no/*.gql')}`);
  await expect(load('a.gql', 'b.gql')).rejects.toThrow('b.gql: there is no such file');
  await expect(load()).rejects.toThrow(UsageError);
});

test("AppSync's scalars and directives need no definition, but a misspelt one does", () => {
  const sdl = `scalar AWSJSON
    type Query @aws_iam { at(from: AWSDate, where: AWSJSON): AWSTimestamp @aws_auth(cognito_groups: ["a"]) }`;
  const schema = Schema.fromSDL(sdl);
  expect(Object.keys(schema.types).filter(name => name.startsWith('AWS'))).toEqual([
    'AWSJSON',
    'AWSDate',
    'AWSTimestamp',
  ]);
  expect(() => Schema.fromSDL(sdl.replace('AWSDate', 'AWSDatetime'))).toThrow(
    'Unknown type "AWSDatetime"',
  );
});
