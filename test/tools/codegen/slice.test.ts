import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { buildClientSchema } from 'graphql';
import * as snugql from 'snugql';
import { DateTimeScalar, Executor, Field, InputType, ObjectType, Schema } from 'snugql';
import { Store } from 'snugql/store';
import { mockClient } from 'snugql/testing';
import { generateJavaScript, generateModule } from '../../../src/tools/codegen/generate-module';
import { mentionsIn } from '../../../src/tools/codegen/mentions';
import { sliceSchema } from '../../../src/tools/codegen/slice-schema';
import { FORGE, HELLO, thrownBy } from '../../support/forge';
import { RandomOperations, toBuild } from '../../support/random-operations';
import { GITHUB_JSON, introspectionAt, SHOPIFY_JSON } from '../../support/real-schemas';
import { loadModule } from './load-module';

const url = 'https://api.test/graphql';

function moduleOf({ registry }: Schema, program?: string) {
  const mentions = program === undefined ? undefined : mentionsIn([program]);
  const exports: any = {};
  const text = generateJavaScript(registry, new Map(), 'commonjs', mentions);
  new Function('exports', 'require', text)(exports, require);
  return exports;
}

/** An executor whose server knows the whole of `schema`, and all that is sent to it. */
function serving(schema: Schema, options = {}) {
  const sent: string[] = [];
  const hooks = { request: request => void sent.push(Buffer.from(request.content).toString()) };
  return { sent, executor: new Executor({ url, client: mockClient(schema, options), hooks }) };
}

/** A result with the name of each object's class. */
const shown = (value: any) =>
  Array.isArray(value)
    ? value.map(shown)
    : value && typeof value === 'object' && !(value instanceof Date)
      ? [value.constructor.name, Object.entries(value).map(([key, item]) => [key, shown(item)])]
      : value;

describe.each([
  ['GitHub', GITHUB_JSON],
  ['Shopify', SHOPIFY_JSON],
])("on %s's schema", (_, file) => {
  test('the slice for an operation sends and loads as the whole does, also in a store', async () => {
    const introspection = introspectionAt(file);
    const oracle = buildClientSchema(introspection, { assumeValid: true });
    const whole = Schema.fromIntrospection(introspection);
    const { sent, executor } = serving(whole);
    const outcome = async (schema, kind, steps) => {
      const operation = schema[kind](toBuild(steps));
      const store = new Store(schema, executor);
      const direct = await executor.execute(operation);
      const stored = await (kind === 'query' ? store.fetch(operation) : store.mutate(operation));
      return [shown(direct), shown(stored), sent.splice(0)];
    };
    let compared = 0;
    const kinds = fc.constantFrom('query', 'mutation');
    const property = fc.asyncProperty(fc.gen(), kinds, async (draw, kind) => {
      const root = kind === 'query' ? oracle.getQueryType() : oracle.getMutationType();
      const steps = new RandomOperations(oracle, draw, 0).steps(root, 3);
      const program = JSON.stringify(steps).replace(/"on":("\w+"),/g, '$$on($1,');
      const { definition } = sliceSchema(whole.registry, mentionsIn([program]));
      const sliced = Schema.fromIntrospection(definition);
      try {
        whole[kind](toBuild(steps));
      } catch {
        // Two of its fields clash.
        return;
      }
      expect(await outcome(sliced, kind, steps)).toEqual(await outcome(whole, kind, steps));
      compared++;
    });
    await fc.assert(property, { numRuns: 20, seed: 18, endOnFailure: true });
    expect(compared).toBeGreaterThan(12);
  }, 60_000);
});

