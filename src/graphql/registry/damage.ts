import { SchemaError } from './errors';
import type { FieldDefinition, TypeDefinition, TypeRef } from './introspection';

/** The one kind of damage that a deeper introspection query can fix. */
export const TOO_DEEP = 'has more nested lists than the introspection query asked for';

/**
 * Throws if a type or directive lacks something that has no default. It checks only that one
 * definition, so a large schema pays only for the types that are used.
 */
export function checkDefinition(
  definition: Partial<TypeDefinition & Pick<FieldDefinition, 'args'>>,
  source = 'The schema',
): void {
  const { kind, name, fields, inputFields, args, enumValues, interfaces, possibleTypes } =
    definition;
  const damage =
    damageIn(fields, 'fields', true) ??
    damageIn(inputFields, 'inputFields', true) ??
    damageIn(args, 'args', true) ??
    damageIn(enumValues, 'enumValues') ??
    damageIn(interfaces, 'interfaces') ??
    damageIn(possibleTypes, 'possibleTypes');
  if (damage) throw new SchemaError(`${source} is damaged: ${kind ? '' : '@'}${name}${damage}.`);
}

/**
 * Describes the damage in `members`, as the end of a sentence. It must be cheap, since it runs for
 * every type of a schema file at start-up.
 */
function damageIn(members: unknown, key: string, areTyped?: true): string | undefined {
  if (members == null) return undefined;
  if (!Array.isArray(members)) return ` has "${key}" that is not a list`;
  for (let i = 0; i < members.length; i++) {
    const member = members[i] as FieldDefinition | undefined;
    if (typeof member?.name !== 'string') return ` has no name for ${key}[${i}]`;
    if (!areTyped) continue;
    const problem = problemOf(member.type);
    const damage = problem ? ` ${problem}` : damageIn(member.args, 'args', true);
    if (damage) return `.${member.name}${damage}`;
  }
  return undefined;
}

function problemOf(type: TypeRef | undefined): string | undefined {
  while (type?.kind === 'LIST' || type?.kind === 'NON_NULL') {
    if (!type.ofType) return TOO_DEEP;
    if (type.kind === 'NON_NULL' && type.ofType.kind === type.kind) return 'is non-null twice';
    type = type.ofType;
  }
  return typeof type?.name === 'string' && !type.ofType ? undefined : 'has no type';
}
