import { UsageError } from '../../core/http/errors';
import { planDocument } from '../operation/document';
import type { GraphQLModule } from '../registry/graphql-module';
import type { SchemaDefinition } from '../registry/introspection';
import type { GraphQLSupport } from '../registry/schema-options';
import { readSDL } from './read-sdl';

/** Everything in a schema that needs graphql-js. */
export interface Support extends GraphQLSupport {
  readonly planDocument: typeof planDocument;
  readSDL(sdl: string): SchemaDefinition;
}

/**
 * Lets a browser bundle use `Schema.fromSDL` and `schema.operation`, whose code it otherwise
 * leaves out. Node loads graphql-js by itself.
 *
 * @example
 * ```ts
 * import * as graphql from 'graphql';
 * const schema = Schema.fromSDL(sdl, { graphql: graphqlSupport(graphql) });
 * ```
 */
export function graphqlSupport(graphql: { readonly parse: unknown }): GraphQLSupport {
  if (typeof graphql?.parse !== 'function') {
    throw new UsageError("graphqlSupport takes the package: import * as graphql from 'graphql'.");
  }
  const support: Support = {
    library: graphql,
    planDocument,
    readSDL: sdl => readSDL(graphql as GraphQLModule, sdl),
  };
  return support;
}