describe('what the library adds is there', () => {
  const schema = Schema.fromSDL(/* GraphQL */ `
    interface Node {
      nodeId: ID!
    }
    interface Priced {
      price: Int!
    }
    union Offer = Seat | Snack
    type Seat implements Priced {
      hall: Int!
      row: Int!
      price: Int!
      cushion: String
    }
    type Snack implements Priced & Node {
      nodeId: ID!
      id: Int!
      price: Int!
      salt: Float
    }
    type Film implements Node {
      nodeId: ID!
      id: Int!
      title: String!
      plot(words: Int): String
    }
    type Guest {
      id: ID!
      nick: String!
    }
    type Info {
      hasNextPage: Boolean!
      hasPreviousPage: Boolean!
      startCursor: String
      endCursor: String
    }
    type FilmEdge {
      cursor: String!
      node: Film!
    }
    type Films {
      edges: [FilmEdge!]!
      pageInfo: Info!
    }
    type Meta {
      has_more: Boolean!
      next_page_token: String
    }
    type Log {
      items: [Film!]!
      token: String
      meta: Meta!
    }
    type Query {
      node(nodeId: ID!): Node
      seat(hall: Int, row: Int, wide: Boolean): Seat
      guest(code: ID): Guest
      offers: [Offer!]!
      films(first: Int, after: String, last: Int, before: String): Films!
      log(from: String): Log!
    }
  `);
  const classOf = (base, name, options) => {
    const cls = class extends base {};
    ObjectType(name, options)(cls);
    return cls;
  };
  const firstOf = async walk => {
    for await (const node of walk) return node;
  };

  test.each<[string, (api, executor) => unknown]>([
    [
      'keys, of members that are not named',
      (api, executor) => {
        const own = api.createSchema();
        return new Store(own, executor).fetch(
          own.query(_ => _.offers(_ => _.$on('Priced', _ => _.price))),
        );
      },
    ],
    [
      'the finder, and the fields of a bare class',
      (api, executor) =>
        new snugql.EntityManager(api.createSchema(), executor).find(api.Film, 'RjE='),
    ],
    [
      'a key of several fields',
      (api, executor) => {
        const cls = classOf(
          api.Seat.$select(_ => _.price),
          'Seat',
          { key: ['hall', 'row'], finder: 'seat' },
        );
        return new snugql.EntityManager(api.createSchema(), executor).find(cls, {
          hall: 1,
          row: 2,
        } as any);
      },
    ],
    [
      "a finder's only argument",
      (api, executor) => {
        const cls = classOf(
          api.Guest.$select(_ => _.nick),
          'Guest',
          { finder: 'guest' },
        );
        return new snugql.EntityManager(api.createSchema(), executor).find(cls, 'G1');
      },
    ],
    [
      'the fields and arguments of a connection',
      (api, executor) =>
        firstOf(
          executor.execute(
            api
              .createSchema()
              .paginate(_ => _.films(_ => _.edges(_ => _.node(_ => _.title))), 'films'),
          ),
        ),
    ],
    [
      'the token and the flag of a list',
      (api, executor) =>
        firstOf(
          executor.execute(
            api
              .createSchema()
              .paginate(_ => _.log(_ => _.items(_ => _.title)), 'log', { by: { token: 'from' } }),
          ),
        ),
    ],
    [
      'a written document',
      (api, executor) =>
        executor.execute(api.createSchema().operation('{\noffers { ... on Priced { price } } }')),
    ],
  ])('%s', async (_, program) => {
    const run = async api => {
      const { sent, executor } = serving(schema, { overrides: { Node: { __typename: 'Film' } } });
      return { result: shown(await program(api, executor)), sent };
    };
    const expected = await run(moduleOf(schema));
    expect(expected.result).toBeTruthy();
    expect(await run(moduleOf(schema, String(program)))).toEqual(expected);
  });
});

