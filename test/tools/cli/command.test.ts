import { existsSync, readFileSync } from 'node:fs';
import { Schema } from 'snugql';
import { run } from '../../../src/tools/cli/run';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { useFolder } from '../../support/temporary-folder';
import { FORGE, forgeResolvers } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';
import { startServer, useServers } from '../../support/http-server';
import { GITHUB_JSON, introspectionAt } from '../../support/real-schemas';

const server = useGraphQLServer(FORGE, forgeResolvers);
const serve = useServers();
const folder = useFolder();

async function snugql(args: string[], isTTY = false) {
  const result = { code: -1, stdout: '', stderr: '' };
  result.code = await run(args, {
    stdout: { write: text => (result.stdout += text) },
    stderr: { write: text => (result.stderr += text), isTTY },
  });
  return result;
}

test.each([[[]], [['pull']], [['generate']], [['check']], [['manifest']], [['scaffold']]])(
  '%j --help lists the exit codes',
  async command => {
    const { code, stdout } = await snugql([...command, '--help']);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Usage: snugql[^]*Exit codes:/);
  },
);

test("--version is the package's", async () => {
  const { version } = require('../../../package.json');
  expect(await snugql(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test('with no arguments it shows its help, and fails', async () => {
  expect(await snugql([])).toMatchObject({ code: 2, stderr: expect.stringContaining('Commands:') });
});

describe('pull', () => {
  test.each(['a.json', 'a.graphql'])('sends each header, and saves %s', async name => {
    const file = folder.path(name);
    const headers = ['-H', 'Authorization: Bearer s3cret', '--header', 'X-Time:12:30'];
    const result = await snugql(['pull', `${server.url}?key=s3cret`, '-o', file, ...headers]);

    expect(result).toMatchObject({ code: 0, stdout: '' });
    expect(result.stderr.replace(/\d+ kB/, 'N kB')).toBe(
      `Downloading the schema from ${server.url}\nDownloaded N kB\nWrote ${file}\n`,
    );
    const sent = server.received[0].headers;
    expect([sent.get('authorization'), sent.get('x-time')]).toEqual(['Bearer s3cret', '12:30']);
    expect((await Schema.fromPath(file)).describe('Repository')).toBe(
      Schema.fromSDL(FORGE).describe('Repository'),
    );
  });

  test('counts a large download: by the line in a log, in place on a terminal', async () => {
    const body = JSON.stringify({ data: introspectionAt(GITHUB_JSON) });
    const github = await serve((_, response) => response.end(body));
    const args = ['pull', github.url, '-o', folder.path('a.json')];

    expect((await snugql(args)).stderr).toMatch(/\n {2}1\.\d MB\n {2}2\.\d MB\n/);
    const updates = (await snugql(args, true)).stderr.split('\r\x1b[K');
    expect(updates.length).toBeGreaterThan(10);
    expect(updates.at(-1)).toMatch(/^Downloaded \d\.\d MB\n/);
  });

  test('--quiet prints nothing', async () => {
    const result = await snugql(['pull', server.url, '-qo', folder.path('a.json')]);
    expect(result).toEqual({ code: 0, stdout: '', stderr: '' });
  });

  test.each([
    [
      401,
      '{"message":"Bad token s3cret-token\\n\\u001b[2J"}',
      /answered 401: Bad token \*\*\* \[2J/,
    ],
    [200, '<html>Sign in</html>', /HTML page/],
    [200, '{"data":{"__schema":{"ty', /cut off/],
    [400, '{"errors":[{"message":"Introspection is disabled"}]}', /introspection turned off/],
  ])('a %i with %s is one line, and the old file stays', async (status, body, cause) => {
    const faulty = await serve((_, response) => response.writeHead(status).end(body));
    const file = folder.write('a.json', 'old');
    const header = 'Authorization: Bearer s3cret-token';
    const result = await snugql(['pull', `${faulty.url}?k=s3cret`, '-qo', file, '-H', header]);

    expect(result).toMatchObject({ code: 3, stderr: expect.stringMatching(/^snugql: .*\n$/) });
    expect(result.stderr).toMatch(cause);
    expect(result.stderr).not.toContain('s3cret');
    expect(readFileSync(file, 'utf8')).toBe('old');
  });

  test('a server that has stopped is named, without the password in its URL', async () => {
    const gone = await startServer();
    await gone.close();
    const url = gone.url.replace('//', '//me:s3cret@');
    const { code, stderr } = await snugql(['pull', url, '-o', folder.path('a.json')]);
    expect([code, stderr]).toEqual([3, expect.stringContaining('ECONNREFUSED')]);
    expect(stderr).not.toContain('s3cret');
  });

  test('--timeout ends a download that stalls', async () => {
    const slow = await serve((_, response) => response.write('{"data":'));
    const result = await snugql([
      'pull',
      slow.url,
      '-o',
      folder.path('a.json'),
      '--timeout',
      '0.2',
    ]);
    expect(result).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('timed out after 200'),
    });
  });
});

describe('generate', () => {
  test('writes the module for a file, and makes its folder', async () => {
    const source = folder.write('a.graphql', FORGE);
    expect((await snugql(['generate', source, '-o', folder.path('src/api.ts')])).code).toBe(0);
    expect(readFileSync(folder.path('src/api.ts'), 'utf8')).toBe(
      generateModule(Schema.fromSDL(FORGE).registry),
    );
  });

  test('writes the module for a server, with no credential in it', async () => {
    const args = [`${server.url}?key=s3cret`, '-o', folder.path('api.ts'), '-H', 'X-Key: s3cret'];
    expect((await snugql(['generate', ...args])).code).toBe(0);
    expect(server.received[0].headers.get('x-key')).toBe('s3cret');
    const text = readFileSync(folder.path('api.ts'), 'utf8');
    expect(text).toContain('export class Repository');
    expect(text).not.toContain('s3cret');
  });

  test('names a source that is missing, and writes nothing', async () => {
    const source = folder.path('none.json');
    expect(await snugql(['generate', source, '-o', folder.path('api.ts')])).toEqual({
      code: 3,
      stdout: '',
      stderr: `snugql: Cannot read ${source}: there is no such file or folder.\n`,
    });
    expect(existsSync(folder.path('api.ts'))).toBe(false);
  });
});

test.each([
  ['pull URL', "required option '-o, --output <file>'"],
  ['pull URL -o a -H s3cret', "Header 1 is not of the form -H 'Name: value'"],
  ['pull URL -o a -H A:b -H Authorization:', 'Header 2 has no value'],
  ['pull URL -o a -H A:s3cret\nB:c', 'Header 1 has a line break'],
  ['pull URL -o a -H Authorization: Bearer s3cret', 'too many arguments'],
  ['pull URL -o a --heder=A:s3cret', "unknown option '--heder…'"],
  ['pull URL -o a -XA:s3cret', "unknown option '-X…'"],
  ['pull URL -o a --timeout soon', '--timeout takes a number'],
  ['pull me:s3cret@host.invalid -o a', 'begin with http:// or https://'],
  ['generate host.invalid/graphql?key=s3cret -o a', 'begin with http:// or https://'],
  ['generate 127.0.0.1:4000/graphql -o a', 'begin with http:// or https://'],
  ['pull api.host.invalid/graphql -o a', 'begin with http:// or https://'],
  ['URL?key=s3cret', "unknown command 'http…'"],
  ['pul', "unknown command 'pul' (Did you mean pull?)"],
  ['check a.js', "required option '-s, --schema <source>'"],
])('%j is a usage error of one line that shows no secret', async (line, message) => {
  const { code, stdout, stderr } = await snugql(line.replace('URL', server.url).split(' '));
  expect([code, stdout, server.received]).toEqual([2, '', []]);
  expect(stderr).toMatch(/^snugql: .*\n$/);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('s3cret');
});

describe('a schema in several files', () => {
  const write = () => [
    folder.write('a.graphql', 'type Query { a: Int }'),
    folder.write('b.graphql', 'extend type Query { b: Int }'),
  ];

  test('gives one module, however the files are named', async () => {
    const [a, b] = write();
    const expected = generateModule(Schema.fromSDL('type Query { a: Int, b: Int }').registry);
    const output = folder.path('api.ts');
    for (const sources of [[folder.path()], [folder.path('?.graphql')], [b, a]]) {
      expect(await snugql(['generate', ...sources, '-o', output])).toMatchObject({ code: 0 });
      expect(readFileSync(output, 'utf8')).toBe(expected);
    }
  });

  test('cannot be joined with a URL, which is not shown', async () => {
    const args = ['generate', ...write(), `${server.url}?key=s3cret`, '-o', folder.path('api.ts')];
    expect(await snugql(args)).toMatchObject({
      code: 2,
      stderr: 'snugql: A URL cannot be joined with other sources.\n',
    });
  });
});
