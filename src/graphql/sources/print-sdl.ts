import type { InputValueDefinitionNode } from 'graphql';
import { defaultLiteral } from '../registry/default-literal';
import { expressible } from '../registry/expressible';
import type { GraphQLModule } from '../registry/graphql-module';
import { buildWithoutDefaults } from '../registry/graphql-schema';
import type { InputDefinition, SchemaDefinition } from '../registry/introspection';

const ROOTS = [
  ['query', 'Query'],
  ['mutation', 'Mutation'],
  ['subscription', 'Subscription'],
] as const;

/** The schema as graphql-js prints it, with each default as the server wrote it. */
export function printSDL(graphql: GraphQLModule, given: SchemaDefinition): string {
  const { definition, omitted } = expressible(graphql, given);
  const sdl = graphql.printSchema(buildWithoutDefaults(graphql, definition));
  const notes = omitted.map(
    name => `# Left out, as SDL cannot express it: ${JSON.stringify(name)}`,
  );
  return [notes.join('\n'), rootBlock(sdl, definition), withDefaults(graphql, sdl, definition)]
    .filter(Boolean)
    .join('\n\n');
}

// graphql-js 16 prints no block when an ordinary type is called Mutation or Subscription, and
// whoever reads the file then takes that type for a root.
function rootBlock(sdl: string, definition: SchemaDefinition): string {
  const misleads = ROOTS.some(
    ([kind, usual]) => !definition[`${kind}Type`] && definition.types.some(t => t.name === usual),
  );
  if (!misleads || /^schema \{$/m.test(sdl)) return '';
  const lines = ROOTS.flatMap(([kind]) => {
    const root = definition[`${kind}Type`];
    return root ? `  ${kind}: ${root.name}\n` : [];
  });
  return `schema {\n${lines.join('')}}`;
}

// graphql-js 16 cannot print an object or a list as the default of a custom scalar.
function withDefaults(graphql: GraphQLModule, sdl: string, definition: SchemaDefinition): string {
  const types = new Map(definition.types.map(type => [type.name, type]));
  let text = '';
  let done = 0;
  const insert = (
    nodes: readonly InputValueDefinitionNode[] | undefined,
    inputs: readonly InputDefinition[] | null | undefined,
  ): void => {
    for (const { name, type } of nodes ?? []) {
      const value = inputs?.findLast(input => input.name === name.value)?.defaultValue;
      if (value == null) continue;
      text += `${sdl.slice(done, type.loc!.end)} = ${graphql.print(defaultLiteral(graphql, value))}`;
      done = type.loc!.end;
    }
  };
  const { Kind } = graphql;
  for (const node of graphql.parse(sdl).definitions) {
    if (node.kind === Kind.DIRECTIVE_DEFINITION) {
      insert(node.arguments, definition.directives?.find(d => d.name === node.name.value)?.args);
    } else if (node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION) {
      insert(node.fields, types.get(node.name.value)?.inputFields);
    } else if (
      node.kind === Kind.OBJECT_TYPE_DEFINITION ||
      node.kind === Kind.INTERFACE_TYPE_DEFINITION
    ) {
      const args = new Map(types.get(node.name.value)?.fields?.map(f => [f.name, f.args]));
      for (const field of node.fields ?? []) insert(field.arguments, args.get(field.name.value));
    }
  }
  return text + sdl.slice(done);
}
