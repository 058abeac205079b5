import type {
  GraphQLArgument,
  GraphQLInputField,
  GraphQLInputObjectType,
  GraphQLObjectType,
  GraphQLSchema,
  IntrospectionQuery,
} from 'graphql';
import { defaultLiteral } from './default-literal';
import { SchemaError } from './errors';
import { expressible } from './expressible';
import { type GraphQLModule, graphqlModule } from './graphql-module';
import type { InputDefinition, SchemaDefinition } from './introspection';
import type { Registry } from './registry';

const schemas = new WeakMap<Registry, GraphQLSchema>();

/** The registry's schema as graphql-js holds it, built on first use. */
export function graphqlSchemaOf(registry: Registry, library?: GraphQLModule): GraphQLSchema {
  let schema = schemas.get(registry);
  if (!schema) {
    const graphql = library ?? graphqlModule(registry.graphql);
    const { definition } = expressible(graphql, registry.definition);
    schema = buildWithoutDefaults(graphql, definition);
    restoreDefaults(graphql, schema, definition);
    schemas.set(registry, schema);
  }
  return schema;
}

/**
 * graphql-js 16 drops a default that does not fit its type, which makes the argument required, and
 * overflows the stack on one that holds its own input type. So defaults are added afterwards.
 */
export function buildWithoutDefaults(
  graphql: GraphQLModule,
  definition: SchemaDefinition,
): GraphQLSchema {
  const bare = (inputs?: readonly InputDefinition[] | null): InputDefinition[] | undefined =>
    inputs?.map(input => ({ ...input, defaultValue: null }));
  const always = [graphql.GraphQLIncludeDirective, graphql.GraphQLSkipDirective];
  const __schema = {
    ...definition,
    types: definition.types.map(type => ({
      ...type,
      fields: type.fields?.map(field => ({ ...field, args: bare(field.args) })),
      inputFields: bare(type.inputFields),
    })),
    directives: definition.directives
      ?.filter(({ name }) => !always.some(directive => directive.name === name))
      .map(directive => ({ ...directive, args: bare(directive.args) })),
  };
  try {
    const config = graphql
      .buildClientSchema({ __schema } as unknown as IntrospectionQuery)
      .toConfig();
    const directives = [...always, ...config.directives];
    return new graphql.GraphQLSchema({ ...config, directives, assumeValid: true });
  } catch (cause) {
    throw new SchemaError(`graphql-js cannot read the schema: ${String(cause)}`, { cause });
  }
}

function restoreDefaults(
  graphql: GraphQLModule,
  schema: GraphQLSchema,
  { types, directives }: SchemaDefinition,
): void {
  const restore = (
    given: readonly InputDefinition[] | null | undefined,
    built: readonly (GraphQLArgument | GraphQLInputField)[],
  ): void => {
    for (const { name, defaultValue } of given ?? []) {
      const input = defaultValue != null && built.find(other => other.name === name);
      if (!input) continue;
      const literal = defaultLiteral(graphql, defaultValue);
      // graphql-js 17 keeps the literal, under another key.
      if ('default' in input) input.default = { literal };
      else {
        input.defaultValue =
          graphql.valueFromAST(literal, input.type) ?? graphql.valueFromASTUntyped(literal);
      }
    }
  };
  // graphql-js replaces built-in types with its own shared objects, which must not be changed.
  const own = types.filter(({ name }) => {
    const type = schema.getType(name)!;
    return !graphql.isIntrospectionType(type) && !graphql.isSpecifiedScalarType(type);
  });
  // Input types come first, since an argument's default takes in the defaults of their fields.
  for (const { kind, name, inputFields } of own) {
    if (kind !== 'INPUT_OBJECT') continue;
    restore(
      inputFields,
      Object.values((schema.getType(name) as GraphQLInputObjectType).getFields()),
    );
  }
  for (const { name, fields } of own) {
    for (const field of fields ?? []) {
      const built = (schema.getType(name) as GraphQLObjectType).getFields()[field.name]!;
      restore(field.args, built.args);
    }
  }
  for (const { name, args } of directives ?? []) {
    if (name !== 'include' && name !== 'skip') restore(args, schema.getDirective(name)!.args);
  }
}
