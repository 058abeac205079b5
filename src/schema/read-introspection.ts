import { SchemaError } from '../registry/errors';
import type { SchemaDefinition } from '../registry/introspection';
import { describeValue, isRecord } from '../values/json-value';

/** The schema in `{ data: { __schema } }`, `{ __schema }` or a bare schema object. */
export function readIntrospection(json: unknown, source = 'The introspection'): SchemaDefinition {
  const fail = (problem: string): never => {
    throw new SchemaError(`${source} ${problem}.`);
  };
  if (!isRecord(json)) return fail(`is ${describeValue(json)}, not an object`);
  const data = isRecord(json.data) ? json.data : json;
  const schema = isRecord(data.__schema) ? data.__schema : data;
  if (!Array.isArray(schema.types)) {
    return fail(json.errors ? 'is an error reply, not a schema' : 'has no "__schema" with "types"');
  }
  const index = schema.types.findIndex(type => typeof type?.name !== 'string' || !type.kind);
  if (index >= 0) fail(`has no name or no kind for types[${index}]`);
  return schema as unknown as SchemaDefinition;
}
