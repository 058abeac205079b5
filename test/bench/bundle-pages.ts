// The pages that are weighed. Ours have one query and one mutation on GitHub's generated module.
import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { GITHUB_JSON } from '../support/real-schemas';

const OPERATIONS = `
import { bearer, Executor, fetchClient } from 'snugql';
import { createSchema, Issue, Repository } from './github.mjs';

const schema = createSchema({ url: 'https://api.github.com/graphql' });
const executor = new Executor({ client: fetchClient(), auth: bearer(localStorage.token) });
class Row extends Issue.$select(_ => _.number.title.createdAt.author(_ => _.login)) {}
class Card extends Repository.$select(_ =>
  _.id.name.stargazerCount.issues({ first: 20, states: ['OPEN'] }, _ => _.nodes(Row)),
) {}
const card = (owner, name) => schema.query(_ => _.repository({ owner, name }, Card));
const star = starrableId =>
  schema.mutation(_ => _.addStar({ input: { starrableId } }, _ => _.starrable(_ => _.stargazerCount)));
`;

const PLAIN = `${OPERATIONS}
executor.execute(card('octocat', 'hello')).then(({ repository }) => {
  document.body.onclick = () => executor.execute(star(repository.id));
});
`;

const WITH_REACT = `import { StoreProvider, useMutation, useQuery } from 'snugql/react';
import { Store } from 'snugql/store';${OPERATIONS}
const store = new Store(schema, executor);
const useCard = () => [useQuery(card('octocat', 'hello')), useMutation(star)];
globalThis.used = [store, StoreProvider, useCard];
`;

/** Writes the module beside the page. */
const generating = (isSliced: boolean) => (app: string) => {
  const command = join(__dirname, '../../dist/node/tools/cli/main.js');
  const output = ['-o', join(dirname(app), 'github.mjs'), '--scalars', 'common', '--quiet'];
  const slice = isSliced ? ['--for', app] : [];
  execFileSync(process.execPath, [command, 'generate', GITHUB_JSON, ...output, ...slice]);
};

const keep = (names: string, from: string) =>
  `import { ${names} } from '${from}'; (globalThis.used ??= []).push(${names});`;

export const PAGES: Record<string, { source: string; prepare?: (app: string) => void }> = {
  snugql: { source: keep('Executor, Field, ObjectType, Scalar, Schema, fetchClient', 'snugql') },
  'snugql/http': { source: keep('BaseQuery, Executor, GET, fetchClient', 'snugql/http') },
  'page, whole module': { source: PLAIN, prepare: generating(false) },
  'page, sliced': { source: PLAIN, prepare: generating(true) },
  'page, sliced, with the store and hooks': { source: WITH_REACT, prepare: generating(true) },
  urql: { source: keep('Client, fetchExchange, gql', '@urql/core') },
  'urql with Graphcache': {
    source:
      keep('Client, fetchExchange, gql', '@urql/core') +
      keep('cacheExchange', '@urql/exchange-graphcache'),
  },
  'graphql-request': { source: keep('GraphQLClient, gql', 'graphql-request') },
  'Apollo with its hooks': {
    source:
      keep('ApolloClient, HttpLink, InMemoryCache, gql', '@apollo/client') +
      keep('ApolloProvider, useMutation, useQuery', '@apollo/client/react'),
  },
};
