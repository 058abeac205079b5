import type { ConstValueNode } from 'graphql';
import type { GraphQLModule } from './graphql-module';

/** A `defaultValue` as a literal. Some servers write it as JSON, or as a string with no quotes. */
export function defaultLiteral(graphql: GraphQLModule, text: string): ConstValueNode {
  for (const spell of [() => text, () => literalOf(JSON.parse(text))]) {
    try {
      return graphql.parseConstValue(spell());
    } catch {
      continue;
    }
  }
  return { kind: graphql.Kind.STRING, value: text };
}

function literalOf(json: unknown): string {
  if (typeof json !== 'object' || !json) return JSON.stringify(json);
  if (Array.isArray(json)) return `[${json.map(literalOf).join()}]`;
  const fields = Object.entries(json).map(([key, value]) => `${key}: ${literalOf(value)}`);
  return `{${fields.join()}}`;
}
