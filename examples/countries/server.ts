// A GraphQL server for the data of the `countries-list` package. It uses nothing from snugql.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { continents, getCountryDataList, getEmojiFlag, languages } from 'countries-list';
import type { ICountryData, TContinentCode, TLanguageCode } from 'countries-list';
import { GraphQLError, GraphQLScalarType } from 'graphql';
import { createSchema, createYoga } from 'graphql-yoga';

const typeDefs = /* GraphQL */ `
  "An ISO 4217 code, such as CHF."
  scalar Currency

  enum ContinentCode {
    AF
    AN
    AS
    EU
    NA
    OC
    SA
  }

  type Continent {
    code: ContinentCode!
    name: String!
    countries: [Country!]!
  }

  type Country {
    code: ID!
    name: String!
    native: String!
    emoji: String!
    capital: String
    currencies: [Currency!]!
    continent: Continent!
    languages: [Language!]!
  }

  type Language {
    code: ID!
    name: String!
    native: String!
    rtl: Boolean!
    countries: [Country!]!
  }

  "A country must meet every condition that is given."
  input CountryFilter {
    nameContains: String
    continent: ContinentCode
    currency: Currency
    language: ID
  }

  type Query {
    country(code: ID!): Country
    countries(filter: CountryFilter): [Country!]!
    continent(code: ContinentCode!): Continent!
    continents: [Continent!]!
    language(code: ID!): Language
    languages: [Language!]!
  }

  type Subscription {
    "Visits each country that meets the filter, with a pause in milliseconds before each."
    tour(filter: CountryFilter, pause: Int! = 500): Country!
  }
`;

interface CountryFilter {
  nameContains?: string | null;
  continent?: TContinentCode | null;
  currency?: string | null;
  language?: string | null;
}

const allCountries = getCountryDataList();

function findCountries({ nameContains, continent, currency, language }: CountryFilter) {
  return allCountries.filter(
    country =>
      (!nameContains || country.name.toLowerCase().includes(nameContains.toLowerCase())) &&
      (!continent || country.continent === continent) &&
      (!currency || country.currency.some(code => code === currency)) &&
      (!language || country.languages.some(code => code === language)),
  );
}

function parseCurrency(value: unknown) {
  if (typeof value === 'string' && /^[A-Z]{3}$/.test(value)) return value;
  throw new GraphQLError('A Currency is three capital letters, such as CHF.');
}

async function* tour(_: unknown, { filter, pause }: { filter?: CountryFilter; pause: number }) {
  for (const country of findCountries(filter ?? {})) {
    // A tour that its subscriber has left must not keep the process alive.
    await sleep(pause, undefined, { ref: false });
    yield { tour: country };
  }
}

// Continents and languages are passed between resolvers as their codes.
const resolvers = {
  Currency: new GraphQLScalarType({ name: 'Currency', parseValue: parseCurrency }),
  Query: {
    country: (_: unknown, { code }: { code: string }) => allCountries.find(c => c.iso2 === code),
    countries: (_: unknown, { filter }: { filter?: CountryFilter }) => findCountries(filter ?? {}),
    continent: (_: unknown, { code }: { code: TContinentCode }) => code,
    continents: () => Object.keys(continents),
    language: (_: unknown, { code }: { code: string }) =>
      Object.hasOwn(languages, code) ? code : null,
    languages: () => Object.keys(languages),
  },
  Subscription: { tour: { subscribe: tour } },
  Continent: {
    code: (code: TContinentCode) => code,
    name: (code: TContinentCode) => continents[code],
    countries: (code: TContinentCode) => findCountries({ continent: code }),
  },
  Country: {
    code: (country: ICountryData) => country.iso2,
    emoji: (country: ICountryData) => getEmojiFlag(country.iso2),
    capital: (country: ICountryData) => country.capital || null,
    currencies: (country: ICountryData) => country.currency,
  },
  Language: {
    code: (code: TLanguageCode) => code,
    name: (code: TLanguageCode) => languages[code].name,
    native: (code: TLanguageCode) => languages[code].native,
    rtl: (code: TLanguageCode) => Boolean(languages[code].rtl),
    countries: (code: TLanguageCode) => findCountries({ language: code }),
  },
};

export interface CountriesServer {
  url: string;
  close(): Promise<void>;
}

/** Serves the countries API on a free loopback port. */
export async function startCountriesServer(): Promise<CountriesServer> {
  const yoga = createYoga({ schema: createSchema({ typeDefs, resolvers }) });
  const server = createServer(yoga).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
