import type * as graphql from 'graphql';
import { UsageError } from '../http/errors';

/** A bundle cannot load a package on demand without waiting, so an app that needs it passes it. */
export function graphqlModule(given: unknown): typeof graphql {
  if (given) return given as typeof graphql;
  throw new UsageError(
    "In a bundle, SDL and written documents need the graphql package: import * as graphql from 'graphql', and make the schema with the option { graphql }.",
  );
}
