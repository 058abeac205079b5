import { mkdtempSync, openAsBlob, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import axios from 'axios';
import {
  Executor,
  Field,
  InputType,
  ObjectType,
  Scalar,
  Schema,
  SelectionError,
  UsageError,
  axiosClient,
  fetchClient,
  rawQuery,
} from 'snugql';
import { syncClient, undiciClient } from 'snugql/node';
import { useGraphQLServer } from '../../support/graphql-server';
import { failureOf, useServers } from '../../support/http-server';
import { answer, useLibraries } from './servers';

const typeDefs = `
  scalar Upload
  scalar JSON
  type Stored { name: String!, type: String!, hex: String! }
  input Page { scan: Upload, note: String }
  input Album { cover: Upload!, pages: [Page!]! }
  type Query { ok: Boolean }
  type Mutation {
    store(file: Upload!, note: String): Stored!
    storeAll(files: [Upload!]!): [Stored!]!
    storeAlbum(album: Album!): [Stored!]!
    storeAny(value: JSON!): Stored!
  }
`;

const stored = async (file: File) => ({
  name: file.name,
  type: file.type,
  hex: Buffer.from(await file.arrayBuffer()).toString('hex'),
});

const yoga = useGraphQLServer(typeDefs, {
  Mutation: {
    store: (_, { file }) => stored(file),
    storeAll: (_, { files }) => files.map(stored),
    storeAlbum: (_, { album }) =>
      [album.cover, ...album.pages.flatMap(page => page.scan ?? [])].map(stored),
    storeAny: (_, { value }) => stored(value.deep[1].file),
  },
});
const serve = useServers();
const start = useLibraries();

@ObjectType('Stored')
class Stored {
  @Field() name!: string;
  @Field() type!: string;
  @Field() hex!: string;
  get text() {
    return Buffer.from(this.hex, 'hex').toString();
  }
}

@InputType('Album')
class Album {
  @Field() cover!: File;
  @Field() pages!: object[];
}

const schema = Schema.fromSDL(typeDefs, { types: [Stored, Album] });
const text = (name: string) => new File([`in ${name}`], name, { type: 'text/plain' });
const store = (file: Blob) => schema.mutation(_ => _.store({ file }, Stored));
const DOCUMENT = 'mutation ($file: Upload!) { store(file: $file) { name type hex } }';

describe.each([
  ['axiosClient()', axiosClient()],
  ['an axios instance', axios.create()],
  ['an axios instance on fetch', axios.create({ adapter: 'fetch' })],
  ['fetchClient()', fetchClient()],
  ['undiciClient()', undiciClient()],
  ['syncClient() under execute', syncClient()],
] as [string, object][])('an upload through %s', (_name, client) => {
  const executor = () => new Executor({ url: yoga.url, client });

  test('keeps the name, the type and every byte', async () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const result = await executor().execute(
      store(new File([bytes], 'été 写真.png', { type: 'image/png' })),
    );

    expect(result.store).toBeInstanceOf(Stored);
    expect(result.store).toMatchObject({
      name: 'été 写真.png',
      type: 'image/png',
      hex: Buffer.from(bytes).toString('hex'),
    });
  });

  test('takes a Blob, an empty file and a file on disk', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'snugql-upload-'));
    try {
      writeFileSync(join(folder, 'a'), 'on disk');
      const onDisk = new File([await openAsBlob(join(folder, 'a'))], 'a.txt');
      const files = [new Blob(['bare']), new File([], 'empty'), onDisk];
      const { storeAll } = await executor().execute(
        schema.mutation(_ => _.storeAll({ files }, Stored)),
      );

      expect(storeAll.map(file => [file.name, file.type, file.text])).toEqual([
        ['blob', 'application/octet-stream', 'bare'],
        ['empty', 'application/octet-stream', ''],
        ['a.txt', 'application/octet-stream', 'on disk'],
      ]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  test('finds files in input classes, nested lists and JSON, the same one twice', async () => {
    const [cover, scan] = [text('cover'), text('scan')];
    const pages = [{ scan }, { note: 'blank' }, { scan: cover }];
    const album = Object.assign(new Album(), { cover, pages });
    const result = await executor().execute(
      schema.mutation(_ =>
        _.storeAlbum({ album }, Stored).storeAny({ value: { deep: [0, { file: scan }] } }, Stored),
      ),
    );

    expect(result.storeAlbum.map(file => file.text)).toEqual(['in cover', 'in scan', 'in cover']);
    expect(result.storeAny.text).toBe('in scan');
  });

  test('works in written documents, raw queries and prepared operations', async () => {
    const prepared = schema.prepare('mutation', (_, $: { file: File }) =>
      _.store({ file: $.file }, Stored),
    );
    const operations = [
      schema.operation(DOCUMENT, { file: text('written') }),
      rawQuery(DOCUMENT, { file: text('raw') }),
      prepared({ file: text('first') }),
      prepared({ file: text('second') }),
    ];
    const results = await Promise.all(operations.map(one => executor().execute<any>(one)));

    expect(results.map(result => result.store.name)).toEqual(['written', 'raw', 'first', 'second']);
  });

  test('is not spoiled by a default Content-Type', async () => {
    const headers = { 'Content-Type': 'application/json' };

    expect((await executor().execute(store(text('a')), { headers })).store.text).toBe('in a');
  });

  test('is sent whole again after a 307', async () => {
    const old = await serve((_, response) => response.writeHead(307, { location: yoga.url }).end());

    expect((await executor().execute(store(text('a')), { url: old.url })).store.text).toBe('in a');
  });

  test('is ordered operations, map, files, with null in place and each file once', async () => {
    const server = await serve((_, response) => answer(response, 200, { data: { storeAll: [] } }));
    const [a, b] = [text('a'), text('b')];
    const operation = schema.mutation(_ => _.storeAll({ files: [a, b, a] }, Stored));
    await executor().execute(operation, { url: server.url });
    const [{ body, headers }] = server.received;
    const form = await new Response(new Uint8Array(body), {
      headers: { 'content-type': headers['content-type']! },
    }).formData();

    expect([...form.keys()]).toEqual(['operations', 'map', '0', '1']);
    expect(JSON.parse(form.get('operations') as string)).toEqual({
      query: operation.document,
      variables: { files: [null, null, null] },
    });
    expect(JSON.parse(form.get('map') as string)).toEqual({
      0: ['variables.files.0', 'variables.files.2'],
      1: ['variables.files.1'],
    });
  });
});

test('a declared Upload scalar takes files, and may make them in its dump', async () => {
  @Scalar()
  class Upload extends File {}
  @Scalar({ name: 'Upload', dump: (name: string) => text(name) })
  class Named {}
  const run = (scalar: typeof Named, file: unknown) =>
    new Executor({ url: yoga.url }).execute(
      Schema.fromSDL(typeDefs, { types: [scalar] }).mutation(_ => _.store({ file }, Stored)),
    );

  expect((await run(Upload as never, new Upload(['own'], 'a'))).store.text).toBe('own');
  expect((await run(Upload as never, text('plain'))).store.text).toBe('in plain');
  expect((await run(Named, 'made')).store.text).toBe('in made');
});

test('a file is refused where the schema wants a String', () => {
  const build = () => schema.mutation(_ => _.store({ file: text('a'), note: text('b') }, Stored));

  expect(build).toThrow(SelectionError);
  expect(build).toThrow('Expected a String, got a File');
});

test('a file is refused under a key that the map cannot name', async () => {
  const operation = schema.mutation(_ => _.storeAny({ value: { 'a.txt': text('a') } }, Stored));
  const error = await failureOf(new Executor({ url: yoga.url }).execute(operation));

  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toBe('A file cannot be sent under a key that is empty or holds a dot');
  expect(yoga.received).toEqual([]);
});

test('Apollo Server lets an upload past its CSRF check only with a preflight header', async () => {
  const { url } = await start('Apollo Server');
  const send = (headers?: Record<string, string>) =>
    failureOf(new Executor({ url, headers }).execute(store(text('a'))));

  expect((await send()).message).toMatch('Cross-Site Request Forgery');
  // It has no multipart parser of its own, so this is as far as the request can get.
  expect((await send({ 'Apollo-Require-Preflight': 'true' })).message).toMatch('POST body missing');
});
