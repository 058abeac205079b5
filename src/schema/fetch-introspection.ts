import { execute } from '../executor/execute';
import { rawQuery } from '../operation/raw-query';
import type { ExecuteOptions } from '../query/execute-options';
import type { SchemaDefinition } from '../registry/introspection';
import { readIntrospection } from './read-introspection';

// Deep enough for [[[Type!]!]!]!.
const TYPE = `type { ${'kind name ofType { '.repeat(7)}kind name${' }'.repeat(7)} }`;
const MEMBER = 'name description isDeprecated deprecationReason';
const INPUT = `name description defaultValue ${TYPE}`;

const INTROSPECTION = `query IntrospectionQuery { __schema {
  queryType { name } mutationType { name } subscriptionType { name }
  types {
    kind name description
    fields(includeDeprecated: true) { ${MEMBER} args { ${INPUT} } ${TYPE} }
    inputFields { ${INPUT} }
    enumValues(includeDeprecated: true) { ${MEMBER} }
    interfaces { kind name } possibleTypes { kind name }
  }
  directives { name description locations args { ${INPUT} } }
} }`;

/** Asks the server at `options.url` for its schema. */
export async function fetchIntrospection(options: ExecuteOptions): Promise<SchemaDefinition> {
  return readIntrospection(await execute(rawQuery(INTROSPECTION), options));
}
