// A field key names one value of an object: a field with its arguments, as in `avatar({"size":32})`.
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf } from '../../graphql/registry/type-ref';
import { printLiteral } from '../../graphql/selection/literal';
import type { Arguments } from '../../graphql/selection/tree';
import { stringifyExact } from '../../graphql/values/exact-json';
import { isRecord } from '../../graphql/values/json-value';

/**
 * Keys whose values keep their order. The spec says input fields have none, but Hasura sorts by it.
 */
const ORDERING = /order|sort/i;

/** The arguments that say how many rows a page has. */
export const PAGE_SIZE = /^(first|last|limit|take|top|count|size|page_?size|per_?page)$/i;

function sorted(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(sorted);
  if (!isRecord(json)) return json;
  return Object.fromEntries(
    Object.keys(json)
      .sort()
      .map(key => [key, ORDERING.test(key) ? json[key] : sorted(json[key])]),
  );
}

/**
 * JSON text with sorted keys, except directly under a key such as `order_by`, where order matters.
 */
export function canonical(json: unknown): string {
  return stringifyExact(sorted(json));
}

/** `values` without those that only repeat their defaults, at any depth. */
function withoutDefaults(
  registry: Registry,
  values: Arguments,
  definitionOf: (name: string) => InputDefinition | undefined,
): Arguments {
  function below(value: unknown, type: NamedType): unknown {
    if (Array.isArray(value)) return value.map(item => below(item, type));
    const isInput = type.kind === 'INPUT_OBJECT' && isRecord(value);
    return isInput ? withoutDefaults(registry, value, name => type.fields.get(name)) : value;
  }
  const kept = Object.entries(values).flatMap(([name, value]) => {
    const { type, defaultValue } = definitionOf(name) ?? {};
    if (defaultValue != null && printLiteral(value, type, registry) === defaultValue) return [];
    return [[name, type ? below(value, registry.type(nameOf(type))) : value] as const];
  });
  return Object.fromEntries(kept);
}

/** @param args As JSON. One that only repeats its default counts as left out. */
export function fieldKeyOf(
  registry: Registry,
  field: FieldDefinition,
  args: Arguments = {},
): string {
  const kept = withoutDefaults(registry, args, name => field.args?.find(arg => arg.name === name));
  return Object.keys(kept).length ? `${field.name}(${canonical(kept)})` : field.name;
}

/** The field's name in a field key. It is empty for a note such as `@deleted`. */
export function fieldNameOf(fieldKey: string): string {
  return /^\w*/.exec(fieldKey)![0];
}

/**
 * The arguments in a field key, as JSON, or `undefined` if the key has more, such as a directive.
 */
export function argumentsIn(fieldKey: string): Arguments | undefined {
  try {
    return JSON.parse(/^\w+(?:\((.*)\))?$/s.exec(fieldKey)![1] ?? '{}') as Arguments;
  } catch {
    return undefined;
  }
}
