// A scope is an argument that changes the meaning of everything beneath it, as `channel` does in
// `product(channel: "pl") { pricing }`. An object has a record for each scope that it is read in.
import type { FieldDefinition, InputDefinition } from '../../graphql/registry/introspection';
import type { Arguments } from '../../graphql/selection/tree';
import { isRecord } from '../../graphql/values/json-value';
import { canonical } from './field-keys';
import type { Write } from './order';

/**
 * The names that scopes usually have. They only trigger advice, and never change what is cached.
 */
export const LIKELY_SCOPE =
  /^(locales?|(lang(uage)?|currency|country)(_?code)?|channel(_?slug)?|region|market|site|tenant)$/i;

function defaultOf({ defaultValue }: InputDefinition): unknown {
  try {
    return JSON.parse(defaultValue ?? 'null');
  } catch {
    // An enum's value, or a list of them.
    return defaultValue;
  }
}

/** The arguments of a field that pass `isScope`, with their defaults, and such fields of its inputs. */
export function scopeArguments(
  isScope: (name: string) => boolean,
  field: FieldDefinition,
  values: Arguments,
): [string, unknown][] {
  if (!field.args?.length) return [];
  const defaults = (field.args ?? []).filter(arg => isScope(arg.name) && !(arg.name in values));
  return [
    ...Object.values(values).flatMap(value => (isRecord(value) ? Object.entries(value) : [])),
    ...defaults.map((arg): [string, unknown] => [arg.name, defaultOf(arg)]),
    ...Object.entries(values),
  ].filter(([name, value]) => isScope(name) && value != null);
}

export function scopeValues(scope: string): Arguments {
  return JSON.parse(scope || '{}') as Arguments;
}

/** The scope beneath a field that has the scope arguments `own`. */
export function innerScope(outer: string, own: Arguments | undefined): string {
  return own ? canonical({ ...scopeValues(outer), ...own }) : outer;
}

/**
 * Whether two scopes give one argument different values, so that a change in one cannot affect the
 * other.
 */
export function areApart(a: string, b: string): boolean {
  const other = scopeValues(b);
  return Object.entries(scopeValues(a)).some(
    ([name, value]) => name in other && canonical(other[name]) !== canonical(value),
  );
}

/** Warns, once for each name, if two queries that disagree on `field` differ in what looks like a scope. */
export function warnOfScope(field: string, a: Write, b: Write, warned: Set<string>): void {
  for (const [name, value] of a.likelyScopes ?? []) {
    if ((b.likelyScopes?.get(name) ?? value) === value || warned.has(name)) continue;
    warned.add(name);
    console.warn(
      `snugql: ${field} has different values in two queries that differ in "${name}", and one replaces the other. If "${name}" changes what is beneath it, give the schema the option scopes: ['${name}'].`,
    );
  }
}
