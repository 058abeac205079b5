// Computes the `key` by which operations, connections and selections are compared: a digest of
// everything in them. Where possible it is the same in every process, so that a browser finds what
// a server has cached.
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

/**
 * Gives `owner` its `key`. It is an own property, because deep comparisons ignore inherited ones.
 */
export function addKey(owner: { [KEY](): string }): void {
  Object.defineProperty(owner, 'key', PROPERTY);
}

export function keyOf(...parts: unknown[]): string {
  return digest(toKeyText(parts));
}

/** The entries of a record as sorted text, so that their order does not affect a key. */
export function unordered(record: object): string[] {
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .map(toKeyText)
    .sort();
}

const names = /* @__PURE__ */ new WeakMap<object, string>();
const lookalikes = /* @__PURE__ */ new Map<string, number>();

function remembered(value: object, name: () => string): string {
  if (!names.has(value)) names.set(value, name());
  return names.get(value)!;
}

/** A digest of everything in a schema that affects how a selection is sent and loaded. */
export function schemaKey(registry: Registry): string {
  return remembered(registry, () =>
    keyOf(
      registry.url,
      registry.unselected,
      [...registry.definitions.keys()].sort().join(),
      [...registry.defaults.values()].map(toKeyText).sort(),
      registry.enumBase,
      registry.generated?.classes.get(registry.definition.queryType?.name ?? ''),
    ),
  );
}

/**
 * Identifies a class by its type and members, because a minifier changes its name. Classes that
 * look alike get a serial number.
 */
function nameOfClass(cls: Class): string {
  const { name, loadsAs } = declarationOf(cls) ?? {};
  const members = Object.getOwnPropertyNames(cls.prototype ?? {}).sort();
  const fields = [...(selectedBy(cls)?.fields.keys() ?? []), ...fieldsOf(cls).keys()];
  const looks = toKeyText([name, fields, members]);
  // Classes for the common scalars get no number, since each schema makes its own copies.
  if (!loadsAs) lookalikes.set(looks, (lookalikes.get(looks) ?? 0) + 1);
  return `#${looks}${loadsAs ? '' : lookalikes.get(looks)}`;
}

/** Text that is unique to a value. The order of keys matters, because some servers sort by it. */
function toKeyText(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return remembered(value, () => nameOfClass(value as Class));
  if (typeof value !== 'object' || !value || value instanceof ExactNumber) return String(value);
  if (Array.isArray(value)) return `[${value.map(toKeyText).join()}]`;
  if (isRecord(value) && !hidesState(value)) return `{${toKeyText(Object.entries(value))}}`;
  // A file cannot be read synchronously, so it gets a random name and equals only itself.
  return remembered(value, () => `@${[0, 0, 0].map(Math.random).join('')}`);
}
