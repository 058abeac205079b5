import type {
  DefinitionNode,
  DocumentNode,
  GraphQLSchema,
  InputValueDefinitionNode,
  TypeDefinitionNode,
} from 'graphql';
import type { GraphQLModule } from '../registry/graphql-module';
import { checkRepeatedFields } from './repeated-fields';
import { APPSYNC_SCALAR, placeOf, unknownTypes } from './unknown-types';

/** An input field's node, with its default under a key that graphql-js does not read. */
export type InputNode = InputValueDefinitionNode & {
  readonly literal?: InputValueDefinitionNode['defaultValue'];
};

/** Builds a schema from SDL as it is published: in parts, and with undeclared directives. */
export function buildSDL(graphql: GraphQLModule, files: readonly DocumentNode[]): GraphQLSchema {
  const refuse = (message: string, nodes?: TypeDefinitionNode['name']): never => {
    throw new graphql.GraphQLError(message, { nodes });
  };
  const parts = files
    .flatMap(file => file.definitions)
    .filter((node): boolean => !graphql.isExecutableDefinitionNode(node));
  if (!parts.length) refuse('It holds operations or fragments, and no types.');
  const areSeveral = files.length > 1;
  if (areSeveral) checkRepeatedFields(graphql, parts);

  // Left alone, graphql-js keeps only the last of two definitions of a type, and drops an
  // extension of a type that has none. So one part is made the definition and the rest extend it.
  const bases = new Map<string, TypeDefinitionNode>();
  for (const isPart of [graphql.isTypeDefinitionNode, graphql.isTypeExtensionNode]) {
    for (const node of parts.filter(isPart) as TypeDefinitionNode[]) {
      if (!bases.has(node.name.value)) bases.set(node.name.value, node);
    }
  }
  const roots = parts.find(node => node.kind === 'SchemaDefinition');
  const definitions = parts.map((node): DefinitionNode => {
    if (node.kind === 'SchemaDefinition' && node !== roots) {
      return { ...node, kind: graphql.Kind.SCHEMA_EXTENSION };
    }
    if (!graphql.isTypeDefinitionNode(node) && !graphql.isTypeExtensionNode(node)) return node;
    const base = bases.get(node.name.value)!;
    const kind = node.kind.replace(/Definition|Extension/, '');
    if (!base.kind.startsWith(kind)) {
      const other = placeOf(graphql, base.name, areSeveral);
      refuse(`"${node.name.value}" is two kinds of type. The other is at ${other}.`, node.name);
    }
    // graphql-js 16 overflows the stack on a default that holds its own input type.
    const fields = kind === 'InputObjectType' && (node as { fields?: InputNode[] }).fields;
    return {
      ...node,
      kind: kind + (node === base ? 'Definition' : 'Extension'),
      ...(fields && {
        fields: fields.map(({ defaultValue, ...field }) => ({ ...field, literal: defaultValue })),
      }),
    } as DefinitionNode;
  });

  const document = { kind: 'Document', definitions } as DocumentNode;
  const options = { assumeValidSDL: true, assumeValid: true };
  let schema: GraphQLSchema;
  try {
    schema = graphql.buildASTSchema(document, options);
  } catch (error) {
    // graphql-js stops at the first unknown type, and does not say where it is.
    const unknown = unknownTypes(graphql, document);
    if (!unknown.length) throw error;
    const missing = unknown.filter(name => !APPSYNC_SCALAR.test(name.value));
    const [first] = missing;
    if (first) {
      const fix = `as in "scalar ${first.value}", or check that the text is whole.`;
      if (missing.length === 1) refuse(`Unknown type "${first.value}". Define it, ${fix}`, first);
      const list = missing.map(name => `"${name.value}" (${placeOf(graphql, name, areSeveral)})`);
      refuse(`Unknown types ${list.join(', ')}. Define each, ${fix}`);
    }
    const scalars = graphql.parse(unknown.map(name => `scalar ${name.value}`).join(' '));
    schema = graphql.buildASTSchema(graphql.concatAST([document, scalars]), options);
  }
  if (!graphql.isObjectType(schema.getQueryType())) refuse('It has no query type.');
  return schema;
}
