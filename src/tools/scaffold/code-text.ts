// Builds the expressions of a printed repository. Only GraphQL names go into them, and
// `checkGenerable` has checked those.
import type { FieldDefinition } from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { ArgumentTypes } from '../codegen/argument-types';
import { selectableFields } from '../codegen/declarations';
import { exportedName } from '../codegen/identifiers';

/** Prettier's usual limit here, less the indentation of a repository's parts. */
const WIDTH = 98;

/** A type of the generated module. */
export function moduleType(name: string): string {
  return `api.${exportedName(name)}`;
}

/** The generated module's type for the arguments of a field of `owner`. */
export function argumentsType(registry: Registry, owner: string, field: FieldDefinition): string {
  // If two fields would get the same type name, the first wins, so this repeats the module's order.
  const names = new ArgumentTypes(registry);
  for (const name of [...registry.definitions.keys()].sort().filter(other => other <= owner)) {
    const type = registry.type(name);
    if (type.isLeaf || type.kind === 'INPUT_OBJECT') continue;
    for (const one of selectableFields(registry, type))
      if (one.args?.length) names.nameOf(name, one.name);
  }
  return `api.${names.nameOf(owner, field.name)}`;
}

/** One field in a chain of the builder: `.name` or `.name(args, selection)`. */
export function step(name: string, ...given: (string | undefined)[]): string {
  const args = given.filter(text => text !== undefined);
  if (name === 'then') return `.$field(${["'then'", ...args].join(', ')})`;
  return args.length ? `.${name}(${args.join(', ')})` : `.${name}`;
}

/** A build function with these steps. */
export function build(...steps: string[]): string {
  return `_ => _${steps.join('')}`;
}

/** An object literal. An entry is `name: value`, a shorthand or a spread. */
export function objectOf(entries: readonly string[]): string {
  const [only = '', ...others] = entries;
  if (!others.length && only.startsWith('...')) return only.slice(3);
  return only ? `{ ${entries.join(', ')} }` : '{}';
}

/** The entry that puts `value` at a path: `where: { id: value }`. */
export function entryAt([name, ...rest]: readonly string[], value: string): string {
  if (rest.length) return `${name}: ${objectOf([entryAt(rest, value)])}`;
  return name === value ? value : `${name}: ${value}`;
}

/** `head => schema.method(args)`, on several lines if it is long. */
export function operation(head: string, method: string, ...args: string[]): string {
  const call = `schema.${method}(${args.join(', ')})`;
  const lines =
    call.length + 3 <= WIDTH ? [call] : [`schema.${method}(`, ...args.map(arg => `  ${arg},`), ')'];
  return [`${head} =>`, ...lines].join('\n  ');
}
