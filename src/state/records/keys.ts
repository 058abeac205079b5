// Rule 3, identity: which objects are the same object.
//
// A key is *trusted* if it is declared, or if the schema implies it (implied-keys.ts). All objects
// of a type with the same trusted key share one record. Any other `id` is only a *hint*, which
// hints.ts deals with. An object with neither belongs to the field that holds it.
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import { SchemaError } from '../../graphql/registry/errors';
import { canIdentify } from '../../graphql/registry/identity-options';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf } from '../../graphql/registry/type-ref';
import { stringifyExact } from '../../graphql/values/exact-json';
import type { BoundTree } from './bind';
import {
  idField,
  impliedKey,
  isNode,
  isRoot,
  type Key,
  nodeField,
} from '../../graphql/registry/implied-keys';
import { jsonOfLeaf, type ObjectRecord } from './record';

/** The JSON of a key's fields as text, in which the `Int` 1 and the `ID` "1" are the same. */
export function keyText(parts: readonly unknown[]): string {
  const texts = parts.map(part => (typeof part === 'string' ? part : stringifyExact(part)));
  return texts.length === 1 ? texts[0]! : JSON.stringify(texts);
}

/**
 * Whether a key part is an integer so large that it may have been rounded to another object's key.
 */
export function isInexact(part: unknown): boolean {
  return typeof part === 'number' && Math.abs(part) > Number.MAX_SAFE_INTEGER;
}

/** The text of a record's key; nothing if a part of it is unknown, null or inexact. */
export function keyOf(record: ObjectRecord, key: Key): string | undefined {
  const first = record.valueAt(key[0]!);
  if (first == null) return undefined;
  if (typeof first === 'string' && key.length === 1) return first;
  const parts = key.map(name => jsonOfLeaf(record.valueAt(name)));
  return parts.some(part => part == null || isInexact(part)) ? undefined : keyText(parts);
}

/** Whether both records have a value for this key, and the values differ. */
export function differIn(a: ObjectRecord, b: ObjectRecord, key: Key): boolean {
  const [one, other] = [keyOf(a, key), keyOf(b, key)];
  return one !== other && one !== undefined && other !== undefined;
}

function declaresKey(cls: unknown): boolean {
  const declaration = declarationOf(cls);
  return (declaration?.key ?? declaration?.finder) !== undefined;
}

/**
 * The class whose `key` and `finder` apply to `cls`: itself, its type's default class, or a parent.
 */
export function keyingClass(
  registry: Registry,
  cls: Class | undefined,
  type: NamedType,
): Class | undefined {
  const own = [cls, registry.defaults.get(type.name)].find(declaresKey);
  if (own) return own;
  let parent = cls;
  while (declarationOf(parent)?.kind === 'OBJECT' && !declaresKey(parent))
    parent = Object.getPrototypeOf(parent) as Class;
  if (!declaresKey(parent) || registry.binding(parent!).type !== type) return undefined;
  // A subclass with its own decorator does not inherit a single key if `node` can find it by `id`.
  const { key = 'id' } = declarationOf(parent)!;
  return typeof key === 'string' && isNode(registry, type) ? undefined : parent;
}

/**
 * The key that `cls` or the option `keys` declares. It is false if the type is declared to have no
 * key, and `undefined` if there is no declaration.
 */
export function declaredKey(
  registry: Registry,
  cls: Class | undefined,
  type: NamedType,
): Key | false | undefined {
  const source = keyingClass(registry, cls, type);
  const key = declarationOf(source)?.key;
  if (!key) return key === false ? key : registry.keys.get(type.name);
  const { properties } = registry.binding(source!);
  const names = [key].flat().map(name => properties.get(name)?.definition.name ?? name);
  const lacking = registry.isSlice && names.find(name => !type.fields.has(name));
  if (!lacking) return names;
  throw new SchemaError(
    `${type.name} has no field "${lacking}", which is the key of ${source!.name}.${registry.sliceAdvice}`,
  );
}

/** How the objects of one type are told apart. */
export interface Identity {
  /** The trusted keys. Classes of one type may declare different ones, and each finds the object. */
  readonly keys: readonly Key[];
  /** Its `id` or `_id`, which tells the rows of one list apart even where it is no key. */
  readonly id?: Key;
  /** Whether `id` is only a hint. */
  readonly hasHint?: boolean;
  /** Whether a declaration or `node` says that `id` is the key, so that no reply can disprove it. */
  readonly isCertain?: boolean;
}

const NO_IDENTITY: Identity = { keys: [] };

function contains(key: Key, part: Key): boolean {
  return part.every(name => key.includes(name));
}

export class Keys {
  /** Each type's identity according to the schema and its `types`. */
  readonly #fromSchema = new Map<NamedType, Identity>();
  /** The identities that other classes have changed since, by declaring keys. */
  readonly #learned = new Map<NamedType, Identity>();
  readonly #seenClasses = new WeakSet<Class>();
  /** The keys that classes have declared with a finder, by `Type.finder`. */
  readonly #finders = new Map<string, Key>();
  /** The ids that have proved to belong to several objects. */
  readonly #repeated = new Map<NamedType, Set<string>>();

  constructor(readonly registry: Registry) {}

  /** Returns the same object until a new key is learned, so callers can compare it with `===`. */
  identityOf(type: NamedType): Identity {
    return this.#learned.get(type) ?? this.#schemaIdentity(type);
  }

  of(type: NamedType): readonly Key[] {
    return this.identityOf(type).keys;
  }

