import { LoadError } from '../../../core/http/load-errors';
import { redactError } from '../../../core/http/redact';
import { tick } from '../../../graphql/operation/tag';
import { canIdentify } from '../../../graphql/registry/identity-options';
import type { TypeRef } from '../../../graphql/registry/introspection';
import type { NamedType } from '../../../graphql/registry/named-type';
import type { Registry } from '../../../graphql/registry/registry';
import { HIGHEST_MAX_DEPTH } from '../../../graphql/registry/schema-options';
import { nameOf, nullable, printType } from '../../../graphql/registry/type-ref';
import { openStored } from '../../../graphql/stored/open-stored';
import { Unfit, unfit } from '../../../graphql/values/built-in-scalars';
import { describeValue, isRecord } from '../../../graphql/values/json-value';
import { codecOf } from '../../../graphql/values/leaf-codec';
import { now } from '../../../platform';
import { Commit } from '../../records/commit';
import { canonical, fieldNameOf } from '../../records/field-keys';
import type { Key } from '../../../graphql/registry/implied-keys';
import { keyOf, type Keys } from '../../records/keys';
import { toLeaf } from '../../records/leaves';
import { looksNewer, newStamp, type Stamp } from '../../records/order';
import { DELETED, Leaf, ObjectRecord, someRecord, type Value } from '../../records/record';
import { TOGETHER } from '../../records/together';
import type { Cache } from '../cache';
import { FORMAT, SCOPE, type StoredObject, type StoredStore, VERSION } from './stored-store';

/** What a cache has learned about the clock of the machine that extracted its restored texts. */
interface ForeignClock {
  /**
   * The least that this clock is ahead of ours, in ms, given that no data comes from the future.
   */
  readonly lead: number;
  /** The newest time in each text, and when that text was restored, by `tick`. */
  readonly seen: readonly (readonly [time: number, restoredAt: number])[];
}

const clocks = new WeakMap<Cache, ForeignClock>();

/** No selection nests this deep, so a longer chain of objects without keys must be a cycle. */
const MAX_NESTING = 2 * HIGHEST_MAX_DEPTH;

function refuse(problem: string, path: string[] = [], cause?: unknown): never {
  throw new LoadError(problem, path, cause === undefined ? undefined : { cause });
}

const damaged = (): never => refuse('The extracted store is damaged.');

function parse(text: string): StoredStore {
  if (typeof text !== 'string')
    refuse(`restore takes the text that extract gave, not ${describeValue(text)}.`);
  const format = {
    format: FORMAT,
    version: VERSION,
    noun: 'extracted store',
    writer: 'store.extract',
  };
  const stored = openStored(text, format);
  if (!Array.isArray(stored.objects) || !stored.objects.length || !Array.isArray(stored.keys))
    damaged();
  return stored as unknown as StoredStore;
}

/** Adds an extracted store to a cache. All of it is read and checked before anything is written. */
export function restore(cache: Cache, text: string): void {
  const { registry, records } = cache;
  const { root, keys } = records;
  const stored = parse(text);
  const typeOf = (name: unknown): NamedType =>
    registry.find(name as string) ??
    (typeof name === 'string' ? refuse('The schema no longer has this type.', [name]) : damaged());
  // Another version of the app may have stored types that this slice lacks. They are skipped.
  const isOutsideSlice = (name: unknown): boolean =>
    registry.isSlice && typeof name === 'string' && !registry.find(name);
  const clock = clockAfter(stored, clocks.get(cache));
  const stampAt = stamper(cache, clock);

  const objects = stored.objects.map(object => {
    if (!Array.isArray(object) || !isRecord(object[3]) || ![0, 1, 2].includes(object[1])) damaged();
    if (isOutsideSlice(object[0])) return undefined;
    const scope = object[3][SCOPE];
    if (scope !== undefined && !isRecord(scope)) damaged();
    const oldest = Object.values(object[4] ?? {}).reduce(
      (least, at) => (at < least ? at : least),
      object[2],
    );
    return new ObjectRecord(typeOf(object[0]), stampAt(oldest), scope ? canonical(scope) : '');
  });
  const [top] = objects;
  if (top?.type !== root.type)
    refuse('The schema has another query type.', [stored.objects[0]![0]]);
  objects.forEach(
    (record, i) => record && fill(registry, record, stored.objects[i]!, objects, stampAt),
  );
  const others = objects.filter((record, i): record is ObjectRecord => !!record && i > 0);
  const identified = objects.filter(
    (record, i): record is ObjectRecord => !!record && i > 0 && stored.objects[i]![1] > 0,
  );
  checkNesting(others, new Set([top, ...identified]));
  const storedKeys = stored.keys.flatMap(pair => {
    if (isOutsideSlice(pair?.[0])) return [];
    const type = typeOf(Array.isArray(pair) && Array.isArray(pair[1]) ? pair[0] : undefined);
    return pair[1].flatMap(key => {
      if (!Array.isArray(key) || !key.length) damaged();
      if (key.every(name => canIdentify(registry, type, name as string)))
        return [[type, key] as const];
      return registry.isSlice ? [] : refuse('The schema no longer has its key.', [type.name]);
    });
  });

  clocks.set(cache, clock);
  for (const [type, key] of storedKeys) if (isDeclaredKey(keys, type, key)) keys.add(type, key);
  for (const record of identified) record.identity = identityOf(keys, record);
  Object.assign(top, { identity: 'key', mergedInto: root });
  const linked = new Set<ObjectRecord>();
  for (const { values } of [top, ...others])
    for (const key in values) someRecord(values[key], child => linked.add(child));
  const keyed = identified.filter(record => record.identity === 'key');
  const unlinked = identified.filter(record => record.identity === 'hint' && !linked.has(record));
  cache.change(() =>
    new Commit(records)
      .run({ roots: [top], keyed, contested: [] }, root)
      .run({ roots: unlinked, keyed: [], contested: [] }),
  );
  cache.listEdits.restored();
}

