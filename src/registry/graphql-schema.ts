import type { GraphQLSchema, IntrospectionQuery } from 'graphql';
import { SchemaError } from './errors';
import { graphqlModule } from './graphql-module';
import type { Registry } from './registry';

const schemas = new WeakMap<Registry, GraphQLSchema>();

/** The registry's schema as graphql-js holds it, built on first use. */
export function graphqlSchemaOf(registry: Registry): GraphQLSchema {
  let schema = schemas.get(registry);
  if (!schema) {
    const { buildClientSchema } = graphqlModule(registry.graphql);
    const introspection = { __schema: registry.definition } as IntrospectionQuery;
    try {
      schema = buildClientSchema(introspection, { assumeValid: true });
    } catch (cause) {
      throw new SchemaError(`graphql-js cannot read the schema: ${String(cause)}`, { cause });
    }
    schemas.set(registry, schema);
  }
  return schema;
}
