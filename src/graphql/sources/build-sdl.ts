import type {
  DefinitionNode,
  DocumentNode,
  GraphQLSchema,
  InputValueDefinitionNode,
  TypeDefinitionNode,
} from 'graphql';
import type { GraphQLModule } from '../registry/graphql-module';

/** An input field's node, with its default under a key that graphql-js does not read. */
export type InputNode = InputValueDefinitionNode & {
  readonly literal?: InputValueDefinitionNode['defaultValue'];
};

/** Builds a schema from SDL as it is published: in parts, and with undeclared directives. */
export function buildSDL(graphql: GraphQLModule, sdl: string): GraphQLSchema {
  const document = graphql.parse(sdl);
  const refuse = (message: string, nodes?: TypeDefinitionNode['name']): never => {
    throw new graphql.GraphQLError(message, { nodes });
  };
  if (document.definitions.every(graphql.isExecutableDefinitionNode)) {
    refuse('It holds operations or fragments, and no types.');
  }

  // Left alone, graphql-js keeps only the last of two definitions of a type, and drops an
  // extension of a type that has none. So one part is made the definition and the rest extend it.
  const bases = new Map<string, TypeDefinitionNode>();
  for (const isPart of [graphql.isTypeDefinitionNode, graphql.isTypeExtensionNode]) {
    for (const node of document.definitions.filter(isPart) as TypeDefinitionNode[]) {
      if (!bases.has(node.name.value)) bases.set(node.name.value, node);
    }
  }
  const definitions = document.definitions.map((node): DefinitionNode => {
    if (!graphql.isTypeDefinitionNode(node) && !graphql.isTypeExtensionNode(node)) return node;
    const base = bases.get(node.name.value)!;
    const kind = node.kind.replace(/Definition|Extension/, '');
    if (!base.kind.startsWith(kind))
      refuse(`"${node.name.value}" is two kinds of type.`, node.name);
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

  let schema: GraphQLSchema;
  try {
    const options = { assumeValidSDL: true, assumeValid: true };
    schema = graphql.buildASTSchema({ ...document, definitions } as DocumentNode, options);
  } catch (error) {
    // graphql-js does not say where an unknown type is.
    graphql.visit(document, {
      NamedType({ name }) {
        if (!String(error).includes(`Unknown type: "${name.value}"`)) return;
        const fix = `Define it, as in "scalar ${name.value}", or check that the text is whole.`;
        refuse(`Unknown type "${name.value}". ${fix}`, name);
      },
    });
    throw error;
  }
  if (!graphql.isObjectType(schema.getQueryType())) refuse('It has no query type.');
  return schema;
}
