import {
  defineRepository,
  EntityManager,
  ErrorResponse,
  Executor,
  Field,
  FlushError,
  ObjectType,
  Schema,
  trustedDocuments,
  UnknownDocument,
} from 'snugql';
import { listDocuments } from '../../../src/tools/cli/list-documents';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { failureOf } from '../../support/http-server';
import { allOf, manifestOf, SHELF, useShelves } from '../../support/trusted-shelf';
import { loadModule } from '../../tools/codegen/load-module';

const start = useShelves();
const schema = Schema.fromSDL(SHELF);

@ObjectType('Author')
class Writer {
  @Field() id!: string;
  @Field() name!: string;
}

@ObjectType('Note')
class Remark {
  @Field() text!: string;
}

@ObjectType('Book', { finder: 'book' })
class Row {
  @Field() id!: string;
  @Field() title!: string;
  @Field() pages!: number;
  @Field(() => Writer) author!: Writer;
  @Field(() => Remark) notes!: Remark[];
}

@ObjectType('Book', { finder: 'sure' })
class Sure {
  @Field() title!: string;
}

@ObjectType('Book', { finder: 'book' })
class Blurb {
  @Field() blurb!: string;
}

const edit = schema.prepare('mutation', (_, $: { id: string; title?: string; pages?: number }) =>
  _.edit({ id: $.id, title: $.title, pages: $.pages }, Row),
);

const Rows = defineRepository(Row, {
  list: schema.prepare(
    'paginate',
    (_, $: { minPages?: number }) => _.books({ minPages: $.minPages, first: 4 }, _ => _.nodes(Row)),
    'books',
  ),
  create: (input: object) => schema.mutation(_ => _.add({ input }, Row)),
  update: ({ id }, changes) => edit({ id, ...changes }),
  remove: ({ id }) => schema.mutation(_ => _.drop({ id })),
});

const details = schema.fragment('Book', _ => _.blurb.author(_ => _.id.born).notes(_ => _.stars));
const withBlurb = schema.query(_ => _.book({ id: '1' }, _ => _.$use(Row).blurb));
const bare = schema.query(_ => _.book({ id: '2' }, _ => _.id.pages));
const grow = schema.prepare('mutation', (_, $: { id: string }) => _.grow({ id: $.id }));
const EXPORTS = { Rows, Sure, Blurb, details, withBlurb, bare, grow };

async function connect(exports: object = EXPORTS, batchSize?: number) {
  const server = await start(manifestOf(exports));
  const executor = new Executor({ url: server.url, client: trustedDocuments(), retry: false });
  return { server, executor, em: new EntityManager(schema, executor, { batchSize }) };
}

const keys = (count: number) => Array.from({ length: count }, (_, i) => String(i + 1));
const sizesOf = (ran: { variables: object }[]) => ran.map(one => Object.keys(one.variables).length);

/** Has a mutation run whose reply is lost, which leaves what it may have changed stale. */
async function loseGrowth(em: EntityManager, id: string) {
  const inner = trustedDocuments();
  const client = {
    ...inner,
    send: (request, options) =>
      inner.send(request, options).then(() => Promise.reject(new Error())),
  };
  await failureOf(em.execute(grow({ id }), { client }));
}

test('any number of keys up to 100 is one listed request', async () => {
  const { server, em } = await connect();
  for (const count of [1, 2, 3, 6, 10, 11, 21, 51, 100]) {
    em.clear();
    const rows = await em.findMany(Row, keys(count));
    expect(rows.map(row => row.title)).toEqual(keys(count).map(key => `T${key}`));
  }
  expect(sizesOf(server.ran)).toEqual([1, 2, 5, 10, 10, 20, 50, 100, 100]);
});

test.each([
  [30, 30, [10, 20]],
  [500, 130, [100, 50]],
])('a batchSize of %d is never passed', async (batchSize, count, sizes) => {
  const { server, em } = await connect(EXPORTS, batchSize);
  expect(await em.findMany(Row, keys(count))).not.toContain(null);
  expect(sizesOf(server.ran).sort()).toEqual(sizes);
});

test('any other server is asked as before, and the listed texts are among those', async () => {
  const server = await start();
  const em = new EntityManager(schema, new Executor({ url: server.url }));
  await em.findMany(Blurb, keys(3));
  await Promise.all([em.find(Sure, '7'), em.find(Writer, 'a1')]);
  em.clear();
  await em.findMany(Blurb, keys(5));

  // As d69ec5a sends them.
  expect(server.ran.slice(0, 2).map(({ query }) => query)).toEqual([
    'query FindEntities($id: ID!, $id2: ID!, $id3: ID!) { e0: book(id: $id) { id blurb } e1: book(id: $id2) { id blurb } e2: book(id: $id3) { id blurb } }',
    'query FindEntities($id: ID!, $ids: [ID!]!) { e0: sure(id: $id) { id title } e1: nodes(ids: $ids) { __typename ... on Author { id id name } } }',
  ]);
  expect([...manifestOf(EXPORTS).values()]).toContain(server.ran[2].query);
});

