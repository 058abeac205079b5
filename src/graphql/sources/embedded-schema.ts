// A schema as a generated module holds it: one JSON text for each type and directive.
// Modules outlive releases. Never change a format: add one, and go on reading them all.
import { SchemaError } from '../registry/errors';
import type {
  DirectiveDefinition,
  FieldDefinition,
  SchemaDefinition,
  TypeDefinition,
  TypeKind,
  TypeRef,
} from '../registry/introspection';
import type { ScalarKind } from '../values/scalar-kinds';

/**
 * Format 2 adds `scalars`, 3 `whole`, and 4 `keys` and `scopes`. A slice of format 5 also names the
 * part `transform` if it needs that. The number makes an older snugql refuse what it would misread.
 */
export const EMBEDDED_FORMATS: readonly number[] = [1, 2, 3, 4, 5];

/** A field, argument or enum value. Its type is written as in GraphQL: `[ID!]!`. */
export type EmbeddedMember = readonly [
  name: string,
  type?: string | null,
  args?: readonly EmbeddedMember[] | null,
  defaultValue?: string | null,
  deprecation?: string | true | null,
];

export type EmbeddedType = readonly [
  kind: TypeKind,
  name: string,
  members?: readonly EmbeddedMember[] | null,
  interfaces?: readonly string[] | null,
  /** A slice may omit this for an interface. It then means all objects that implement it. */
  possibleTypes?: readonly string[] | null,
  isOneOf?: true | null,
];

export type EmbeddedDirective = readonly [
  name: string,
  locations: readonly string[],
  args?: readonly EmbeddedMember[] | null,
  isRepeatable?: true | null,
];

export interface EmbeddedSchema {
  readonly format: number;
  readonly query?: string;
  readonly mutation?: string;
  readonly subscription?: string;
  readonly types: readonly string[];
  readonly directives: readonly string[];
  /** The kind that each of these scalars is converted as. */
  readonly scalars?: readonly (readonly [name: string, kind: ScalarKind])[];
  /** In a slice, the kinds that `scalars: 'common'` gives the other scalars, except `Unknown`. */
  readonly common?: readonly (readonly [name: string, kind: ScalarKind])[];
  /**
   * Present only in a slice. It lists the types that keep every field which a class may select by
   * default.
   */
  readonly whole?: readonly string[];
  /**
   * In a slice, the keys that the whole schema implies where the slice would imply others. Null
   * means no key.
   */
  readonly keys?: readonly (readonly [name: string, key: readonly string[] | null])[];
  readonly scopes?: readonly string[];
}

/** The introspection that `embedded` was written from, without its descriptions. */
export function readEmbedded(embedded: EmbeddedSchema): SchemaDefinition {
  const types = embedded.types.map(text => JSON.parse(text) as EmbeddedType);
  const refs = new Map<string, TypeRef>(
    types.map(([kind, name]) => [name, { kind, name, ofType: null }]),
  );
  const ref = (text: string): TypeRef => {
    let known = refs.get(text);
    if (known) return known;
    if (text.endsWith('!')) known = { kind: 'NON_NULL', ofType: ref(text.slice(0, -1)) };
    else if (text.endsWith(']')) known = { kind: 'LIST', ofType: ref(text.slice(1, -1)) };
    else throw new SchemaError(`The generated module lacks the type "${text}". Generate it again.`);
    refs.set(text, known);
    return known;
  };
  const members = (list: EmbeddedMember[2], areFields?: boolean): FieldDefinition[] =>
    (list ?? []).map(([name, type, args, defaultValue, deprecation]) => {
      const isDeprecated = deprecation != null;
      const deprecationReason = typeof deprecation === 'string' ? deprecation : null;
      if (!type) return { name, isDeprecated, deprecationReason } as FieldDefinition;
      const common = { name, type: ref(type), isDeprecated, deprecationReason };
      return Object.assign(common, areFields ? { args: members(args) } : { defaultValue });
    });
  const implementers = (name: string): string[] =>
    types.filter(row => row[0] === 'OBJECT' && row[3]?.includes(name)).map(row => row[1]);
  const root = (name?: string): { name: string } | null => (name ? { name } : null);

  return {
    queryType: root(embedded.query),
    mutationType: root(embedded.mutation),
    subscriptionType: root(embedded.subscription),
    types: types.map(([kind, name, list, interfaces, possible, isOneOf]): TypeDefinition => {
      const hasFields = kind === 'OBJECT' || kind === 'INTERFACE';
      const isAbstract = kind === 'UNION' || kind === 'INTERFACE';
      return {
        kind,
        name,
        isOneOf: kind === 'INPUT_OBJECT' ? !!isOneOf : null,
        fields: hasFields ? members(list, true) : null,
        inputFields: kind === 'INPUT_OBJECT' ? members(list) : null,
        enumValues: kind === 'ENUM' ? members(list) : null,
        interfaces: hasFields ? (interfaces ?? []).map(ref) : null,
        possibleTypes: isAbstract ? (possible ?? implementers(name)).map(ref) : null,
      };
    }),
    directives: embedded.directives.map((text): DirectiveDefinition => {
      const [name, locations, args, isRepeatable] = JSON.parse(text) as EmbeddedDirective;
      return { name, locations, args: members(args), isRepeatable: !!isRepeatable };
    }),
  };
}
