// A slot names one value of an object: a field, with all that may change what it gives.
import type { FieldDefinition } from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { printLiteral } from '../../graphql/selection/literal';
import type { Arguments } from '../../graphql/selection/tree';
import { stringifyExact } from '../../graphql/values/exact-json';
import { isRecord } from '../../graphql/values/json-value';

/** The fields of an input have no order, says the spec, but servers such as Hasura sort by it. */
const ORDERING = /order|sort/i;

function sorted(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(sorted);
  if (!isRecord(json)) return json;
  return Object.fromEntries(
    Object.keys(json)
      .sort()
      .map(key => [key, ORDERING.test(key) ? json[key] : sorted(json[key])]),
  );
}

/** JSON text in which the order of keys makes no difference, but under a key that may be an ordering. */
export function canonical(json: unknown): string {
  return stringifyExact(sorted(json));
}

/** @param args As JSON. One that only repeats its default counts as left out. */
export function slotOf(registry: Registry, field: FieldDefinition, args: Arguments = {}): string {
  const telling = Object.entries(args).filter(([name, value]) => {
    const { type, defaultValue } = field.args?.find(arg => arg.name === name) ?? {};
    return defaultValue == null || printLiteral(value, type, registry) !== defaultValue;
  });
  return telling.length ? `${field.name}(${canonical(Object.fromEntries(telling))})` : field.name;
}

/** Empty for the slots in which the store keeps notes of its own. */
export function fieldNameOf(slot: string): string {
  return /^\w*/.exec(slot)![0];
}
