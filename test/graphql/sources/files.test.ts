import * as fs from 'node:fs';
import fsPromises from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildClientSchema, buildSchema, introspectionFromSchema, printSchema } from 'graphql';
import { Schema, SchemaError, UsageError } from 'snugql';
import { failureOf } from '../../support/http-server';
import { introspectionAt, SHOPIFY_JSON } from '../../support/real-schemas';
import { useFolder } from '../../support/temporary-folder';

const folder = useFolder();

const SDL = `"""
Café ☕
on two lines
"""
type Query {
  hello(name: String = "wörld"): String
}`;
const data = introspectionFromSchema(buildSchema(SDL));
const JSON_TEXT = JSON.stringify({ data }, null, 2);
const schema = Schema.fromSDL(SDL);
const read = (name: string) => fs.readFileSync(folder.path(name), 'utf8');

describe.each([
  ['a reply', JSON_TEXT],
  ['its data', JSON.stringify(data)],
  ['the bare schema', JSON.stringify(data.__schema, null, 1)],
  ['SDL', SDL],
])('%s, under any name,', (_, text) => {
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  test.each<[string, string | Buffer]>([
    ['as it is', text],
    ['with a byte-order mark', `\uFEFF${text}`],
    ['with two of them', `\uFEFF\uFEFF${text}`],
    ['with CRLF', text.replaceAll('\n', '\r\n')],
    ['from PowerShell', utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}\r\n`)],
    ['as big-endian UTF-16', utf16(`\uFEFF${text}`).swap16()],
    ['as UTF-16 with no mark', utf16(text)],
    ['between empty lines', `\n\n${text}\n\n`],
  ])('reads the same %s', async (_, content) => {
    const loaded = await Schema.fromPath(folder.write('schema.txt', content));
    expect(loaded.describe('Query')).toBe(schema.describe('Query'));
  });
});

test('SDL from before 2018 is read', async () => {
  const file = folder.write(
    'old.graphql',
    `interface A { a: ID } interface B { a: ID }
    enum Empty {
    }
    scalar JSON
    type Query implements A, B @key { a(x: JSON = {}): ID }`,
  );
  const old = await Schema.fromPath(file);
  expect(old.describe('Query')).toBe('Query (object)\nImplements: A, B\n\n  a(x: JSON = {}): ID');
  expect(old.describe('Empty')).toBe('Empty (enum)');
});

describe('a file that is no schema is named, with the cause:', () => {
  test.each<[string, string | Buffer, string]>([
    ['nothing', '', 'is empty'],
    ['a mark alone', '\uFEFF\r\n', 'is empty'],
    ['an error reply', '{"errors":[{"message":"Log in"}],"data":null}', 'not a schema: "Log in"'],
    ['a REST error', '{"message":"Bad token ghp_0123456789abcdef"}', '"Bad token ***"'],
    ['other JSON', '{"name":"app"}', 'has no "__schema"'],
    ['a JSON list', '[]', 'is a list'],
    ['broken JSON', '{\n  "a": 1,\n}', 'is not valid JSON at line 3, column 1'],
    ['an HTML page', '\n<!DOCTYPE html><title>Sign in</title>', 'is an HTML page'],
    ['operations', 'query A { a }', 'holds operations'],
    ['an anonymous query', '{ viewer { login } }', 'holds operations'],
    ['cut-off SDL', SDL.slice(0, -3), 'may be cut off'],
    ['the output of curl -i', `HTTP/1.1 200 OK\r\n\r\n${JSON_TEXT}`, 'begins with HTTP headers'],
    ['gzip', gzipSync(SDL), 'is compressed'],
    ['a code page', Buffer.from(SDL, 'latin1'), 'is not UTF-8 text at line 2'],
    ['a damaged type', JSON_TEXT.replace('"type":', '"typo":'), 'Query.hello.name has no type'],
  ])('%s', async (_, content, cause) => {
    const file = folder.write('saved.json', content);
    const error = await failureOf(Schema.fromPath(file));
    expect(error).toBeInstanceOf(SchemaError);
    expect(error.message).toContain(file);
    expect(error.message).toContain(cause);
  });

  test('JSON that is cut off, at any of its first 600 bytes', async () => {
    const bytes = Buffer.from(JSON.stringify({ data }));
    for (let end = 1; end <= 600; end++) {
      const file = folder.write('cut.json', bytes.subarray(0, end));
      await expect(Schema.fromPath(file)).rejects.toThrow(`${file} is cut off`);
    }
  });

  test('an empty folder', async () => {
    await expect(Schema.fromPath(folder.path())).rejects.toThrow(
      `No schema file is found at ${folder.path()}`,
    );
  });
});

test('fromPath takes a file: URL, and refuses a server without showing its URL', async () => {
  const loaded = await Schema.fromPath(pathToFileURL(folder.write('a b.gql', SDL)));
  expect(loaded.describe('Query')).toContain('hello');
  const error = await failureOf(Schema.fromPath('http://127.0.0.1/graphql?key=s3cret'));
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toBe('A schema file needs a path. For a server, use Schema.fromUrl.');
  await expect(Schema.fromPath(undefined as never)).rejects.toThrow(UsageError);
});

test("Shopify's schema is saved as graphql-js prints it", async () => {
  await (await Schema.fromPath(SHOPIFY_JSON)).toPath(folder.path('shopify.graphql'));
  const reference = printSchema(buildClientSchema(introspectionAt(SHOPIFY_JSON)));
  expect(read('shopify.graphql')).toBe(`${reference}\n`);
});

describe('toPath', () => {
  afterEach(() => jest.restoreAllMocks());

  test("keeps a file's mode, and leaves nothing beside it", async () => {
    const file = folder.write('a.graphql', 'old');
    fs.chmodSync(file, 0o660);
    await schema.toPath(file);
    expect([read('a.graphql'), fs.statSync(file).mode & 0o777]).toEqual([`${SDL}\n`, 0o660]);
    expect(fs.readdirSync(folder.path())).toEqual(['a.graphql']);
  });

  test.each([true, false])('writes through links (the target exists: %s)', async exists => {
    fs.mkdirSync(folder.path('real'));
    if (exists) folder.write('real/target', 'old');
    fs.symlinkSync('real/target', folder.path('middle'));
    fs.symlinkSync('middle', folder.path('a.graphql'));
    await schema.toPath(folder.path('a.graphql'));
    expect(fs.readlinkSync(folder.path('a.graphql'))).toBe('middle');
    expect(read('real/target')).toBe(`${SDL}\n`);
  });

  test('leaves the old file whole while it writes, and after the disk fills', async () => {
    const file = folder.write('a.graphql', 'old');
    const { open } = fsPromises;
    let midway: string | undefined;
    jest.spyOn(fsPromises, 'open').mockImplementation(async (...args) => {
      const handle = await open(...args);
      handle.writeFile = async () => {
        await handle.write('half');
        midway = read('a.graphql');
        throw Object.assign(new Error(), { code: 'ENOSPC' });
      };
      return handle;
    });
    await expect(schema.toPath(file)).rejects.toThrow(`Cannot write ${file}: the disk is full.`);
    expect([midway, read('a.graphql')]).toEqual(['old', 'old']);
    expect(fs.readdirSync(folder.path())).toEqual(['a.graphql']);
  });

  test('names a missing folder, and a folder in the place of the file', async () => {
    await expect(schema.toPath(folder.path('no/a.json'))).rejects.toThrow('no such file or folder');
    await expect(schema.toPath(folder.path())).rejects.toThrow('it is a folder');
  });
});
