import { Executor, Field, LoadError, ObjectType, Schema, SelectionError } from 'snugql';
import { schemaClient } from 'snugql/testing';
import { createSchema } from 'graphql-yoga';
import { useGraphQLServer } from '../../support/graphql-server';
import { useServers } from '../../support/http-server';
import { ATLAS, atlas, atlasResolvers } from '../../support/atlas';

@ObjectType()
class Country {
  @Field() code!: string;
}

const server = useGraphQLServer(ATLAS, atlasResolvers);
const startServer = useServers();
const schema = Schema.fromSDL(ATLAS, { types: [Country] });
const run = (query, url = server.url): any => new Executor({ url }).execute(query);
const EUROPE = atlas.countries.filter(c => c.continent === 'EU').map(c => c.code);
const nodes = _ => _.nodes(Country);
const edges = _ => _.edges(_ => _.node(Country));
const europe = (args, items: any = nodes, options = {}) =>
  schema.paginate(
    _ => _.continent({ code: 'EU' }, _ => _.countries(args, items)),
    'continent.countries',
    options,
  );

async function codes(walk, limit = Infinity) {
  const found = [];
  for await (const country of walk) {
    expect(country).toBeInstanceOf(Country);
    if (found.push(country.code) === limit) break;
  }
  return found;
}

describe.each([
  ['nodes', nodes],
  ['edges', edges],
])('through %s', (_, items) => {
  test('nodes come one by one, with one text for all pages', async () => {
    expect(await codes(run(europe({ first: 10 }, items)))).toEqual(EUROPE);
    expect(server.received).toHaveLength(Math.ceil(EUROPE.length / 10));
    expect(new Set(server.received.map(r => r.query)).size).toBe(1);
  });

  test('"last" walks backward', async () => {
    expect(await codes(run(europe({ last: 7 }, items)))).toEqual([...EUROPE].reverse());
  });

  test.each([
    ['first', EUROPE],
    ['last', [...EUROPE].reverse()],
  ])('a walk by "%s" resumes from its cursor, and misses nothing', async (size, order) => {
    const walk = run(europe({ [size]: 10 }, items));
    await codes(walk, 13);
    expect(server.received).toHaveLength(2);
    const rest = await codes(run(europe({ [size]: 10 }, items, { cursor: walk.cursor })));
    expect(rest).toEqual(order.slice(items === edges ? 13 : 10));
  });
});

test('aliases, fragments and classes may lie on the path', async () => {
  @ObjectType('Countries')
  class Listing {
    @Field(() => Country, { name: 'nodes' }) items!: Country[];
  }
  @ObjectType()
  class Continent {
    @Field(() => Listing, { name: 'countries', args: { first: 30 } }) all!: Listing;
  }
  const query = schema.paginate(
    _ => _.$use(_ => _.$as('eu').continent({ code: 'EU' }, Continent)),
    'eu.all',
  );
  expect(await codes(run(query))).toEqual(EUROPE);
  expect(await codes(run(query))).toEqual(EUROPE);
});

test('a page size is added when none is given, and "after" is a starting point', async () => {
  expect(await codes(run(europe({ after: EUROPE[2] })))).toEqual(EUROPE.slice(3));
  expect(server.received[0].variables.first).toBe(100);
});

test('pages() gives each page with its data and cursor', async () => {
  const pages = [];
  for await (const page of run(europe({ first: 50 }, _ => nodes(_).totalCount).pages()))
    pages.push(page);
  expect(pages.map(page => [page.nodes.length, page.cursor])).toEqual([
    [50, EUROPE[49]],
    [EUROPE.length - 50, EUROPE.at(-1)],
  ]);
  expect(pages[0].data.continent.countries.totalCount).toBe(EUROPE.length);
});

test('executeSync walks too', () => {
  const client = schemaClient(createSchema({ typeDefs: ATLAS, resolvers: atlasResolvers }));
  const walk = new Executor({ url: server.url, client }).executeSync(europe({ first: 9 }));
  expect([...walk].map(country => country.code)).toEqual(EUROPE);
});

test('a null parent has no nodes', async () => {
  expect(
    await codes(
      run(
        schema.paginate(
          _ => _.continent({ code: 'XX' }, _ => _.countries(nodes)),
          'continent.countries',
        ),
      ),
    ),
  ).toEqual([]);
});

test.each<[any, string, string]>([
  [
    _ => _.continent({ code: 'EU' }, _ => _.countries(nodes)),
    'continent.contries',
    'Did you mean "countries"?',
  ],
  [_ => _.continent({ code: 'EU' }, _ => _.countries(nodes)), 'continent', 'is not a connection'],
  [
    _ => _.continent({ code: 'EU' }, _ => _.countries(_ => _.totalCount)),
    'continent.countries',
    'Select "nodes"',
  ],
  [
    _ => _.continents(_ => _.countries(nodes)),
    'continents.countries',
    'through the list "continents"',
  ],
])('a wrong path is caught when it is built: %#', (build, path, message) => {
  expect(() => schema.paginate(build, path)).toThrow(SelectionError);
  expect(() => schema.paginate(build, path)).toThrow(message);
});

test.each<[string, (n: number) => any, string, number]>([
  ['repeats', () => 'a', 'a cursor twice', 1],
  ['comes round again', n => 'abc'[n % 3], 'a cursor twice', 3],
  ['is missing', () => null, '"endCursor" is missing', 1],
  ['leads to no connection', n => (n > 1 ? undefined : 'a'), 'became null', 1],
])(
  'a cursor that %s is an error, after the nodes that are sure',
  async (_, cursorOf, message, count) => {
    const { url } = await startServer((_request, response, n) => {
      const countries = {
        nodes: [{ code: `${n}` }, null],
        pageInfo: { hasNextPage: true, endCursor: cursorOf(n) },
      };
      response.end(
        JSON.stringify({ data: { continent: cursorOf(n) === undefined ? null : { countries } } }),
      );
    });
    const seen = [];
    const walking = (async () => {
      for await (const country of run(europe({}), url)) seen.push(country);
    })();
    await expect(walking).rejects.toThrow(LoadError);
    await expect(walking).rejects.toThrow(message);
    expect(seen).toHaveLength(count);
  },
);
