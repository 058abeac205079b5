import type * as graphql from 'graphql';
import { loaded } from '../../core/http/cannot-load';
import { UsageError } from '../../core/http/errors';
import { loadGraphQL } from '../../platform';
import type { GraphQLSupport } from './schema-options';

export type GraphQLModule = typeof graphql;

/** The `graphql` package, loaded on first use: only SDL and written documents need it. */
export function graphqlModule(given: unknown): GraphQLModule {
  const library =
    (given as GraphQLSupport | undefined)?.library ??
    (loadGraphQL && loaded('graphql', loadGraphQL));
  if (library) return library as GraphQLModule;
  throw new UsageError(
    "Outside Node, SDL and written documents need the schema option { graphql: graphqlSupport(graphql) }, after import * as graphql from 'graphql'.",
  );
}
