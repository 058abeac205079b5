import type * as graphql from 'graphql';
import type { GraphQLSupport } from './schema-options';

export type GraphQLModule = typeof graphql;

/** The `graphql` package, loaded on first use: only SDL and written documents need it. */
export function graphqlModule(given: unknown): GraphQLModule {
  return ((given as GraphQLSupport | undefined)?.library ?? require('graphql')) as GraphQLModule;
}
