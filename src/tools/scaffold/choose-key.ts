import { canIdentify } from '../../graphql/registry/identity-options';
import { idField, isNode, isRoot, nodeField } from '../../graphql/registry/implied-keys';
import type { FieldDefinition } from '../../graphql/registry/introspection';
import { isRequired, nameOf, nullable } from '../../graphql/registry/type-ref';
import type { Choice } from './choice';
import { keyInputs } from './key-inputs';
import { fold } from './names';
import type { Target } from './target';

export interface EntityKey {
  readonly fields: readonly string[];
  /**
   * The root field that takes the key. Without one, the key is an `id` that another part must
   * confirm.
   */
  readonly finder?: string;
  /**
   * The fields that other root fields take to identify the entity. That is usually the key, but on
   * Artsy it is `internalID`.
   */
  readonly sent: readonly string[];
  /** Other fields that must not be edited, since the key may be made from them. */
  readonly fixed?: readonly string[];
}

interface Finder {
  readonly finder: string;
  readonly fields: readonly string[];
}

/** The key and its finder. The candidates are the root fields that might find an entity. */
export function chooseKey(target: Target): Choice<EntityKey> {
  const { registry, type } = target;
  if (isRoot(registry, type)) return { candidates: [] };
  const lookupFields = target
    .rootFields('query')
    .filter(field => field.args?.length && nullable(field.type).name === type.name);
  const candidates = lookupFields.map(({ name, args }) => {
    const required = args!.filter(isRequired).map(arg => arg.name);
    return required.length ? `${name}(${required.join(', ')})` : name;
  });
  const usable = (name?: string): string | undefined =>
    name && target.property(name) && canIdentify(registry, type, name) ? name : undefined;
  // Artsy's `id` is for `node` alone. Every other field takes the `internalID`, and calls it `id`.
  const internal = usable('internalID');
  const id = internal ?? usable(idField(registry, type));
  const nodeId = isNode(registry, type) ? usable(nodeField(registry, type)) : undefined;
  const finders = lookupFields.flatMap(field => finderOf(target, field, id) ?? []);
  const found = (one: Finder): Choice<EntityKey> => ({
    part: { ...one, sent: one.fields },
    candidates,
  });

  const byPrimaryKey = finders.find(({ finder }) => fold(finder).endsWith('bypk'));
  if (byPrimaryKey) return found(byPrimaryKey);
  if (nodeId && isPostGraphile(target)) {
    const columns = finders.filter(({ fields }) => fields[0] !== nodeId);
    const primary = primaryKeyAmong(target, columns);
    if (primary) return found(primary);
    const fixed = columns.flatMap(({ fields }) => fields);
    return { part: { fields: [nodeId], finder: 'node', sent: [nodeId], fixed }, candidates };
  }
  const [byId] = finders
    .filter(({ fields }) => id && fields.includes(id))
    .sort((a, b) => a.fields.length - b.fields.length);
  if (byId && (byId.fields.length === 1 || !nodeId)) return found(byId);
  if (nodeId)
    return { part: { fields: [nodeId], finder: 'node', sent: [internal ?? nodeId] }, candidates };
  // The default finder is `node`, which must not be given an `internalID`.
  if (id)
    return { part: { fields: [usable(idField(registry, type)) ?? id], sent: [id] }, candidates };
  return finders.length === 1 ? found(finders[0]!) : { candidates };
}

/**
 * The key that a root field finds by, if it is named for the type and an `EntityManager` can call
 * it.
 */
function finderOf(target: Target, field: FieldDefinition, id?: string): Finder | undefined {
  const args = field.args!;
  const required = args.filter(isRequired);
  const [taken] = (id && keyInputs(target, [id], args)) || [];
  // Among several optional arguments, the manager looks for one with the key's own name.
  const isById = required.length
    ? required.length === 1 && required[0] === taken
    : taken && (args.length === 1 || taken.name === id);
  const fields = isById ? [id!] : required.map(arg => arg.name);
  const isKey = (name: string): boolean =>
    !!target.property(name) && canIdentify(target.registry, target.type, name);
  if (field.isDeprecated || !fields.length || !fields.every(isKey)) return undefined;
  if (!isById && !keyInputs(target, fields, required)) return undefined;
  const forms = (noun: string): string[] =>
    ['', 'get', 'find'].flatMap(verb =>
      ['', 'ByPk', `By${fields.join('And')}`].map(by => verb + noun + by),
    );
  return target.isNamed(field.name, forms) ? { finder: field.name, fields } : undefined;
}

/** PostGraphile's query type has a field `query` that returns the query type again. */
function isPostGraphile({ registry }: Target): boolean {
  const root = registry.root('query');
  const again = root.fields.get('query');
  return !!again && nameOf(again.type) === root.name;
}

/** PostGraphile has a finder for each unique constraint, and does not say which is the primary key. */
function primaryKeyAmong(target: Target, finders: readonly Finder[]): Finder | undefined {
  if (finders.length === 1) return finders[0];
  return (
    // With simplified names, only the primary key's finder has no "By".
    finders.find(({ finder }) => target.isNamed(finder, noun => [noun])) ??
    finders.find(({ fields }) => ['id', 'rowId'].includes(fields.join()))
  );
}
