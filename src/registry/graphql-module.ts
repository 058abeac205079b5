import type * as graphql from 'graphql';

export type GraphQLModule = typeof graphql;

/** The `graphql` package, loaded on first use: only SDL and written documents need it. */
export function graphqlModule(given: unknown): GraphQLModule {
  return (given ?? require('graphql')) as GraphQLModule;
}
