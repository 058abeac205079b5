import type {
  DocumentNode,
  GraphQLArgument,
  GraphQLError,
  GraphQLInputField,
  GraphQLSchema,
  GraphQLType,
} from 'graphql';
import { SchemaError } from '../registry/errors';
import type { GraphQLModule } from '../registry/graphql-module';
import type {
  InputDefinition,
  Member,
  SchemaDefinition,
  TypeDefinition,
  TypeKind,
  TypeRef,
} from '../registry/introspection';
import { describeValue } from '../values/json-value';
import { buildSDL, type InputNode } from './build-sdl';
import { modernSDL } from './old-sdl';

export interface SDLFile {
  readonly path: string;
  readonly text: string;
}

/** SDL as the introspection that a server with that schema would give. */
export function readSDL(
  graphql: GraphQLModule,
  sdl: unknown,
  source = 'The SDL',
): SchemaDefinition {
  if (typeof sdl !== 'string') {
    throw new SchemaError(`${source} is ${describeValue(sdl)}, not text.`);
  }
  return read(graphql, [{ path: source, text: sdl }], source);
}

/** Like `readSDL`, for several files. `source` names them all, for error messages. */
export function readSDLFiles(
  graphql: GraphQLModule,
  files: readonly SDLFile[],
  source: string,
): SchemaDefinition {
  // graphql-js cannot parse a file that is blank or all comments.
  const filled = files.filter(({ text }) => /^[ \t]*[^\s#]/m.test(text));
  if (!filled.length) throw new SchemaError(`${source} is empty.`);
  return read(graphql, filled, source);
}

function read(graphql: GraphQLModule, files: readonly SDLFile[], whole: string): SchemaDefinition {
  files.forEach(checkStart);
  try {
    const documents = files.map(file => parse(graphql, file));
    return introspect(graphql, buildSDL(graphql, documents));
  } catch (error) {
    const { message, locations, source } = error as GraphQLError;
    const [at] = locations ?? [];
    const place = at ? ` at line ${at.line}, column ${at.column}` : '';
    const hint = /<EOF>|Unterminated/.test(message) ? ' It may be cut off.' : '';
    throw new SchemaError(`${source?.name ?? whole} is not a schema${place}: ${message}${hint}`);
  }
}

function checkStart({ path, text }: SDLFile): void {
  const fail = (problem: string): never => {
    throw new SchemaError(`${path} ${problem}.`);
  };
  // A byte-order mark counts as white space, both here and to graphql-js.
  const start = text.trimStart();
  if (!start) fail('is empty');
  if (start[0] === '<') fail('is an HTML page, not a schema');
  if (/^\{\s*"/.test(start)) fail('is JSON. Parse it, and pass it to Schema.fromIntrospection');
}

function parse(graphql: GraphQLModule, { path, text }: SDLFile): DocumentNode {
  try {
    return graphql.parse(new graphql.Source(text, path));
  } catch {
    return graphql.parse(new graphql.Source(modernSDL(graphql, text), path));
  }
}

// graphql-js 16 throws when it introspects an object as the default value of a custom scalar.
function introspect(graphql: GraphQLModule, schema: GraphQLSchema): SchemaDefinition {
  const kinds: [TypeKind, (type: unknown) => boolean][] = [
    ['OBJECT', graphql.isObjectType],
    ['SCALAR', graphql.isScalarType],
    ['ENUM', graphql.isEnumType],
    ['INPUT_OBJECT', graphql.isInputObjectType],
    ['INTERFACE', graphql.isInterfaceType],
    ['UNION', graphql.isUnionType],
  ];
  const kindOf = (type: GraphQLType): TypeKind => kinds.find(([, is]) => is(type))![0];
  const ref = (type: GraphQLType): TypeRef =>
    graphql.isWrappingType(type)
      ? {
          kind: graphql.isListType(type) ? 'LIST' : 'NON_NULL',
          name: null,
          ofType: ref(type.ofType),
        }
      : { kind: kindOf(type), name: type.name, ofType: null };
  // Each part of a type may repeat its interfaces or members.
  const refs = (types: readonly GraphQLType[]): TypeRef[] => [...new Set(types)].map(ref);
  const input = (value: GraphQLArgument | GraphQLInputField): InputDefinition => {
    const node = value.astNode as InputNode | undefined;
    const literal = node?.literal ?? node?.defaultValue;
    // Built-in arguments have no literal, and their defaults are booleans and strings.
    const builtIn =
      (value as { default?: { value: unknown } }).default?.value ?? value.defaultValue;
    const defaultValue = literal ? graphql.print(literal) : (JSON.stringify(builtIn) ?? null);
    return { ...member(value), type: ref(value.type), defaultValue };
  };

  const types = Object.values(schema.getTypeMap()).map((type): TypeDefinition => {
    const hasFields = graphql.isObjectType(type) || graphql.isInterfaceType(type);
    const isInput = graphql.isInputObjectType(type);
    return {
      kind: kindOf(type),
      name: type.name,
      description: type.description ?? null,
      specifiedByURL: (graphql.isScalarType(type) && type.specifiedByURL) || null,
      isOneOf: isInput ? !!type.isOneOf : null,
      fields: hasFields
        ? Object.values(type.getFields()).map(field => ({
            ...member(field),
            args: field.args.map(input),
            type: ref(field.type),
          }))
        : null,
      inputFields: isInput ? Object.values(type.getFields()).map(input) : null,
      interfaces: hasFields ? refs(type.getInterfaces()) : null,
      enumValues: graphql.isEnumType(type) ? type.getValues().map(member) : null,
      possibleTypes: graphql.isAbstractType(type) ? refs(schema.getPossibleTypes(type)) : null,
    };
  });
  const root = (type?: { name: string } | null): { name: string } | null =>
    type ? { name: type.name } : null;
  return {
    description: schema.description ?? null,
    queryType: root(schema.getQueryType()),
    mutationType: root(schema.getMutationType()),
    subscriptionType: root(schema.getSubscriptionType()),
    types,
    directives: schema.getDirectives().map(directive => ({
      name: directive.name,
      description: directive.description ?? null,
      isRepeatable: directive.isRepeatable,
      locations: directive.locations,
      args: directive.args.map(input),
    })),
  };
}

function member({ name, description = null, deprecationReason = null }: Member): Member {
  return { name, description, isDeprecated: deprecationReason !== null, deprecationReason };
}