test('each class of one tick has its own request, and one that is not listed fails alone', async () => {
  const { em } = await connect({ Rows });
  const [row, writers, sure] = await Promise.all([
    em.find(Row, '1'),
    em.findMany(Writer, ['a2', 'a9']),
    failureOf(em.find(Sure, '1')),
  ]);
  expect([row.title, writers[0].name, writers[1]]).toEqual(['T1', 'A2', null]);
  expect(sure).toBeInstanceOf(UnknownDocument);
});

test.each([
  [
    ['1', '2', '999'],
    ['T1', 'T2', 'No book *** (at sure)'],
  ],
  [
    ['999', '1', '2', '3'],
    ['No book *** (at sure)', 'T1', 'T2', 'T3'],
  ],
])('an error goes once to its own key, wherever the copies stand: %j', async (ids, expected) => {
  const { em } = await connect();
  const ends = ids.map(id =>
    em.find(Sure, id).then(
      ({ title }) => title,
      error => error.message,
    ),
  );
  expect((await Promise.all(ends)).map(end => end.replace(' (in query FindEntities)', ''))).toEqual(
    expected,
  );
});

test('an error that the server met only in a copy goes to its key', async () => {
  const send = async ({ content }) => {
    const isCopied = Object.keys(JSON.parse(content).variables).length === 5;
    const body = isCopied
      ? { data: null, errors: [{ message: 'Gone', path: ['e4'] }] }
      : { data: { e0: { id: '1', title: 'A' }, e1: { id: '2', title: 'B' } } };
    return new Response(JSON.stringify(body));
  };
  const client = trustedDocuments((_: unknown, { body }: any) => send({ content: body }));
  const em = new EntityManager(schema, new Executor({ url: 'http://127.0.0.1', client }));
  const ends = keys(3).map(id =>
    em.find(Sure, id).then(
      ({ title }) => title,
      error => error,
    ),
  );
  expect(await Promise.all(ends)).toEqual(['A', 'B', expect.any(ErrorResponse)]);
});

test('a repository lists, flushes, creates, updates and removes', async () => {
  const { server, em } = await connect();
  const rows = em.repository(Rows);
  const listed = await allOf(rows.list({ minPages: 122 }));
  expect(listed).toHaveLength(9);
  listed[0].title = 'First';
  Object.assign(listed[1], { pages: 7, title: 'Second' });
  await em.flush();
  const made = await rows.create({ title: 'Made' });
  await rows.update(made, { pages: 3 });
  await rows.remove(listed[8]);

  expect(server.books.slice(121, 123)).toMatchObject([
    { title: 'First' },
    { title: 'Second', pages: 7 },
  ]);
  expect(server.books.slice(128)).toMatchObject([{ id: '129' }, { title: 'Made', pages: 3 }]);
  expect(await rows.find('130')).toBeNull();
  expect(server.refused).toEqual([]);
});

test("a repository's findMany is listed", async () => {
  @ObjectType('Book')
  class Filtered {
    @Field() id!: string;
  }
  const All = defineRepository(Filtered, {
    findMany: ids => schema.query(_ => _.rows({ ids }, Filtered)),
  });
  const { em } = await connect({ All });
  expect(await em.findMany(Filtered, ['3', '999', '1'])).toEqual([{ id: '3' }, null, { id: '1' }]);
});

test('a write that is not listed counts as refused, and not as lost', async () => {
  const { em } = await connect({ schema, Row });
  (await em.find(Row, '1')).title = 'New';
  const { outcomes } = await failureOf<FlushError>(em.flush());
  expect(outcomes).toMatchObject([{ status: 'refused', error: expect.any(UnknownDocument) }]);
});

test('populate takes an exported fragment or class, and refresh fetches those again', async () => {
  const { server, em } = await connect();
  const rows: any[] = await em.findMany(Row, keys(3));
  await em.populate(rows, details);
  expect(rows[2]).toMatchObject({ blurb: 'B3', author: { name: 'A1', born: 1 } });
  expect(rows[2].notes).toMatchObject([{ stars: 4 }]);

  const sure: any = await em.populate(await em.find(Sure, '9'), Blurb);
  Object.assign(server.books[8], { title: 'Nine', blurb: 'Neun' });
  expect(await em.refresh(sure)).toMatchObject({ title: 'Nine', blurb: 'Neun' });

  Object.assign(server.books[0], { title: 'One', blurb: 'Eins', author: server.authors[1] });
  server.books[0].notes = [{ text: 'Poor', stars: 1 }];
  await em.refresh(rows[0]);
  expect(rows[0]).toMatchObject({ title: 'One', blurb: 'Eins', author: { name: 'A2', born: 2 } });
  expect(rows[0].notes).toMatchObject([{ text: 'Poor', stars: 1 }]);
  expect(server.refused).toEqual([]);
});

test('a stale instance is fetched again by its class', async () => {
  const { server, em } = await connect();
  const [row] = await allOf(em.repository(Rows).list({ minPages: 130 }));
  await loseGrowth(em, '130');
  expect(row.pages).toBe(1130);
  expect(server.refused).toEqual([]);
});

