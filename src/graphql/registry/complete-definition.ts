import { checkDefinition } from './damage';
import type {
  InputDefinition,
  Member,
  SchemaDefinition,
  TypeDefinition,
  TypeRef,
} from './introspection';

/** The same schema with every key that the specification requires, as other tools expect. */
export function completeDefinition(schema: SchemaDefinition): SchemaDefinition {
  // As in the registry, the last type of a name counts.
  const byName = new Map(schema.types.map(type => [type.name, type]));
  const implemented = new Map<string, TypeRef[]>();
  for (const type of byName.values()) {
    checkDefinition(type);
    if (type.kind !== 'INTERFACE') continue;
    for (const { name } of type.possibleTypes ?? []) {
      implemented.set(name!, [...(implemented.get(name!) ?? []), ref(type)]);
    }
  }
  return {
    ...schema,
    mutationType: schema.mutationType ?? null,
    subscriptionType: schema.subscriptionType ?? null,
    types: [...byName.values()].map(type => completeType(type, implemented.get(type.name) ?? [])),
    directives: (schema.directives ?? []).map(directive => ({
      ...directive,
      description: text(directive.description),
      args: (directive.args ?? []).map(input),
    })),
  };
}

function completeType(type: TypeDefinition, implemented: readonly TypeRef[]): TypeDefinition {
  const { kind } = type;
  const hasFields = kind === 'OBJECT' || kind === 'INTERFACE';
  const declared = type.interfaces ?? [];
  const undeclared = implemented.filter(({ name }) => !declared.some(own => own.name === name));
  // graphql-js 15 spelled it so.
  const { specifiedByUrl } = type as { specifiedByUrl?: unknown };
  return {
    ...type,
    description: text(type.description),
    specifiedByURL: text(type.specifiedByURL ?? specifiedByUrl),
    fields: hasFields
      ? (type.fields ?? []).map(field => ({
          ...member(field),
          args: (field.args || []).map(input),
        }))
      : null,
    inputFields: kind === 'INPUT_OBJECT' ? (type.inputFields ?? []).map(input) : null,
    interfaces: hasFields ? [...declared, ...undeclared] : null,
    enumValues: kind === 'ENUM' ? (type.enumValues ?? []).map(member) : null,
    possibleTypes: kind === 'INTERFACE' || kind === 'UNION' ? (type.possibleTypes ?? []) : null,
  };
}

function input(definition: InputDefinition): InputDefinition {
  // Some servers send the value itself, not its text.
  const value: unknown = definition.defaultValue ?? null;
  const defaultValue = value === null || typeof value === 'string' ? value : JSON.stringify(value);
  return { ...member(definition), defaultValue };
}

// graphql-js looks only at the reason, and some servers send '' for what is not deprecated.
function member<T extends Member>(definition: T): T {
  const reason = text(definition.deprecationReason);
  const isDeprecated = !!(definition.isDeprecated ?? reason);
  return {
    ...definition,
    description: text(definition.description),
    isDeprecated,
    deprecationReason: isDeprecated ? (reason ?? 'No longer supported') : null,
  };
}

function ref({ kind, name }: TypeDefinition): TypeRef {
  return { kind, name, ofType: null };
}

function text(value: unknown): string | null {
  return typeof value === 'string' ? value : null;
}
