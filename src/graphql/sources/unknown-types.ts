import type { ASTNode, DocumentNode, NameNode } from 'graphql';
import type { GraphQLModule } from '../registry/graphql-module';

/** The scalars that AppSync supplies, and that its SDL therefore does not define. */
export const APPSYNC_SCALAR = /^AWS(Date|Time|DateTime|Timestamp|Email|JSON|Phone|URL|IPAddress)$/;

/** The first mention of each type that `document` refers to and does not define. */
export function unknownTypes(graphql: GraphQLModule, document: DocumentNode): NameNode[] {
  const seen = new Set([
    ...[...graphql.specifiedScalarTypes, ...graphql.introspectionTypes].map(type => type.name),
    ...document.definitions.filter(graphql.isTypeDefinitionNode).map(node => node.name.value),
  ]);
  const unknown: NameNode[] = [];
  graphql.visit(document, {
    NamedType({ name }) {
      if (!seen.has(name.value)) unknown.push(name);
      seen.add(name.value);
    },
  });
  return unknown;
}

/** Where a node is. Its file is named if there are several. */
export function placeOf(graphql: GraphQLModule, { loc }: ASTNode, withFile: boolean): string {
  const { line, column } = graphql.getLocation(loc!.source, loc!.start);
  return `${withFile ? `${loc!.source.name}, ` : ''}line ${line}, column ${column}`;
}
