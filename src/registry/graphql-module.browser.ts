import { UsageError } from '../http/errors';
import type { GraphQLModule } from './graphql-module';
import type { GraphQLSupport } from './schema-options';

/** A bundle cannot load a package on demand without waiting, so an app that needs it passes it. */
export function graphqlModule(given: unknown): GraphQLModule {
  const library = (given as GraphQLSupport | undefined)?.library;
  if (library) return library as GraphQLModule;
  throw new UsageError(
    "In a browser, SDL and written documents need the schema option { graphql: graphqlSupport(graphql) }, after import * as graphql from 'graphql'.",
  );
}
