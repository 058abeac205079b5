// Each peer with one document that is made once, and with no cache to fill: every call is new.
import { ApolloClient, HttpLink, InMemoryCache, gql as apolloGql } from '@apollo/client';
import { Client, fetchExchange, gql as urqlGql } from '@urql/core';
import { GraphQLClient } from 'graphql-request';

type Ask = (variables: Record<string, unknown>) => Promise<any>;

/** For each peer, a function that sends `document` and resolves to the data. */
export function peers(url: string, document: string, send = fetch): Record<string, Ask> {
  const request = new GraphQLClient(url, { fetch: send });
  const urql = new Client({ url, fetch: send, exchanges: [fetchExchange], preferGetMethod: false });
  const apollo = new ApolloClient({
    link: new HttpLink({ uri: url, fetch: send }),
    cache: new InMemoryCache(),
    devtools: { enabled: false },
  });
  const [forUrql, query] = [urqlGql(document), apolloGql(document)];
  return {
    'graphql-request': variables => request.request(document, variables),
    urql: async variables => (await urql.query(forUrql, variables).toPromise()).data,
    'Apollo Client': async variables =>
      (await apollo.query({ query, variables, fetchPolicy: 'no-cache' })).data,
  };
}
