// Infers a type's key from the schema alone.
//
// An `id` is a key if a root field returns the type, either directly or in a list, a connection or
// a payload. An object that only appears inside another may be numbered within that parent, as the
// options of a question are, so its `id` is only a hint.
import { canIdentify } from './identity-options';
import type { FieldDefinition } from './introspection';
import type { NamedType } from './named-type';
import type { Registry } from './registry';
import { isRequired, nameOf, nullable } from './type-ref';

/** The names of the fields that together identify an object. */
export type Key = readonly string[];

const KINDS = ['query', 'mutation', 'subscription'] as const;

/**
 * These recognize a wrapper around a query's rows, by its type's name or by the field with the
 * rows.
 */
const PAGE = /(connection|page|list|collection|results?|response|payload|feed)$/i;
const ROWS = /^(nodes|edges|items|data|results|records|rows)$/;

export function isRoot({ definition }: Registry, type: NamedType): boolean {
  return KINDS.some(kind => definition[`${kind}Type`]?.name === type.name);
}

function queryFields(registry: Registry): ReadonlyMap<string, FieldDefinition> {
  return registry.definition.queryType ? registry.root('query').fields : new Map();
}

export function idField(registry: Registry, type: NamedType): string | undefined {
  return ['id', '_id'].find(name => canIdentify(registry, type, name));
}

/** The field that Relay's `node` takes: `id`, or as with PostGraphile `nodeId`. */
export function nodeField(registry: Registry, type: NamedType): string | undefined {
  const [argument, ...others] = queryFields(registry).get('node')?.args ?? [];
  return argument && !others.length && canIdentify(registry, type, argument.name)
    ? argument.name
    : undefined;
}

/** Whether Relay's `node` finds objects of `type`. */
export function isNode(registry: Registry, type: NamedType): boolean {
  if (!nodeField(registry, type)) return false;
  return registry.type(nameOf(queryFields(registry).get('node')!.type)).includes(type);
}

/** The root fields that give one object of `type`, and take `name` as an argument. */
export function findersOf(registry: Registry, type: NamedType, name: string): FieldDefinition[] {
  return [...queryFields(registry).values()].filter(
    field =>
      !nullable(field.type).ofType &&
      field.args?.some(arg => arg.name === name) &&
      registry.type(nameOf(field.type)).includes(type),
  );
}

const returnedTypes = new WeakMap<Registry, ReadonlySet<string>>();

function returnedByRoots(registry: Registry): ReadonlySet<string> {
  const returned = new Set<string>();
  const typesOf = (field?: FieldDefinition): NamedType[] =>
    field
      ? [...registry.type(nameOf(field.type)).possible].flatMap(n => registry.find(n) ?? [])
      : [];
  for (const kind of KINDS.filter(one => registry.definition[`${one}Type`])) {
    for (const outer of new Set([...registry.root(kind).fields.values()].flatMap(typesOf))) {
      returned.add(outer.name);
      if (idField(registry, outer) || isRoot(registry, outer)) continue;
      for (const field of outer.fields.values()) {
        if (kind === 'query' && !PAGE.test(outer.name) && !ROWS.test(field.name)) continue;
        for (const row of typesOf(field))
          for (const type of [row, ...typesOf(row.fields.get('node'))]) returned.add(type.name);
      }
    }
  }
  return returned;
}

/**
 * The key of a type that declares none. That is its `id`, together with other fields if every root
 * field that finds it by `id` needs them too, as `seat(hall: Int!, id: Int!)` does.
 */
export function impliedKey(registry: Registry, type: NamedType): Key | undefined {
  const ofWholeSchema = registry.generated?.impliedKeys?.get(type.name);
  if (ofWholeSchema !== undefined) return ofWholeSchema ?? undefined;
  if (!returnedTypes.has(registry)) returnedTypes.set(registry, returnedByRoots(registry));
  const id = idField(registry, type);
  if (!id || !returnedTypes.get(registry)!.has(type.name)) return undefined;
  const needs = findersOf(registry, type, id).map(({ args }) =>
    args!.filter(arg => isRequired(arg) || arg.name === id).map(arg => arg.name),
  );
  const fitting = needs.filter(names => names.every(name => canIdentify(registry, type, name)));
  return fitting.sort((a, b) => a.length - b.length)[0] ?? [id];
}
