// An API over the `countries-list` data, with Relay nodes, finders and connections.
import { getCountryDataList, languages } from 'countries-list';
import { GraphQLError } from 'graphql';

export const ATLAS = /* GraphQL */ `
  scalar DateTime
  interface Node {
    id: ID!
  }
  type Language implements Node {
    id: ID!
    name: String!
  }
  type Capital {
    name: String!
    letters: Int!
  }
  type Country implements Node {
    id: ID!
    code: ID!
    name: String!
    native: String!
    renamedAt: DateTime
    short(length: Int!): String!
    capital: Capital!
    languages: [Language!]!
  }
  type PageInfo {
    hasNextPage: Boolean!
    hasPreviousPage: Boolean!
    startCursor: String
    endCursor: String
  }
  type Edge {
    cursor: String!
    node: Country
  }
  type Countries {
    totalCount: Int!
    nodes: [Country]
    edges: [Edge]
    pageInfo: PageInfo!
  }
  type Continent {
    countries(first: Int, after: String, last: Int, before: String): Countries!
  }
  scalar Code
  type Query {
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
    country(code: ID!): Country
    certainly(code: Code!): Country!
    continent(code: String!): Continent
    continents: [Continent!]!
  }
  type Mutation {
    rename(code: ID!, name: String!): Country!
  }
`;

const fresh = () =>
  getCountryDataList().map(c => ({
    ...c,
    __typename: 'Country',
    id: `C:${c.iso2}`,
    code: c.iso2 as string,
    renamedAt: null as string | null,
  }));
export const atlas = { countries: fresh(), reset: () => void (atlas.countries = fresh()) };

const language = (code: string) => ({
  __typename: 'Language',
  id: `L:${code}`,
  name: languages[code].name,
});

function country(code: string) {
  if (code.length !== 2) throw new GraphQLError('Malformed code');
  return atlas.countries.find(c => c.code === code.toUpperCase());
}

function node(id: string) {
  if (id === 'secret') return new GraphQLError('Forbidden');
  return id.startsWith('L:') ? language(id.slice(2)) : country(id.slice(2));
}

export const atlasResolvers = {
  Query: {
    node: (_, { id }) => node(id),
    nodes: (_, { ids }) => ids.map(node),
    country: (_, { code }) => country(code),
    certainly: (_, { code }) => country(code),
    continent: (_, { code }) => (code === 'XX' ? null : { code }),
  },
  Mutation: {
    rename: (_, { code, name }) =>
      Object.assign(country(code), { name, renamedAt: '2030-01-01T00:00:00Z' }),
  },
  Country: {
    short: ({ name }, { length }) => name.slice(0, length),
    capital: ({ capital }) => ({ name: capital, letters: capital.length }),
    languages: c => c.languages.map(language),
  },
  Continent: {
    countries({ code }, { first, after, last, before }) {
      const all = atlas.countries.filter(c => c.continent === code);
      const index = cursor => all.findIndex(c => c.code === cursor);
      let [start, end] = [after ? index(after) + 1 : 0, before ? index(before) : all.length];
      if (first) end = Math.min(end, start + first);
      if (last) start = Math.max(start, end - last);
      const nodes = all.slice(start, end);
      return {
        totalCount: all.length,
        nodes,
        edges: nodes.map(node => ({ node, cursor: node.code })),
        pageInfo: {
          hasNextPage: end < all.length,
          hasPreviousPage: start > 0,
          startCursor: nodes[0]?.code,
          endCursor: nodes.at(-1)?.code,
        },
      };
    },
  },
};
