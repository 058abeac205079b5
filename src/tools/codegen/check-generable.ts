import { SchemaError } from '../../graphql/registry/errors';
import type {
  DirectiveDefinition,
  FieldDefinition,
  Member,
  TypeDefinition,
  TypeKind,
  TypeRef,
} from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { isName } from '../../graphql/selection/tree';

const LEAVES: readonly TypeKind[] = ['SCALAR', 'ENUM'];
const INPUTS: readonly TypeKind[] = [...LEAVES, 'INPUT_OBJECT'];
const OUTPUTS: readonly TypeKind[] = [...LEAVES, 'OBJECT', 'INTERFACE', 'UNION'];
const MAX_WRAPPERS = 32;

/** Names become code, so a schema is refused unless each is a GraphQL name and each reference holds. */
export function checkGenerable(registry: Registry): void {
  const { definitions, definition } = registry;
  const refuse = (where: string, problem: string): never => {
    throw new SchemaError(`Cannot generate a module: ${where} ${problem}.`);
  };
  const name = (where: string, text: unknown): void => {
    if (!isName(text)) refuse(where, `has the name ${show(text)}, which is not a GraphQL name`);
  };
  const list = <Item>(where: string, items: readonly Item[] | null | undefined): readonly Item[] =>
    Array.isArray(items ?? []) ? (items ?? []) : refuse(where, 'has members that are not a list');
  const named = (where: string, text: unknown, kinds: readonly TypeKind[]): void => {
    const kind = definitions.get(text as string)?.kind;
    if (!kind) refuse(where, `refers to a type ${show(text)} that the schema lacks`);
    if (!kinds.includes(kind!))
      refuse(where, `cannot refer to ${show(text)}, which is ${show(kind)}`);
  };
  const reference = (where: string, ref: TypeRef, kinds: readonly TypeKind[], depth = 0): void => {
    if (!ref?.ofType) return named(where, ref?.name, kinds);
    const wraps = ref.kind === 'LIST' || (ref.kind === 'NON_NULL' && ref.ofType.kind !== ref.kind);
    if (!wraps || depth > MAX_WRAPPERS) refuse(where, 'has a malformed type');
    reference(where, ref.ofType, kinds, depth + 1);
  };
  const members = (
    owner: string,
    items?: readonly Member[] | null,
    kinds?: readonly TypeKind[],
  ): void => {
    const seen = new Set<string>();
    for (const member of list(owner, items) as readonly FieldDefinition[]) {
      name(`a member of ${owner}`, member?.name);
      if (seen.has(member.name)) refuse(owner, `has "${member.name}" twice`);
      seen.add(member.name);
      const where = `${owner}.${member.name}`;
      if (kinds) reference(where, member.type, kinds);
      if (kinds === OUTPUTS) members(where, member.args, INPUTS);
    }
  };

  for (const type of definitions.values() as Iterable<TypeDefinition>) {
    name('a type', type.name);
    named('the schema', type.name, [...OUTPUTS, ...INPUTS]);
    members(type.name, type.fields, OUTPUTS);
    members(type.name, type.inputFields, INPUTS);
    members(type.name, type.enumValues);
    for (const ref of list(type.name, type.interfaces)) named(type.name, ref?.name, ['INTERFACE']);
    for (const ref of list(type.name, type.possibleTypes)) named(type.name, ref?.name, ['OBJECT']);
  }
  members('the list of directives', definition.directives);
  for (const directive of (definition.directives ?? []) as readonly DirectiveDefinition[]) {
    const where = `@${directive.name}`;
    members(where, directive.args, INPUTS);
    for (const location of list(where, directive.locations))
      name(`a location of ${where}`, location);
  }
  for (const root of [definition.queryType, definition.mutationType, definition.subscriptionType]) {
    if (root) named('a root of the schema', root.name, ['OBJECT']);
  }
}

/** Quoted, short, and with nothing that a terminal would obey. */
function show(value: unknown): string {
  return JSON.stringify(String(value).slice(0, 60)).replace(/[^ -~]/g, '?');
}
