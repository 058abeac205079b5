import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, parse, validate } from 'graphql';
import {
  defineRepository,
  Executor,
  Field,
  GraphQLQuery,
  incremental,
  ObjectType,
  rawQuery,
  Schema,
  select,
  trustedDocuments,
} from 'snugql';
import { Store } from 'snugql/store';
import { listDocuments } from '../../../src/tools/cli/list-documents';
import { loadModule } from '../../../src/tools/cli/load-module';
import { run } from '../../../src/tools/cli/run';
import { useFolder } from '../../support/temporary-folder';
import { manifestOf, SHELF, useShelves } from '../../support/trusted-shelf';

// Jest cannot run a native import. The installed command is tested with real files.
jest.mock('../../../src/tools/cli/load-module', () => ({
  ...jest.requireActual('../../../src/tools/cli/load-module'),
  loadModule: jest.fn(),
}));

const folder = useFolder();
const start = useShelves();
const schema = Schema.fromSDL(SHELF);
const sha = (text: string) => createHash('sha256').update(text).digest('hex');

@ObjectType('Note')
class Remark {
  @Field() text!: string;
}

@ObjectType('Book', { finder: 'book' })
class Row {
  @Field() id!: string;
}

const title = schema.query(_ => _.book({ id: '1' }, _ => _.title));
const drop = schema.prepare('mutation', (_, $: { id: string }) => _.drop({ id: $.id }), {
  name: 'Drop',
});
const TEXTS = [
  ['book', 'query', 'query($id: ID!) { book(id: $id) { title } }'],
  ['book', 'query', 'query($id: ID!) { book(id: $id) { title id } }'],
  ['Drop', 'mutation', 'mutation Drop($id: ID!) { drop(id: $id) }'],
]
  .map(([name, type, body]) => ({ id: sha(body), name, type, body }))
  .sort((a, b) => a.id.localeCompare(b.id));

async function snugql(modules: object[], ...flags: string[]) {
  jest.mocked(loadModule).mockImplementation(async file => modules[parseInt(file)]);
  const file = folder.path('out/manifest.json');
  const result = { code: -1, stdout: '', stderr: '' };
  result.code = await run(['manifest', ...modules.map((_, i) => `${i}.js`), '-o', file, ...flags], {
    stdout: { write: text => (result.stdout += text) },
    stderr: { write: text => (result.stderr += text) },
  });
  return { ...result, text: existsSync(file) ? readFileSync(file, 'utf8') : undefined };
}

describe('the command', () => {
  test.each([
    [[], { format: 'apollo-persisted-query-manifest', version: 1, operations: TEXTS }],
    [['--format', 'relay'], Object.fromEntries(TEXTS.map(({ id, body }) => [id, body]))],
    [
      ['--format', 'documentId'],
      Object.fromEntries(TEXTS.map(({ id, body }) => [`sha256:${id}`, body])),
    ],
  ])('with %j writes each text as an executor and as a store sends it', async (flags, json) => {
    const result = await snugql([{ title }, { all: [drop] }], ...flags);
    expect(result).toMatchObject({
      code: 0,
      stdout: '',
      text: `${JSON.stringify(json, null, 2)}\n`,
    });
  });

  test('a stored manifest of version 1 still has every text, those of finds too', async () => {
    const stored = join(__dirname, '../../stored/manifest-1.json');
    const { text } = await snugql([{ title, drop, Row }]);
    expect(text).toBe(readFileSync(stored, 'utf8'));
  });

  test('neither the order nor the names of exports and modules change the file', async () => {
    const { text } = await snugql([{ title, drop, Row }]);
    expect(
      (
        await snugql([
          { Z: Row, b: drop },
          { a: title, again: drop },
        ])
      ).text,
    ).toBe(text);
  });

  test('--check fails for a file that is missing or stale, and writes nothing', async () => {
    expect(await snugql([{ title }], '--check')).toMatchObject({ code: 1, text: undefined });
    const { text } = await snugql([{ title }]);
    const stdout = expect.stringContaining('is stale');
    expect(await snugql([{ title, drop }], '--check')).toMatchObject({ code: 1, stdout, text });
    expect(await snugql([{ title }], '--check', '--format', 'relay')).toMatchObject({ code: 1 });
    folder.write('out/manifest.json', `\ufeff${text.replaceAll('\n', '\r\n')}`);
    expect(await snugql([{ title }], '--check')).toMatchObject({ code: 0, stdout: '' });
  });

  test('it writes no empty manifest', async () => {
    expect(await snugql([{ limit: 1 }])).toMatchObject({ code: 3, text: undefined });
  });

  test('--fail-on-unlisted fails only for what it cannot list', async () => {
    const codeFor = async (exports: object) => (await snugql([exports], '--fail-on-unlisted')).code;
    expect([await codeFor({ title }), await codeFor({ title, byId: () => title })]).toEqual([0, 1]);
  });

  test('what it cannot list is printed, even when it is quiet', async () => {
    const { code, stdout, stderr } = await snugql([{ title, byId: () => title }], '-q');
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^unlisted {2}byId: functions are not called\. .*schema\.prepare/);
  });
});

const textsOf = (exports: object) => listDocuments([exports]).plans.map(plan => plan.document);

