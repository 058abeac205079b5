// Finds the entry of an object that a user names: by its key, or by a snapshot of it.
import { UsageError } from '../../core/http/errors';
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import type { NamedType } from '../../graphql/registry/named-type';
import { positionOf } from '../records/check-selection';
import { current, type Entry, jsonOfLeaf } from '../records/entry';
import { keyOf } from '../records/entry-index';
import { dumpKey, keyFor, typeOfClass } from '../records/given-key';
import { keyText } from '../records/keys';
import type { Position } from '../records/shapes';
import type { Cache } from './cache';
import { entryOf } from './view';

const positions = new WeakMap<Cache, WeakMap<Class, Position>>();

/** All that a class selects. */
export function positionOfClass(cache: Cache, cls: Class): Position {
  const known = positions.get(cache) ?? new WeakMap<Class, Position>();
  positions.set(cache, known);
  if (!known.has(cls)) {
    const type = typeOfClass(cache.registry, cls);
    known.set(
      cls,
      positionOf(cache.shapes, type, [
        { kind: 'fragment', on: declarationOf(cls) ? cls : type.name },
      ]),
    );
  }
  return known.get(cls)!;
}

/** The entry that a snapshot shows, if it has a key; the snapshot may be of another store, or old. */
export function entryOfSnapshot({ records }: Cache, snapshot: unknown): Entry | undefined {
  const source = typeof snapshot === 'object' && snapshot ? entryOf.get(snapshot) : undefined;
  const entry = source && current(source);
  if (!entry?.isKeyed) return undefined;
  const { type, values } = entry;
  const key = records.keys.of(type).find(one => keyOf(entry, one) !== undefined);
  return (
    key &&
    records.entryFor(
      type,
      key,
      key.map(name => jsonOfLeaf(values[name])),
    )
  );
}

/** The entry for `key`, or a snapshot, of `cls`. One of an object type is made if nothing is known of it. */
export function entryOfKey(cache: Cache, cls: Class, given: unknown): Entry | undefined {
  const { registry, records } = cache;
  const type = typeOfClass(registry, cls);
  records.keys.learn(cls);
  const source = typeof given === 'object' && given ? entryOf.get(given) : undefined;
  if (source && !type.includes(source.type)) {
    throw new UsageError(
      `${cls.name} stands for ${type.name}, but the snapshot is of a ${source.type.name}.`,
    );
  }
  // With no key, a snapshot can only mean the entry that it was made from.
  if (source)
    return (
      entryOfSnapshot(cache, given) ?? (source.isLive && source.views ? current(source) : undefined)
    );

  const key = keyFor(registry, cls, type);
  const parts = dumpKey(registry, cls, type, key, given);
  const concrete = (name: string): NamedType => registry.type(name);
  if (type.isAbstract)
    return [...type.possible]
      .map(name => records.index.get(concrete(name), key, keyText(parts)))
      .find(Boolean);
  records.keys.add(type, key);
  return records.entryFor(type, key, parts);
}
