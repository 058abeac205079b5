// GraphQL types as TypeScript types, inside a declaration that has the parameter `TYPES`.
import type { InputDefinition, TypeRef } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { isRequired, nameOf, nullable } from '../../graphql/registry/type-ref';
import { localName } from './identifiers';
import { docComment } from './source-text';

/** The parameter for the user's classes. The underscore lets a declaration leave it unused. */
export const TYPES = '_$Types';

/** The same where it is declared. */
export const PARAMETER = `<${TYPES} = []>`;

/** The scalars whose type no class can change. */
export const PRIMITIVES: ReadonlyMap<string, string> = new Map([
  ['String', 'string'],
  ['Int', 'number'],
  ['Float', 'number'],
  ['Boolean', 'boolean'],
]);

/** `<TYPES>`, or nothing if no class can change the type of any of `inputs`. */
export function classesFor(inputs: readonly InputDefinition[]): string {
  return inputs.every(input => PRIMITIVES.has(nameOf(input.type))) ? '' : `<${TYPES}>`;
}

/** The type of a value for an argument or an input field. */
export function inputType(registry: Registry, ref: TypeRef): string {
  const present = nullable(ref);
  const text = present.ofType
    ? `$.List<${inputType(registry, present.ofType)}>`
    : namedType(registry, present.name);
  return present === ref ? `${text} | null` : text;
}

/** The documented properties for arguments or input fields. */
export function inputProperties(registry: Registry, inputs: readonly InputDefinition[]): string[] {
  return inputs.flatMap(input => {
    const type = inputType(registry, input.type);
    const rest = isRequired(input) ? `: ${type}` : `?: ${type}${fallback(input.name)} | undefined`;
    return [...docComment(input), `${input.name}${rest};`];
  });
}

// The compiler finds members such as `toString` on every object, so an optional input of that name
// must also accept the inherited one.
function fallback(name: string): string {
  return OBJECT_MEMBERS.includes(name) ? ` | {}['${name}']` : '';
}

const OBJECT_MEMBERS = [
  'constructor',
  'hasOwnProperty',
  'isPrototypeOf',
  'propertyIsEnumerable',
  'toLocaleString',
  'toString',
  'valueOf',
];

/** The alias through which a scalar or enum is used as an input, which keeps a module small. */
export function leafAlias({ kind, name }: NamedType, scalarKind?: string): string[] {
  if (PRIMITIVES.has(name)) return [];
  const rest =
    kind === 'ENUM' ? `, ${localName(name)}` : scalarKind ? `, never, '${scalarKind}'` : '';
  const args = `${TYPES}, '${name}'${rest}`;
  return [`export type $In${name}<${TYPES}> = $.Input<${args}>;`];
}

function namedType(registry: Registry, name: string): string {
  if (registry.type(name).isLeaf) return PRIMITIVES.get(name) ?? `$In${name}<${TYPES}>`;
  return `${localName(name)}<${TYPES}> | $.Instance<'${name}'>`;
}
