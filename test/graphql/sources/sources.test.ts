import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { buildClientSchema, buildSchema, introspectionFromSchema, printSchema } from 'graphql';
import { bearer, execute, fetchClient, Schema, SchemaError } from 'snugql';
import { FORGE, forgeResolvers } from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

const server = useGraphQLServer(FORGE, forgeResolvers);
const other = useGraphQLServer(FORGE, forgeResolvers);
const folder = mkdtempSync(join(tmpdir(), 'snugql-'));
afterAll(() => rmSync(folder, { recursive: true }));
const reference = buildSchema(FORGE);

test('fromUrl takes executor options, and keeps the URL but no credential', async () => {
  const schema = await Schema.fromUrl(server.url, {
    auth: bearer('s3cret'),
    headers: { 'x-key': 's3cret' },
    client: fetchClient(),
  });
  await execute(schema.query(_ => _.big));
  expect(
    server.received.map(r => [r.headers.get('authorization'), r.headers.get('x-key')]),
  ).toEqual([
    ['Bearer s3cret', 's3cret'],
    [null, null],
  ]);
  expect(inspect(schema, { depth: null, showHidden: true })).not.toContain('s3cret');
});

test("a password in fromUrl's URL is not kept", async () => {
  const schema = await Schema.fromUrl(server.url.replace('//', '//me:s3cret@'));
  await execute(schema.query(_ => _.big));
  expect(server.received.at(-1).headers.get('authorization')).toBeNull();
});

test("the executor's URL outranks the schema's, and an operation's outranks both", async () => {
  const schema = Schema.fromSDL(FORGE, { url: server.url });
  await execute(
    schema.query(_ => _.big),
    { url: other.url },
  );
  expect([server.received.length, other.received.length]).toEqual([0, 1]);
  await execute(
    schema.query(_ => _.big, { url: server.url }),
    { url: other.url },
  );
  expect([server.received.length, other.received.length]).toEqual([1, 1]);
});

test('fromIntrospection takes the reply, its data or the bare schema', () => {
  const data = introspectionFromSchema(reference);
  for (const source of [{ data }, data, data.__schema]) {
    expect(Schema.fromIntrospection(source).mutation(_ => _.touch({ at: 1 })).document).toBe(
      'mutation($at: DateTime!) { touch(at: $at) }',
    );
  }
  expect(() => Schema.fromIntrospection({ data: {} })).toThrow(SchemaError);
});

test('toPath writes standard introspection JSON, or SDL by extension, and fromPath reads both', async () => {
  const [json, sdl] = [join(folder, 'a.json'), join(folder, 'a.graphql')];
  await Schema.fromSDL(FORGE).toPath(json);
  await (await Schema.fromPath(json)).toPath(sdl);
  expect(printSchema(buildClientSchema(JSON.parse(readFileSync(json, 'utf8'))))).toBe(
    printSchema(reference),
  );
  expect(readFileSync(sdl, 'utf8').trim()).toBe(printSchema(reference));
  expect((await Schema.fromPath(sdl)).query(_ => _.big).document).toBe('query { big }');
});

test('a missing file and bad SDL are SchemaErrors that name the place', async () => {
  await expect(Schema.fromPath(join(folder, 'none.json'))).rejects.toThrow(
    /Cannot read .*none\.json/,
  );
  expect(() => Schema.fromSDL('type Query {\n a Int }')).toThrow(/line 2, column 4/);
});