  /** The text of a record's `id`, whether or not that is trusted. */
  idOf(record: ObjectRecord): string | undefined {
    const { id } = this.identityOf(record.type);
    return id && keyOf(record, id);
  }

  /** Whether a field identifies the object: `__typename`, a part of a key, or a hint. */
  isKeyField(type: NamedType, name: string): boolean {
    const { keys, id, hasHint } = this.identityOf(type);
    if (name === '__typename' || (hasHint && name === id![0])) return true;
    return keys.some(key => key.includes(name));
  }

  /**
   * Whether a key never changes. That holds for an `ID`, and for an `id` that is certain to be the
   * key. Other keys, such as a slug, may change.
   */
  isLasting(type: NamedType, [name, other]: Key): boolean {
    if (other || !/^(_?id|nodeId)$/.test(name!)) return false;
    return !!this.identityOf(type).isCertain || nameOf(type.fields.get(name!)!.type) === 'ID';
  }

  /**
   * The fields that a store adds to a selection of `type`. They depend on the schema and on the
   * operation's own `classes`, and on other classes only where those declare the type's only key.
   */
  fieldsToSend(type: NamedType, classes: readonly Class[]): string[] {
    const own = classes
      .filter(cls => declarationOf(cls) && this.registry.binding(cls).type === type)
      .map(cls => declaredKey(this.registry, cls, type));
    const { keys, id, hasHint } = this.#schemaIdentity(type);
    if (own.includes(false) || this.#schemaIdentity(type) === NO_IDENTITY) return [];
    const current = this.of(type);
    const names = [...(keys.some(key => current.includes(key)) ? [] : current), ...keys, ...own]
      .filter((key): key is Key => !!key && this.#fits(type, key))
      .flat();
    // A nullable `id` may not be an id at all: under Hasura's `max`, it is the greatest id.
    const isSent = hasHint && type.fields.get(id![0]!)!.type.kind === 'NON_NULL';
    return [...new Set(isSent && !names.includes(id![0]!) ? [...id!, ...names] : names)];
  }

  /**
   * Notes that several objects have this id, so that each stays with its parent from now on. It
   * does nothing if the id is certain to be a key.
   */
  markRepeated(type: NamedType, id: string | undefined): void {
    if (id === undefined || this.identityOf(type).isCertain) return;
    this.#repeated.set(type, (this.#repeated.get(type) ?? new Set<string>()).add(id));
  }

  isRepeated(type: NamedType, id: string): boolean {
    return this.#repeated.size > 0 && !!this.#repeated.get(type)?.has(id);
  }

  /** Takes note of a declared key, or with false that the type has none. */
  add(type: NamedType, key: Key | false): void {
    const known = this.identityOf(type);
    if (!key) return void this.#learned.set(type, NO_IDENTITY);
    if (known === NO_IDENTITY || !this.#fits(type, key)) return;
    const hasId = !!known.id && contains(key, known.id);
    // Part of a declared composite key is not a key, though it may be called `id`.
    const isKnown = !known.hasHint && known.keys.some(other => contains(other, key));
    if (isKnown && (!hasId || known.isCertain)) return;
    const others = known.keys.filter(other => !contains(key, other) && !contains(other, key));
    const same = known.keys.find(other => other.join() === key.join());
    const keys = isKnown ? known.keys : [...others, same ?? key];
    this.#learned.set(type, hasId ? { keys, id: known.id, isCertain: true } : { ...known, keys });
  }

  learn(cls: Class): void {
    if (this.#seenClasses.has(cls) || !declarationOf(cls)) return;
    this.#seenClasses.add(cls);
    const { type } = this.registry.binding(cls);
    const key = declaredKey(this.registry, cls, type);
    if (key !== undefined) this.add(type, key);
    const finder = declarationOf(keyingClass(this.registry, cls, type))?.finder;
    const taken = key ?? this.identityOf(type).id;
    if (finder && taken) this.#finders.set(`${type.name}.${finder}`, taken);
  }

  /** The key that a root field takes, if a class has declared that field as its finder. */
  keyOfFinder(type: NamedType, field: string): Key | undefined {
    const cls = this.registry.defaults.get(type.name);
    if (cls) this.learn(cls);
    return this.#finders.get(`${type.name}.${field}`);
  }

  learnAll(tree: BoundTree): void {
    for (const node of tree) {
      if (node.kind === 'fragment' && node.cls) this.learn(node.cls);
      if (node.selection) this.learnAll(node.selection);
    }
  }

  #schemaIdentity(type: NamedType): Identity {
    let identity = this.#fromSchema.get(type);
    if (!identity) this.#fromSchema.set(type, (identity = this.#workOut(type)));
    return identity;
  }

  #workOut(type: NamedType): Identity {
    const { registry } = this;
    const declared = declaredKey(registry, undefined, type);
    if (declared === false || isRoot(registry, type) || type.isAbstract) return NO_IDENTITY;
    const name = idField(registry, type);
    const id = name === undefined ? undefined : [name];
    const main = declared ?? impliedKey(registry, type);
    const byNode = isNode(registry, type) ? nodeField(registry, type) : undefined;
    const keys = main && this.#fits(type, main) ? [main] : [];
    if (byNode && !main?.includes(byNode)) keys.splice(declared ? 1 : 0, 0, [byNode]);
    const hasHint = !!id && !declared && main?.length !== 1;
    return { keys, id, hasHint, isCertain: !!(declared ?? byNode) };
  }

  #fits(type: NamedType, key: Key): boolean {
    return key.every(name => canIdentify(this.registry, type, name));
  }
}
