import type { NamedType } from '../../graphql/registry/named-type';
import type { Key } from '../../graphql/registry/implied-keys';
import { differIn, type Identity, keyOf, type Keys } from './keys';
import { type ObjectRecord, resolve } from './record';

interface Table {
  readonly key: Key;
  readonly isHint: boolean;
  /**
   * By the text of the key. Several records have one key if their scopes differ, or if it is a
   * hint.
   */
  readonly records: Map<string, ObjectRecord | ObjectRecord[]>;
}

const NONE: readonly ObjectRecord[] = [];

/** Finds records by type and key, or by hint. */
export class RecordIndex {
  readonly #types = new Map<NamedType, { identity: Identity; tables: readonly Table[] }>();

  constructor(readonly keys: Keys) {}

  /** The records with this key or hint, in any scope, the oldest first. */
  filter(type: NamedType, key: Key, text: string): readonly ObjectRecord[] {
    const table = this.#tables(type).find(one => one.key.join() === key.join());
    return table ? lookUp(table, text) : NONE;
  }

  get(type: NamedType, key: Key, text: string, scope = ''): ObjectRecord | undefined {
    return this.filter(type, key, text).findLast(record => record.scope === scope);
  }

  /** The records, of any type, of which `text` is a key or a hint. */
  withText(text: string): ObjectRecord[] {
    return this.#allTables().flatMap(table => lookUp(table, text));
  }

  /** The text of each key that a record has, and of its hint. */
  textsOf(record: ObjectRecord): string[] {
    return this.#tables(record.type).flatMap(({ key }) => keyOf(record, key) ?? []);
  }

  /** The keys of several fields, among the types that have been met. */
  compositeKeys(): Key[] {
    return this.#allTables().flatMap(({ key }) => (key.length > 1 ? [key] : []));
  }

  /**
   * The records that are the same object as `record`, by any of its trusted keys.
   *
   * @param onOther Is given each that has one of its keys, but is in another scope or differs in another key.
   */
  matches(record: ObjectRecord, onOther?: (other: ObjectRecord) => void): readonly ObjectRecord[] {
    const tables = this.#tables(record.type);
    let found = NONE;
    for (const table of tables) {
      const text = table.isHint ? undefined : keyOf(record, table.key);
      for (const other of text === undefined ? NONE : lookUp(table, text)) {
        const isSame =
          other.scope === record.scope &&
          (!tables.some(({ key }) => differIn(record, other, key)) ||
            this.keys.isLasting(record.type, table.key));
        if (!isSame) onOther?.(other);
        else if (!found.includes(other)) found = [...found, other];
      }
    }
    return found;
  }

  /**
   * Indexes a record under each of its keys. Returns whether another record has one of them too.
   */
  add(record: ObjectRecord): boolean {
    let isAlone = true;
    for (const table of this.#tables(record.type)) {
      const { key, isHint, records } = table;
      const text = isHint || record.identity === 'key' ? keyOf(record, key) : undefined;
      const filed = text === undefined ? record : records.get(text);
      if (filed === record) continue;
      if (!filed) records.set(text!, record);
      // Push without looking for duplicates: a hinted record is added once, and thousands may share
      // a hint.
      else if (record.identity === 'hint' && Array.isArray(filed)) filed.push(record);
      else refile(table, text!, [...new Set([...lookUp(table, text!), record])]);
      isAlone &&= !filed;
    }
    return !isAlone;
  }

  /**
   * Removes the records that share a key with `record`, including itself, unless they pass
   * `isKept`.
   */
  remove(record: ObjectRecord, isKept = (other: ObjectRecord): boolean => other !== record): void {
    for (const table of this.#tables(record.type)) {
      const text = keyOf(record, table.key);
      if (text !== undefined) refile(table, text, lookUp(table, text).filter(isKept));
    }
  }

  /** All indexed records, or those of one type. */
  all(type?: NamedType): Set<ObjectRecord> {
    const all = new Set<ObjectRecord>();
    for (const table of type ? this.#tables(type) : this.#allTables())
      for (const text of table.records.keys()) for (const one of lookUp(table, text)) all.add(one);
    return all;
  }

  prune(kept: ReadonlySet<ObjectRecord>): void {
    const isKept = (record: ObjectRecord): boolean => kept.has(record);
    for (const table of this.#allTables())
      for (const text of table.records.keys())
        refile(table, text, lookUp(table, text).filter(isKept));
  }

  #allTables(): Table[] {
    return [...this.#types.keys()].flatMap(type => this.#tables(type));
  }

  #tables(type: NamedType): readonly Table[] {
    const identity = this.keys.identityOf(type);
    const known = this.#types.get(type);
    return known?.identity === identity ? known.tables : this.#newTables(type, identity);
  }

  #newTables(type: NamedType, identity: Identity): readonly Table[] {
    const before = this.#types.get(type)?.tables ?? [];
    const { keys, id, hasHint } = identity;
    const tables = [...keys, ...(hasHint ? [id!] : [])].map((key, i): Table => ({
      key,
      isHint: i === keys.length,
      records: new Map(),
    }));
    this.#types.set(type, { identity, tables });
    // A class has declared another key, so rebuild the index. Records under a key that is no longer
    // valid may mix several objects, and are dropped. If a hint has become a key, its records
    // become keyed.
    for (const old of before) {
      const table = tables.find(({ key }) => key.join() === old.key.join());
      for (const text of table ? old.records.keys() : []) {
        for (const record of [...lookUp(old, text)].reverse()) {
          if (!table!.isHint && !this.matches(record).length) record.identity = 'key';
          this.add(record);
        }
      }
    }
    return tables;
  }
}

/**
 * The records that have the key `text` now. An indexed one may since have been merged or changed
 * its key.
 */
function lookUp({ key, records }: Table, text: string): readonly ObjectRecord[] {
  const filed = records.get(text);
  if (!filed) return NONE;
  const all = Array.isArray(filed) ? [...new Set(filed.map(resolve))] : [resolve(filed)];
  return all.filter(record => keyOf(record, key) === text);
}

function refile({ records }: Table, text: string, all: ObjectRecord[]): void {
  if (all.length) records.set(text, all.length > 1 ? all : all[0]!);
  else records.delete(text);
}
