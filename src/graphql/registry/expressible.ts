import { completeDefinition } from './complete-definition';
import { SchemaError } from './errors';
import type { GraphQLModule } from './graphql-module';
import type {
  InputDefinition,
  Member,
  SchemaDefinition,
  TypeDefinition,
  TypeKind,
  TypeRef,
} from './introspection';
import { nameOf } from './type-ref';

const NAME = /^[_a-z]\w*$/i;
const INPUT = /^(SCALAR|ENUM|INPUT_OBJECT)$/;
const OUTPUT = /^(SCALAR|ENUM|OBJECT|INTERFACE|UNION)$/;

/** A schema that the GraphQL language can express, and what had to be left out of it. */
export interface Expressible {
  readonly definition: SchemaDefinition;
  readonly omitted: readonly string[];
}

/**
 * Makes a schema acceptable to graphql-js, which refuses the whole of it for one fault. Members
 * with invalid names, such as an enum value `1080p`, are left out. Types that the server refers to
 * but hides are added as empty types.
 */
export function expressible(graphql: GraphQLModule, given: SchemaDefinition): Expressible {
  const schema = completeDefinition(given);
  const omitted: string[] = [];
  const types = new Map(schema.types.map(type => [type.name, type]));

  const fits = (ref: TypeRef, kinds: RegExp, fallback: TypeKind = 'SCALAR'): boolean => {
    const name = nameOf(ref);
    if (!NAME.test(name)) {
      if (types.has(name)) return false;
      // This is a damaged reference, not a hidden type. Dropping the field would conceal the
      // damage.
      throw new SchemaError(`The schema refers to a type "${name}" that it lacks.`);
    }
    if (!types.has(name)) {
      while (ref.ofType) ref = ref.ofType;
      const kind = kinds.test(ref.kind) ? (ref.kind as TypeKind) : fallback;
      types.set(name, completeDefinition({ types: [{ kind, name }] }).types[0]!);
    }
    return kinds.test(types.get(name)!.kind);
  };
  const keep = <T extends Member>(
    owner: string,
    members: readonly T[] | null | undefined,
    test: (member: T) => boolean,
  ): T[] =>
    (members ?? []).filter(member => {
      const isKept = NAME.test(member.name) && test(member);
      if (!isKept) omitted.push(owner + member.name);
      return isKept;
    });
  const inputs = (owner: string, list?: readonly InputDefinition[] | null): InputDefinition[] =>
    keep(`${owner}.`, list, input => fits(input.type, INPUT));
  const related = (owner: string, refs: TypeDefinition['interfaces'], kind: TypeKind): TypeRef[] =>
    keep(
      `${owner}: `,
      [...new Map(refs?.map(ref => [ref.name, { kind, name: ref.name! }])).values()],
      ref => fits(ref, RegExp(`^${kind}$`), kind),
    );
  const root = (type: SchemaDefinition['queryType']): SchemaDefinition['queryType'] =>
    typeof type?.name === 'string'
      ? (related('schema', [type as TypeRef], 'OBJECT')[0] as Member)
      : null;

  const roots = {
    queryType: root(schema.queryType),
    mutationType: root(schema.mutationType),
    subscriptionType: root(schema.subscriptionType),
  };
  const directives = keep(
    '@',
    schema.directives?.map(directive => ({
      ...directive,
      locations: directive.locations.filter(at => Object.hasOwn(graphql.DirectiveLocation, at)),
      args: inputs(`@${directive.name}`, directive.args),
    })),
    directive => directive.locations.length > 0,
  );
  // The loop also reaches the empty types that are added while it runs.
  const kept: TypeDefinition[] = [];
  for (const type of types.values()) {
    const { name } = type;
    if (!keep('', [type], () => true).length) continue;
    kept.push({
      ...type,
      fields: keep(`${name}.`, type.fields, field => fits(field.type, OUTPUT)).map(field => ({
        ...field,
        args: inputs(`${name}.${field.name}`, field.args),
      })),
      inputFields: inputs(name, type.inputFields),
      enumValues: keep(
        `${name}.`,
        type.enumValues,
        value => !/^(true|false|null)$/.test(value.name),
      ),
      interfaces: related(name, type.interfaces, 'INTERFACE'),
      possibleTypes: type.kind === 'UNION' ? related(name, type.possibleTypes, 'OBJECT') : null,
    });
  }
  const description = typeof schema.description === 'string' ? schema.description : null;
  return { definition: { description, ...roots, types: kept, directives }, omitted };
}
