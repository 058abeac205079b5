import {
  type Class,
  classesOf,
  declarationOf,
  fieldsOf,
  selectedBy,
} from '../../graphql/decorators/metadata';
import { Schema } from '../../graphql/schema/schema';

/**
 * The decorated classes among a module's exports, in exported lists, records and schemas too,
 * and every class that their fields and selections name.
 */
export function findClasses(exports: unknown): Class[] {
  const classes: Class[] = [];
  const seen = new Set<unknown>([exports]);
  for (const value of seen) {
    if (declarationOf(value)) classes.push(value as Class);
    for (const inner of contentsOf(value)) seen.add(inner);
  }
  return classes;
}

function contentsOf(value: unknown): Iterable<unknown> {
  if (declarationOf(value)) {
    const thunks = [...fieldsOf(value as Class).values()].map(field => () => classesOf(field));
    return [...thunks, () => selectedBy(value as Class)?.classes ?? []].flatMap(thunk => {
      try {
        return thunk();
      } catch {
        // Reported when the class is checked.
        return [];
      }
    });
  }
  if (value instanceof Schema) {
    const { defaults, knownClasses, enumBase } = value.registry;
    return [...defaults.values(), ...knownClasses.values(), enumBase];
  }
  return entriesOf(value).map(([, inner]) => inner);
}

/** Whether `value` is a list, a record or a module. */
export function isPlain(value: object): boolean {
  // An ES module's namespace has no prototype.
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || !prototype || !Object.getPrototypeOf(prototype);
}

/** The entries of a list, a record or a module. Any other value has none. */
export function entriesOf(value: unknown): [string, unknown][] {
  if (typeof value !== 'object' || !value) return [];
  // Compilers write exports as getters, and another getter may throw.
  return (isPlain(value) ? Object.keys(value) : []).flatMap((key): [string, unknown][] => {
    try {
      return [[key, (value as Record<string, unknown>)[key]]];
    } catch {
      return [];
    }
  });
}
