import { SchemaError } from './errors';
import type { FieldDefinition, TypeDefinition, TypeRef } from './introspection';

/** The cause that a deeper introspection query cures. */
export const TOO_DEEP = 'has more nested lists than the introspection query asked for';

/**
 * Throws if a type or directive lacks something that cannot be made up. It looks at that one
 * definition only, so a large schema pays just for the types that are used.
 */
export function checkDefinition(
  definition: Partial<TypeDefinition & Pick<FieldDefinition, 'args'>>,
  source = 'The schema',
): void {
  const fail = (place: string, problem: string): never => {
    throw new SchemaError(`${source} is damaged: ${place} ${problem}.`);
  };
  const visit = (owner: object, place: string, keys: readonly string[]): void => {
    for (const key of keys) {
      const members = (owner as Record<string, FieldDefinition[] | null>)[key] ?? [];
      if (!Array.isArray(members)) fail(place, `has "${key}" that is not a list`);
      members.forEach((member, index) => {
        if (typeof member?.name !== 'string') fail(place, `has no name for ${key}[${index}]`);
        if (!TYPED.includes(key)) return;
        const at = `${place}.${member.name}`;
        const problem = problemOf(member.type);
        if (problem) fail(at, problem);
        if (member.args) visit(member, at, ['args']);
      });
    }
  };
  visit(definition, `${definition.kind ? '' : '@'}${definition.name}`, LISTS);
}

const TYPED = ['fields', 'inputFields', 'args'];
const LISTS = [...TYPED, 'enumValues', 'interfaces', 'possibleTypes'];

function problemOf(type: TypeRef | undefined): string | undefined {
  while (type?.kind === 'LIST' || type?.kind === 'NON_NULL') {
    if (!type.ofType) return TOO_DEEP;
    if (type.kind === 'NON_NULL' && type.ofType.kind === type.kind) return 'is non-null twice';
    type = type.ofType;
  }
  return typeof type?.name === 'string' && !type.ofType ? undefined : 'has no type';
}