test('what no class or fragment selects is fetched again by its query', async () => {
  const { server, em } = await connect();
  const [{ book: more }, { book: plain }]: any[] = [
    await em.execute(withBlurb),
    await em.execute(bare),
  ];
  server.books[0].blurb = 'Eins';
  await loseGrowth(em, '1');
  await loseGrowth(em, '2');
  expect([more.pages, more.blurb, plain.pages]).toEqual([1001, 'Eins', 1002]);
  await expect(em.refresh(more)).rejects.toThrow(
    'No trusted document fetches "blurb" of this Book',
  );
  expect(server.refused).toEqual([]);
});

describe('with a generated module', () => {
  const api = loadModule(generateModule(schema.registry));

  test('a generated class is listed only if something selects it whole', () => {
    const own = api.createSchema();
    const findsOf = (build: any) =>
      [...manifestOf({ one: own.query(_ => _.node({ id: 'a1' }, build)) }).values()].filter(text =>
        text.includes('FindEntities'),
      );
    expect(findsOf(_ => _.$on(api.Author, _ => _.name))).toEqual([]);
    expect(findsOf(api.Author)).toHaveLength(8);
  });

  test('a class with parameters is found and refreshed with any values, if one is exported', async () => {
    const own = api.createSchema();
    class Named extends api.Author.$select((_, $) => _.id.$include($.isFull, _ => _.name)) {}
    const { unlisted } = listDocuments([{ own, Named }]);
    expect(unlisted).toEqual([expect.stringContaining('export Named.$with(values)')]);

    const { server, executor } = await connect({ own, some: Named.$with({ isFull: false }) });
    const em = new EntityManager(own, executor);
    const author = await em.find(Named.$with({ isFull: true }), 'a1');
    server.authors[0].name = 'Ann';
    expect(await em.refresh(author)).toMatchObject({ name: 'Ann' });
  });

  test.each(['find', 'a query'])(
    "an interface's class refreshes what it loaded by %s",
    async by => {
      const own = api.createSchema();
      class Any extends api.Node.$select(_ => _.id.$on('Author', _ => _.name)) {}
      const query = own.query(_ => _.node({ id: 'a1' }, Any));
      const { server, executor } = await connect({ query, Any });
      const em = new EntityManager(own, executor);
      const author = by === 'find' ? await em.find(Any, 'a1') : (await em.execute<any>(query)).node;
      server.authors[0].name = 'Ann';

      expect(await em.refresh(author)).toMatchObject({ name: 'Ann' });
    },
  );
});

describe('a class with optional parameters', () => {
  const sdl = `type User { id: ID!, avatar(size: Int!, ${[...'abcde'].map(name => `${name}: Int`)}): String }
    type Query { node(id: ID!): User }`;
  const { createSchema, User } = loadModule(generateModule(Schema.fromSDL(sdl).registry));
  const own = createSchema();
  class Face extends User.$select((_, $) => _.id.avatar({ ...$ })) {}

  test('is listed with each choice of them left out', async () => {
    const listed = new Set(manifestOf({ own, face: Face.$with({ size: 1, a: 1, b: 1 }) }).keys());
    const ids: string[] = [];
    const client = trustedDocuments({
      async send({ content }) {
        ids.push(JSON.parse(content as string).extensions.persistedQuery.sha256Hash);
        throw new Error();
      },
    });
    const em = new EntityManager(own, new Executor({ url: 'http://a.test', client, retry: false }));
    for (const values of [{}, { a: 2 }, { b: 2 }, { a: 2, b: 2 }])
      await failureOf(em.find(Face.$with({ size: 9, ...values }), '1'));

    expect(new Set(ids.filter(id => listed.has(id))).size).toBe(4);
  });

  test('is reported if there are too many choices', () => {
    const face = Face.$with({ size: 1, a: 1, b: 1, c: 1, d: 1, e: 1 });

    expect(listDocuments([{ own, face }]).unlisted).toEqual([
      expect.stringContaining('too many texts'),
    ]);
  });
});

test('a finder is listed with and without its scope', async () => {
  const sdl =
    'type Book { id: ID!, title: String } type Query { book(id: ID!, locale: String): Book }';
  const scoped = Schema.fromSDL(sdl, { scopes: ['locale'] });
  @ObjectType('Book', { finder: 'book' })
  class Title {
    @Field() id!: string;
    @Field() title!: string;
  }
  const polish = scoped.query(_ => _.book({ id: '1', locale: 'pl' }, Title));
  const manifest = manifestOf({ polish }, 'relay');
  const texts: unknown[] = [];
  const fetch = async (_: unknown, { body }: any) => {
    texts.push(manifest.get(JSON.parse(body).doc_id));
    const book = { id: '1', title: 'A' };
    return new Response(JSON.stringify({ data: { book, e0: book } }));
  };
  const client = trustedDocuments(fetch, { format: 'relay' });
  const em = new EntityManager(scoped, new Executor({ url: 'http://127.0.0.1', client }));
  await em.refresh((await em.execute(polish)).book as object);
  await em.find(Title, '1');
  expect(texts.slice(1)).toEqual([
    expect.stringContaining('book(id: $id, locale: $locale)'),
    expect.stringContaining('book(id: $id)'),
  ]);
});
