import type { DefinitionNode, FieldDefinitionNode, InputValueDefinitionNode } from 'graphql';
import type { GraphQLModule } from '../registry/graphql-module';
import { placeOf } from './unknown-types';

type Field = FieldDefinitionNode | InputValueDefinitionNode;

/** Refuses a field on which two files disagree, since graphql-js would silently keep the last. */
export function checkRepeatedFields(
  graphql: GraphQLModule,
  definitions: readonly DefinitionNode[],
): void {
  const signature = (field: Field): string => {
    const args = ('arguments' in field && field.arguments) || [];
    const list = args.map(signature).sort().join(', ');
    return `${field.name.value}${list && `(${list})`}: ${graphql.print(field.type)}`;
  };
  const seen = new Map<string, Field>();
  for (const type of definitions) {
    if (!('fields' in type)) continue;
    for (const field of type.fields ?? []) {
      const name = `${type.name.value}.${field.name.value}`;
      const earlier = seen.get(name);
      seen.set(name, field);
      if (!earlier || earlier.loc!.source === field.loc!.source) continue;
      if (signature(earlier) === signature(field)) continue;
      const problem = `${type.name.value} has "${signature(field)}" here, but "${signature(earlier)}"`;
      throw new graphql.GraphQLError(`${problem} in ${placeOf(graphql, earlier.name, true)}.`, {
        nodes: field.name,
      });
    }
  }
}
