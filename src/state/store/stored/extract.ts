import { stringifyExact } from '../../../graphql/values/exact-json';
import { now } from '../../../platform';
import { isStale, isTrusted } from '../../records/order';
import {
  addDescendants,
  DELETED,
  isList,
  jsonOfLeaf,
  ObjectRecord,
  resolve,
  type Value,
} from '../../records/record';
import type { Records } from '../../records/records';
import { scopeValues } from '../../records/scopes';
import { FORMAT, SCOPE, type StoredObject, type StoredStore, VERSION } from './stored-store';

/**
 * Characters that could end a `<script>`, start a comment in it, or end a line in older JavaScript.
 */
const UNSAFE = /[<>&\u2028\u2029]/g;

/** Returns the confirmed data as JSON text, without stale or incomplete values. */
export function extract(records: Records): string {
  const time = now();
  const numbers = new Map<ObjectRecord, number>();
  const numberOf = (record: ObjectRecord): number =>
    numbers.get(record) ?? numbers.set(record, numbers.size).size - 1;
  const encode = (value: Value): unknown => {
    if (value instanceof ObjectRecord) return numberOf(resolve(value));
    return isList(value) ? value.map(encode) : jsonOfLeaf(value);
  };

  function stored(record: ObjectRecord): StoredObject {
    const { type, values, identity, scope } = record;
    const isExistenceStale = identity !== 'none' && isStale(record.stampOf(DELETED));
    const isDeleted = record.isDeleted && !isExistenceStale;
    const fieldKeys = Object.keys(values).filter(key => {
      if (records.keys.isKeyField(type, key)) return key !== '__typename';
      return !record.isDeleted && !isExistenceStale && isTrusted(record.stampOf(key));
    });
    const timeOf = (key: string): number =>
      Math.min(record.stampOf(isDeleted ? DELETED : key).write.fetchedAt, time);
    const at = fieldKeys.length ? timeOf(fieldKeys[0]!) : 0;
    const times = fieldKeys.filter(key => timeOf(key) !== at).map(key => [key, timeOf(key)]);
    const encoded = Object.fromEntries(fieldKeys.map(key => [key, encode(values[key]!)]));
    if (scope) encoded[SCOPE] = scopeValues(scope);
    const kind = isDeleted ? 2 : +(identity !== 'none' && record !== records.root);
    return times.length
      ? [type.name, kind, at, encoded, Object.fromEntries(times)]
      : [type.name, kind, at, encoded];
  }

  // An unconfirmed record holds only a key, which may have been made up for an optimistic row.
  const known = [...records.index.all()].filter(record => record.isConfirmed);
  for (const record of [...addDescendants(new Set([records.root])), ...known]) numberOf(record);
  const objects: StoredObject[] = [];
  // The loop also reaches the objects that are numbered while it runs.
  for (const record of numbers.keys()) objects.push(stored(record));
  const keyed = [...numbers.keys()].slice(1).filter(record => record.identity === 'key');
  const keys = [...new Set(keyed.map(record => record.type))].map(
    type => [type.name, records.keys.of(type)] as const,
  );
  const store: StoredStore = { format: FORMAT, version: VERSION, keys, objects };
  return stringifyExact(store).replace(
    UNSAFE,
    unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
