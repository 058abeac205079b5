// What makes operations, connections and selections equal: one digest of all that they are made of.
// It is the same in every process wherever it can be, so that a browser finds what a server cached.
import { hidesState } from '../../core/http/hidden-state';
import { type Class, declarationOf, fieldsOf, selectedBy } from '../decorators/metadata';
import type { Registry } from '../registry/registry';
import { digest } from './digest';
import { ExactNumber } from './exact-number';
import { isRecord } from './json-value';

/** The method that works out an object's `key`. */
export const KEY = /* @__PURE__ */ Symbol();

const PROPERTY = {
  enumerable: true,
  get(this: { [KEY](): string }): string {
    return this[KEY]();
  },
};

/** Gives `owner` its `key`, as an own property because comparisons look at no other kind. */
export function addKey(owner: { [KEY](): string }): void {
  Object.defineProperty(owner, 'key', PROPERTY);
}

export function keyOf(...parts: unknown[]): string {
  return digest(spell(parts));
}

/** The entries of a record whose order means nothing. */
export function unordered(record: object): string[] {
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .map(spell)
    .sort();
}

const names = /* @__PURE__ */ new WeakMap<object, string>();
const lookalikes = /* @__PURE__ */ new Map<string, number>();

function remembered(value: object, name: () => string): string {
  if (!names.has(value)) names.set(value, name());
  return names.get(value)!;
}

/** Stands for all that a schema adds to a selection. */
export function schemaKey(registry: Registry): string {
  return remembered(registry, () =>
    keyOf(
      registry.url,
      registry.unselected,
      [...registry.definitions.keys()].sort().join(),
      [...registry.defaults.values()].map(spell).sort(),
      registry.enumBase,
      registry.generated?.classes.get(registry.definition.queryType?.name ?? ''),
    ),
  );
}

/** A minifier changes a class's name, but not its members'. Classes that look alike are counted. */
function nameOfClass(cls: Class): string {
  const { name, loadsAs } = declarationOf(cls) ?? {};
  const members = Object.getOwnPropertyNames(cls.prototype ?? {}).sort();
  const fields = [...(selectedBy(cls)?.fields.keys() ?? []), ...fieldsOf(cls).keys()];
  const looks = spell([name, fields, members]);
  // Each schema makes classes of its own for the common scalars.
  if (!loadsAs) lookalikes.set(looks, (lookalikes.get(looks) ?? 0) + 1);
  return `#${looks}${loadsAs ? '' : lookalikes.get(looks)}`;
}

/** Text that no other value has. The order of keys counts, as some servers sort by it. */
function spell(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return remembered(value, () => nameOfClass(value as Class));
  if (typeof value !== 'object' || !value || value instanceof ExactNumber) return String(value);
  if (Array.isArray(value)) return `[${value.map(spell).join()}]`;
  if (isRecord(value) && !hidesState(value)) return `{${spell(Object.entries(value))}}`;
  // A file cannot be read without waiting, so it equals only itself.
  return remembered(value, () => `@${[0, 0, 0].map(Math.random).join('')}`);
}
