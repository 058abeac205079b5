// GraphQL types as TypeScript types, inside a declaration that has the parameter `TYPES`.
import type { InputDefinition, TypeRef } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { isRequired, nullable } from '../registry/type-ref';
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

/** The type of a field of a generated class. */
export function outputType(registry: Registry, ref: TypeRef): string {
  const present = nullable(ref);
  let text: string;
  if (present.ofType) {
    const item = outputType(registry, present.ofType);
    text = present.ofType.kind === 'NON_NULL' ? `${item}[]` : `(${item})[]`;
  } else text = namedType(registry, present.name, 'Output');
  return present === ref ? `${text} | null` : text;
}

/** The type of a value for an argument or an input field. */
export function inputType(registry: Registry, ref: TypeRef): string {
  const present = nullable(ref);
  const text = present.ofType
    ? `$.List<${inputType(registry, present.ofType)}>`
    : namedType(registry, present.name, 'Input');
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

// The compiler finds `toString` and its like on every object, so leaving one out must fit too.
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

function namedType(registry: Registry, name: string, direction: 'Input' | 'Output'): string {
  const local = localName(name);
  switch (registry.definitions.get(name)!.kind) {
    case 'SCALAR':
      return PRIMITIVES.get(name) ?? `$.${direction}<${TYPES}, '${name}'>`;
    case 'ENUM':
      return `$.${direction}<${TYPES}, '${name}', ${local}>`;
    case 'INPUT_OBJECT':
      return `${local}<${TYPES}> | $.Instance<'${name}'>`;
    default:
      return `${local}<${TYPES}>`;
  }
}
