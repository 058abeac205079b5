import { checkDefinition } from '../registry/damage';
import { SchemaError } from '../registry/errors';
import type {
  DirectiveDefinition,
  SchemaDefinition,
  TypeDefinition,
} from '../registry/introspection';
import { describeValue, isRecord } from '../values/json-value';

const KIND = /^(SCALAR|OBJECT|INTERFACE|UNION|ENUM|INPUT_OBJECT)$/;

// What servers said before April 2016, when `locations` came.
const OLD_LOCATIONS = {
  onOperation: ['QUERY', 'MUTATION', 'SUBSCRIPTION'],
  onField: ['FIELD'],
  onFragment: ['FRAGMENT_DEFINITION', 'FRAGMENT_SPREAD', 'INLINE_FRAGMENT'],
};

/**
 * The schema in `{ data: { __schema } }`, `{ __schema }` or a bare schema object. The members of a
 * type are not looked at until the type is used.
 */
export function readIntrospection(json: unknown, source = 'The introspection'): SchemaDefinition {
  const fail = (problem: string): never => {
    throw new SchemaError(`${source} ${problem}.`);
  };
  if (!isRecord(json)) return fail(`is ${describeValue(json)}, not an object with "__schema"`);
  const data = isRecord(json.data) ? json.data : json;
  const schema = (isRecord(data.__schema) ? data.__schema : data) as unknown as SchemaDefinition;
  const { types, queryType } = schema;
  const directives = schema.directives ?? [];
  if (!Array.isArray(types)) return fail(errorIn(json) ?? 'has no "__schema" with "types"');
  const index = types.findIndex(type => typeof type?.name !== 'string' || !KIND.test(type.kind));
  if (index >= 0) fail(`has no name or no known kind for types[${index}]`);
  if (typeof queryType?.name !== 'string') fail('names no "queryType"');
  if (!Array.isArray(directives) || directives.some(one => typeof one?.name !== 'string')) {
    fail('has "directives" that is not a list of directives');
  }
  for (const { name, args } of directives) checkDefinition({ name, args }, source);
  return {
    ...schema,
    types: types.map(type => withImplementations(type, types)),
    directives: directives.map(withLocations),
  };
}

function errorIn({ errors, error, message }: Record<string, unknown>): string | undefined {
  const [first] = [errors ?? error ?? message].flat();
  if (first == null) return undefined;
  const text = isRecord(first) ? first.message : first;
  // Servers quote the tokens that they refuse, and which one was sent is not known here.
  const quote =
    typeof text === 'string' &&
    text.slice(0, 300).replace(/[\w.+/=-]{16,}/g, word => (/\d/.test(word) ? '***' : word));
  return `is an error reply, not a schema${quote ? `: "${quote}"` : ''}`;
}

function withImplementations(type: TypeDefinition, all: readonly TypeDefinition[]): TypeDefinition {
  if (type.kind !== 'INTERFACE' || type.possibleTypes) return type;
  const possibleTypes = all.flatMap(({ kind, name, interfaces }) =>
    kind === 'OBJECT' && [interfaces].flat().some(other => other?.name === type.name)
      ? { kind, name }
      : [],
  );
  return { ...type, possibleTypes };
}

function withLocations(directive: DirectiveDefinition): DirectiveDefinition {
  if (Array.isArray(directive.locations)) return directive;
  const locations = Object.entries(OLD_LOCATIONS).flatMap(([flag, names]) =>
    directive[flag as never] ? names : [],
  );
  return { ...directive, locations };
}
