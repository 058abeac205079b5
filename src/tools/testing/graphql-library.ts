import { loaded } from '../../core/http/cannot-load';
import type { GraphQLModule } from '../../graphql/registry/graphql-module';
import type { GraphQLSupport } from '../../graphql/registry/schema-options';
import { graphqlForTests } from '../../platform';

/**
 * The graphql-js from a schema's option `graphql`, or else the installed one. The fallback lets a
 * Storybook story mock the app's own schema, which does not set that option.
 */
export function graphqlLibrary(given?: unknown): GraphQLModule {
  return ((given as GraphQLSupport | undefined)?.library ??
    loaded('graphql', graphqlForTests)) as GraphQLModule;
}
