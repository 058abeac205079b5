import type { InputDefinition, TypeRef } from './introspection';

/** The name inside any lists and non-nulls. */
export function nameOf(ref: TypeRef): string {
  return ref.ofType ? nameOf(ref.ofType) : ref.name;
}

export function nullable(ref: TypeRef): TypeRef {
  return ref.kind === 'NON_NULL' ? ref.ofType : ref;
}

export function printType(ref: TypeRef): string {
  if (!ref.ofType) return ref.name;
  return ref.kind === 'LIST' ? `[${printType(ref.ofType)}]` : `${printType(ref.ofType)}!`;
}

export function requiredScalar(name: string): TypeRef {
  return { kind: 'NON_NULL', ofType: { kind: 'SCALAR', name } };
}

/** Whether an argument or input field must be given. */
export function isRequired(input: InputDefinition): boolean {
  return input.type.kind === 'NON_NULL' && input.defaultValue == null;
}