describe('a module for a page', () => {
  const forge = Schema.fromSDL(FORGE);
  const PAGE = `
    import { createSchema, Repository } from './api';
    const Card = Repository.$select(_ => _.name.issues(_ => _.state));
    schema.query(_ => _.repository(HELLO, Card).search(_ => _.__typename));
    schema.mutation(_ => _.open({ input: { title } }));
  `;
  const api = moduleOf(forge, PAGE);
  const schema = api.createSchema({ types: [DateTimeScalar] });
  const repository = build => schema.query(_ => _.repository(HELLO, build));

  @ObjectType('Repository')
  class Starred {
    @Field() stargazerCount!: number;
  }
  @ObjectType('RateLimit')
  class Limit {}
  @InputType('NewIssue')
  class Draft {
    @Field() title = 'Crash';
    due = new Date();
  }

  test.each<[string, () => unknown]>([
    ['a field', () => repository(_ => _.stargazerCount)],
    ['a property', () => repository(Starred)],
    ['an argument', () => repository(_ => _.issues({ order: 'ASC' }, _ => _.id))],
    ['an input field', () => schema.mutation(_ => _.open({ input: { title: '', labels: [] } }))],
    ['an input class', () => schema.mutation(_ => _.open({ input: new Draft() }))],
    ['a directive', () => repository(_ => _.name.$directive('tag', { name: '' }))],
    ['a type by name', () => schema.fragment('Language', _ => _.name)],
    ['a decorated class', () => api.createSchema({ types: [Limit] })],
    ['a generated class', () => schema.query(_ => _.search(api.Pull))],
    ['$select', () => api.Language.$select(_ => _.name)],
    ['$field', () => api.Language.$field()],
    ['the fields of a bare class', () => repository(api.Repository)],
    ['a written field', () => schema.operation('{ rateLimit { remaining } }')],
  ])('refuses %s outside its slice, and says to generate again', (_, use) => {
    expect(thrownBy(use).message).toContain('run snugql generate again');
  });

  test('does not find a bare class by only a part of its fields', async () => {
    const { sent, executor } = serving(forge);
    const find = async () => new snugql.EntityManager(schema, executor).find(api.Repository, 'R1');
    await expect(find()).rejects.toThrow('run snugql generate again');
    expect(sent).toEqual([]);
  });

  test('takes any enum value, and loads any member of a union', async () => {
    const overrides = { Hit: { __typename: 'Pull' } };
    const query = schema.query(_ => _.search(_ => _.__typename));
    const [hit] = ((await serving(forge, { overrides }).executor.execute(query)) as any).search;
    expect([hit.constructor.name, hit instanceof api.Pull, hit instanceof api.Issue]).toEqual([
      'Pull',
      true,
      false,
    ]);
    expect(() => hit instanceof api.Titled).toThrow('run snugql generate again');
    const { variables } = schema.mutation(_ => _.open({ input: { title: '', state: 'CLOSED' } }));
    expect(variables.input.state).toBe('CLOSED');
  });

  test('gives a Schema, which converts the common scalars if asked', () => {
    const wide = Schema.fromSDL('scalar Long scalar Odd type Query { n: Long, odd: Odd }');
    const own = moduleOf(wide, 'n odd').createSchema({ scalars: 'common' });
    const reply = new snugql.HttpResponse(200, '{"data":{"n":1,"odd":9007199254740993}}');
    expect({ ...own.query(_ => _.n.odd).load(reply) }).toEqual({ n: 1n, odd: 9007199254740993n });
    expect([own instanceof Schema, {} instanceof Schema]).toEqual([true, false]);
  });

  test('merges the parts of a reply if it names $defer, and else refuses that', () => {
    const slow = Schema.fromSDL(
      'directive @defer(if: Boolean, label: String) on INLINE_FRAGMENT type Query { a: Int, b: Int }',
    );
    const build = _ => _.a.$defer(_ => _.b);
    const parts = [
      '{"data":{"a":1},"hasNext":true}',
      '{"incremental":[{"data":{"b":2},"path":[]}],"hasNext":false}',
    ];
    const body = parts.map(part => `data: ${part}\n\n`).join('');
    const reply = new snugql.HttpResponse(200, body, { 'content-type': 'text/event-stream' });
    const query = (program: string) => moduleOf(slow, program).createSchema().query(build);
    expect({ ...query(String(build)).load(reply) }).toEqual({ a: 1, b: 2 });
    expect(() => query('a b')).toThrow('run snugql generate again');
  });

  test('is the same in TypeScript', () => {
    const typed = loadModule(generateModule(forge.registry, new Map(), mentionsIn([PAGE])));
    expect(typed.createSchema().registry.definition).toEqual(schema.registry.definition);
    expect(Object.keys(typed).sort()).toEqual(Object.keys(moduleOf(forge)).sort());
  });

  test.each(['module-3.txt', 'module-3-parts.txt', 'module-5.txt'])(
    'as it was stored runs: %s',
    file => {
      const old = loadModule(readFileSync(join(__dirname, '../../stored', file), 'utf8'));
      const query = build => old.createSchema().query(_ => _.find({ by: { id: '1' } }, build));
      expect(query(old.Issue.$select(_ => _.title)).document).toContain('... on Issue { title }');
      expect([...old.createSchema().registry.type('Node').possible]).toEqual(['Issue', 'User']);
      expect(() => query(old.Issue)).toThrow('run snugql generate again');
    },
  );
});