/**
 * Whether a stored key must come from a class that this store has not seen yet. `id` proves
 * nothing, since extracted text lists it even where it is only a hint.
 */
function isDeclaredKey(keys: Keys, type: NamedType, key: Key): boolean {
  const { id = [], keys: known } = keys.identityOf(type);
  return ![id, ...known].some(other => other.join() === key.join());
}

function identityOf(keys: Keys, record: ObjectRecord): ObjectRecord['identity'] {
  const id = keys.idOf(record);
  if (id !== undefined && keys.isRepeated(record.type, id)) return 'none';
  if (keys.of(record.type).some(key => keyOf(record, key) !== undefined)) return 'key';
  return id !== undefined && keys.identityOf(record.type).hasHint ? 'hint' : 'none';
}

function checkNesting(
  records: readonly ObjectRecord[],
  identified: ReadonlySet<ObjectRecord>,
): void {
  let level = new Set(records.filter(record => !identified.has(record)));
  for (let depth = 0; level.size; depth++) {
    if (depth > MAX_NESTING) damaged();
    const next = new Set<ObjectRecord>();
    for (const { values } of level)
      for (const key in values)
        someRecord(values[key], child => !identified.has(child) && next.add(child));
    level = next;
  }
}

function clockAfter(
  { objects }: StoredStore,
  { lead, seen }: ForeignClock = { lead: -Infinity, seen: [] },
): ForeignClock {
  let newest = -Infinity;
  for (const object of objects)
    for (const at of [object?.[2], ...Object.values(object?.[4] ?? {})])
      if (at > newest) newest = at;
  const isNewest = seen.every(([time]) => time < newest);
  return {
    lead: Math.max(lead, newest - now()),
    seen: isNewest ? [...seen, [newest, tick()]] : seen,
  };
}

/**
 * Returns a function that makes the stamp for a restored value. Any reply wins over such a value,
 * and an earlier invalidation applies to it unless the value looks newer.
 */
function stamper(
  { records: { stale } }: Cache,
  { lead, seen }: ForeignClock,
): (time: unknown) => Stamp {
  const stamps = new Map<unknown, Stamp>();
  return time => {
    if (typeof time !== 'number') return damaged();
    if (!stamps.has(time)) {
      const foreign = { time, isAhead: lead > 0 };
      const sent = looksNewer({ foreign }, stale.latest.at)
        ? Math.max(0, stale.latest.time + 0.5)
        : 0;
      const [, landed] = seen.find(([newest]) => newest >= time)!;
      stamps.set(
        time,
        newStamp({ kind: 'restored', sent, landed, fetchedAt: time - Math.max(lead, 0), foreign }),
      );
    }
    return stamps.get(time)!;
  };
}

function fill(
  registry: Registry,
  record: ObjectRecord,
  [, kind, at, values, times]: StoredObject,
  objects: readonly (ObjectRecord | undefined)[],
  stampAt: (at: unknown) => Stamp,
): void {
  const { type } = record;
  if (kind === 2) record.values[DELETED] = true;
  function link(json: unknown, ref: TypeRef): Value {
    const present = nullable(ref);
    if (json === null && present === ref) return null;
    const { ofType } = present;
    if (ofType)
      return Array.isArray(json)
        ? json.map(item => link(item, ofType))
        : unfit(printType(ref), json);
    const target = typeof json === 'number' && json >= 0 ? objects[json] : undefined;
    return target && registry.type(present.name).includes(target.type)
      ? target
      : unfit(printType(ref), json);
  }

  for (const [fieldKey, json] of Object.entries(values)) {
    if (fieldKey === SCOPE) continue;
    if (fieldKey === DELETED) damaged();
    record.setStamp(
      fieldKey,
      stampAt(times && Object.hasOwn(times, fieldKey) ? times[fieldKey] : at),
    );
    const name = fieldNameOf(fieldKey);
    if (!name) {
      const { sets } = Object(json) as { sets?: unknown };
      if (fieldKey === TOGETHER && !(Array.isArray(sets) && sets.every(Array.isArray))) damaged();
      record.values[fieldKey] =
        json === null ? null : isRecord(json) ? new Leaf(json, json) : damaged();
      continue;
    }
    // An object of a type that the schema does not know may have fields of any interface.
    const field = registry.field(type, name);
    if (!field && (type.isAbstract || registry.isSlice)) continue;
    if (!field) refuse(`The schema no longer has its field "${name}".`, [type.name]);
    const named = registry.type(nameOf(field.type));
    try {
      record.values[fieldKey] = named.isLeaf
        ? toLeaf(json, field.type, codecOf(registry, named), true)
        : link(json, field.type);
    } catch (thrown) {
      const cause = thrown instanceof Unfit ? thrown : redactError(thrown, json);
      refuse(
        cause instanceof Unfit ? `${cause.message}.` : String(cause),
        [type.name, name],
        cause,
      );
    }
  }
}