test('every text is valid, and a class has seven', () => {
  const details = schema.fragment('Book', _ => _.blurb);
  const pages = schema.paginate(_ => _.books({ after: '5' }, _ => _.nodes(_ => _.title)), 'books');
  const texts = textsOf({ Row, details, pages, raw: rawQuery('{ __typename }') });
  const built = buildSchema(SHELF);
  expect(texts.flatMap(text => validate(built, parse(text)))).toEqual([]);
  // The pages by an executor and a store, and a store's two for the rows before them.
  expect(texts).toHaveLength(7 + 7 + 4 + 1);
});

test('what is exported and cannot be listed is named', () => {
  class Service {
    title = title;
  }
  const { unlisted, unfindable } = listDocuments([
    {
      title,
      Remark,
      Service,
      service: new Service(),
      steps: incremental(title),
      byName: new Map([['title', title]]),
      limits: select(_ => _.rateLimit),
      executor: new Executor(),
    },
  ]);
  expect(unlisted).toEqual([
    expect.stringMatching(/^Service, service, steps, byName: these are not looked into/),
    expect.stringMatching(/^limits: no exported class with a finder/),
  ]);
  expect(unfindable).toEqual(['Remark']);
  expect(listDocuments([{ Row }]).unlisted).toEqual([
    expect.stringMatching(/^Row: .* schema\. Export/),
  ]);
});

test('a finder that does not fit is named', () => {
  @ObjectType('Book', { finder: 'boko' })
  class Typo {
    @Field() id!: string;
  }
  expect(listDocuments([{ title, Typo }]).unlisted).toEqual([
    expect.stringMatching(/^Typo: .*"boko"/),
  ]);
});

describe("a repository's part", () => {
  function listed(create: (...args: any[]) => any) {
    const { plans, unlisted } = listDocuments([
      { R: defineRepository(class extends Remark {}, { create }) },
    ]);
    const texts = plans.map(({ document }) => document.replace(/^[^{]*{ | {.*| }$/g, ''));
    return { texts: texts.sort(), unlisted: unlisted.join() };
  }
  const edit = (args: object) => schema.mutation(_ => _.edit(args, _ => _.id));
  const add = (input: object) => schema.mutation(_ => _.add({ input }, _ => _.id));
  const DROP = 'drop(id: $id)';
  const ADD = 'add(input: $input)';

  test.each<[string, (...args: any[]) => unknown, string[]]>([
    ['is prepared', drop, [DROP]],
    ['calls what is prepared', values => drop({ ...values }), [DROP]],
    ['passes an input on', add, [ADD]],
    [
      'spreads into an input',
      (row, changes) => add({ title: row.title.trim(), ...changes }),
      [ADD],
    ],
    [
      'may leave an argument out',
      (row, changes) => edit({ id: row.id, title: changes.title }),
      ['edit(id: $id)', 'edit(id: $id, title: $title)'],
    ],
    [
      'falls back on another value',
      (a, b) => edit({ id: '1', title: a ?? b }),
      ['edit(id: $id)', 'edit(id: $id, title: $title)'],
    ],
    ['chooses by what is given', row => (row.id ? drop({ id: row.id }) : add(row)), [ADD, DROP]],
  ])('that %s has all its texts listed', (_, create, texts) => {
    expect(listed(create)).toEqual({ texts, unlisted: '' });
  });

  test.each<[string, (...args: any[]) => unknown, RegExp]>([
    [
      'spreads into arguments',
      (id, changes) => edit({ id, ...changes }),
      /arguments of Mutation.edit.*prepare/,
    ],
    ['passes arguments on', edit, /arguments of Mutation.edit/],
    [
      'copies keys',
      changes => edit({ id: '1', ...Object.fromEntries(Object.entries(changes)) }),
      /reads the keys/,
    ],
    ['compares', row => (row.kind === 'old' ? drop({ id: row.id }) : add(row)), /compares values/],
    [
      'has a field for each item',
      ids =>
        schema.mutation(_ => [...ids].reduce((all, id, i) => all.$as(`d${i}`).drop({ id }), _)),
      /depends on the values/,
    ],
    ['needs a real value', text => add(JSON.parse(`{${text}`)), /without real arguments/],
    ['gives something else', () => 1, /gives no operation/],
  ])('that %s is reported', (_, create, reason) => {
    const { unlisted } = listed(create);
    expect(unlisted).toMatch(/^R\.create: /);
    expect(unlisted).toMatch(reason);
  });

  test('values are checked again afterwards', () => {
    listed(edit);
    expect(() => drop({} as never)).toThrow('needs the variable');
    expect(() => add({ title: 1 })).toThrow('Expected');
  });
});

test('a GraphQLQuery is listed by its class', () => {
  class Title extends GraphQLQuery<unknown> {
    constructor(readonly id: string) {
      super();
    }
    get operation() {
      return schema.query(_ => _.book({ id: this.id }, _ => _.title));
    }
  }
  expect(textsOf({ Title })).toEqual(textsOf({ title }));
});

test("a store's text is listed before and after it has met the class that declares a key", async () => {
  @ObjectType('Note', { key: 'text' })
  class Keyed {
    @Field() text!: string;
  }
  const notes = (id: string, build: any) => schema.query(_ => _.book({ id }, _ => _.notes(build)));
  const [stars, keyed] = [notes('1', _ => _.stars), notes('2', Keyed)];
  const server = await start(manifestOf({ stars, keyed }));
  const store = new Store(schema, new Executor({ url: server.url, client: trustedDocuments() }));
  for (const query of [stars, keyed, stars]) await store.fetch(query, { policy: 'network-only' });
  expect(new Set(server.ran.map(({ query }) => query)).size).toBe(3);
});