describe('beside a whole module', () => {
  const whole = Schema.fromSDL(`interface Node { id: ID! }
    type Book implements Node { id: ID!, title: String!, isbn: String, year: Int, shelf: Shelf }
    type Shelf { hall: Int!, row: Int!, label: String }
    type Query { node(id: ID!): Node, book: Book!, shelves: [Shelf!]! }`);

  test.each(['book title year', 'book title year Book.$select'])(
    'the manager refreshes and populates what a builder selected, in a slice for "%s"',
    async program => {
      const outcome = async api => {
        const { sent, executor } = serving(whole);
        const schema = api.createSchema();
        const em = new snugql.EntityManager(schema, executor);
        const { book } = await em.execute<any>(schema.query(_ => _.book(_ => _.id.title)));
        await em.refresh(book);
        await em.populate(book, _ => _.year);
        em.evict(book);
        return { keys: Object.keys(book), book: { ...book }, sent };
      };
      const sliced = await outcome(moduleOf(whole, program));

      expect(sliced).toEqual(await outcome(moduleOf(whole)));
      expect(sliced.keys).toEqual(['id', 'title', '__typename', 'year']);
    },
  );

  test.each([
    ['book title', ['Book']],
    ['book nodes title', ['Book']],
    ['node id title Book', ['Book', 'Shop']],
    ['Node Book', ['Book', 'Shop']],
    ['EntityManager Book', ['Book', 'Shop']],
  ])('a slice for "%s" keeps these members of Node: %j', (program, members) => {
    const withShop = Schema.fromSDL(`interface Node { id: ID! }
      type Book implements Node { id: ID!, title: String! }
      type Shop implements Node { id: ID! }
      type Query { node(id: ID!): Node, nodes(ids: [ID!]!): [Node]!, book: Book! }`);
    const { registry } = moduleOf(withShop, program).createSchema();

    expect([...registry.type('Node').possible]).toEqual(members);
  });

  test('a manager outside the program finds its classes, and no object of a type that was left out', async () => {
    const sdl = `interface Node { id: ID! }
      type Book implements Node { id: ID!, title: String! }
      type Shop implements Node { id: ID! }
      type Query { node(id: ID!): Node }`;
    const node = ({ id }) =>
      id === 'b' ? { __typename: 'Book', id, title: 'Emma' } : { __typename: 'Shop', id };
    const outcome = async (program?: string) => {
      const { Book, createSchema } = moduleOf(Schema.fromSDL(sdl), program);
      const { executor } = serving(Schema.fromSDL(sdl), { overrides: { Query: { node } } });
      const em = new snugql.EntityManager(createSchema(), executor);
      const Row = Book.$select(_ => _.id.title);
      const find = id => em.find<any>(Row, id).then(row => row && row.title, String);
      return [await find('b'), await find('s')];
    };

    expect(await outcome('Book.$select title')).toEqual(await outcome());
    expect((await outcome())[0]).toBe('Emma');
  });

  test.each([
    ['product(id: ID!): Product', 'Product title defineRepository'],
    ['product(_id: ID, slug: ID): Product', 'Product title defineRepository'],
    ['product(id: ID!): Product, archived(id: ID!): Product', 'Product title archived'],
    ['live(id: ID!): Product, archived(id: ID!): Product', 'Product title archived'],
  ])('a repository chooses its finder among %s as it would unsliced', async (finders, program) => {
    const key = finders.includes('_id') ? '_id' : 'id';
    const shop = Schema.fromSDL(
      `type Product { ${key}: ID!, title: String } type Query { ${finders} }`,
    );
    const outcome = async ({ createSchema, Product }) => {
      const { sent, executor } = serving(shop);
      class Row extends Product.$select(_ => _.title) {}
      const products = snugql.defineRepository(Row, {});
      const em = new snugql.EntityManager(createSchema(), executor);
      const found = await em
        .repository(products)
        .find('1')
        .then(Boolean, error => error.name);
      return { found, sent };
    };
    const expected = await outcome(moduleOf(shop));

    expect(await outcome(moduleOf(shop, program))).toEqual(expected);
    expect(expected.found).toBe(finders.startsWith('live') ? 'SchemaError' : true);
  });

  test('the manager refreshes all that a generated class has selected', async () => {
    const pictured = Schema.fromSDL(`type User { id: ID!, avatar(size: Int): String }
      type Query { node(id: ID!): User }`);
    const { createSchema, User } = moduleOf(pictured, 'User');
    let version = 0;
    const { executor } = serving(pictured, {
      overrides: { User: { avatar: () => `v${++version}` } },
    });
    const schema = createSchema();
    const { node } = await executor.execute<any>(schema.query(_ => _.node({ id: 1 }, User)));
    await new snugql.EntityManager(schema, executor).refresh(node);

    expect(node.avatar).toBe('v2');
  });

  test('a store restores what it can read of a text that holds more', async () => {
    const { executor } = serving(whole);
    const before = new Store(whole, executor);
    const { book } = await before.fetch<any>(
      whole.query(_ => _.book(_ => _.title.isbn.shelf(_ => _.label))),
    );
    const schema = moduleOf(whole, 'book title').createSchema();
    const store = new Store(schema, executor);
    store.restore(before.extract());

    expect(store.read<any>(schema.query(_ => _.book(_ => _.title))).book.title).toBe(book.title);
  });

  test('a key outside the slice is an error before anything is sent', async () => {
    @ObjectType('Shelf', { key: ['hall', 'row'] })
    class Place {
      @Field() label!: string;
    }
    const { sent, executor } = serving(whole);
    const schema = moduleOf(whole, 'shelves label').createSchema();
    const fetching = new Store(schema, executor).fetch(schema.query(_ => _.shelves(Place)));

    await expect(fetching).rejects.toThrow(/"hall", which is the key of Place.*generate again/);
    expect(sent).toEqual([]);
  });
});
