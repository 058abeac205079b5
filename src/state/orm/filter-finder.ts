// Finds objects through a repository's `findMany`, which takes a filter such as `id: { in: keys }`.
//
// The rows come in any order, and are matched to the keys. If a key has no row, the server's limit
// on rows may have cut it off. Whenever that could be so, the key is asked for again.
import DataLoader from 'dataloader';
import { Operation } from '../../graphql/operation/operation';
import type { Instance } from '../../graphql/results/guard-class';
import { isRecord } from '../../graphql/values/json-value';
import { bind, type BoundTree, fieldsIn } from '../records/bind';
import { PAGE_SIZE } from '../records/field-keys';
import { dumpKey, keyFor } from '../records/given-key';
import { keyText } from '../records/keys';
import type { Write } from '../records/order';
import { positionOfClass } from '../records/class-position';
import type { Subject } from '../repository/subject';
import type { Manager } from './execute-managed';
import { unlessDeleted } from './find-each';
import type { Instances } from './instances';
import { canAnswer, type Keyed, knownRecord, noteAbsent } from './known-records';
import { keyOfInstance } from './locate';
import { managedOf } from './managed';
import { rowsOf } from './rows';

/** A reply with fewer rows than this is assumed not to have hit a server's default limit. */
const SMALLEST_LIMIT = 10;

interface Wanted {
  /** The key as the user gave it. */
  readonly given: unknown;
  readonly parts: readonly unknown[];
  readonly text: string;
}

export class FilterFinder {
  readonly #keyed: Keyed;
  readonly #loader: DataLoader<Wanted, Instance | null>;
  /** The most rows that one reply has had. The server's limit is no lower. */
  #mostRows = 0;
  /** The scope of the rows. If the schema has scopes, it is unknown until the first row arrives. */
  #scope: string | undefined;

  constructor(
    readonly manager: Manager,
    readonly subject: Subject,
    maxBatchSize: number,
  ) {
    const { registry, cls, type, key } = subject;
    // If the class has no key, `keyFor` throws an error that says why.
    this.#keyed = { type, key: key.length ? key : keyFor(registry, cls, type) };
    manager.shapes.keys.add(type, this.#keyed.key);
    this.#scope = registry.scopes.size ? undefined : '';
    this.#loader = new DataLoader(all => this.#fetch(all), { maxBatchSize, cache: false });
  }

  async find(given: unknown): Promise<Instance | null> {
    const { registry, cls, type } = this.subject;
    const parts = dumpKey(registry, cls, type, this.#keyed.key, given);
    const instances = this.manager.instances();
    const shape = positionOfClass(this.manager.shapes, cls).shapeFor(type);
    const known =
      this.#scope !== undefined && knownRecord(instances.records, this.#keyed, parts, this.#scope);
    if (known && canAnswer(instances, known, shape.fields)) return instances.read(known, shape, {});
    return unlessDeleted(await this.#loader.load({ given, parts, text: keyText(parts) }));
  }

  async #fetch(all: readonly Wanted[]): Promise<(Instance | null)[]> {
    const { manager, subject } = this;
    const instances = manager.instances();
    const missing = new Map(all.map(wanted => [wanted.text, wanted]));
    const found = new Map<string, Instance>();
    let write: Write | undefined;
    for (let mayBeCut = true; mayBeCut && missing.size;) {
      const query = subject.parts.findMany!(Array.from(missing.values(), ({ given }) => given));
      const extras = { onReply: (own: Write): void => void (write = own) };
      const rows: Instance[] = [];
      for await (const row of rowsOf(manager, subject, 'findMany', query, extras)) rows.push(row);
      const before = missing.size;
      for (const [text, row] of this.#match(rows, [...missing.keys()])) {
        found.set(text, row);
        missing.delete(text);
      }
      mayBeCut = missing.size < before && this.#mayBeCut(query, rows.length);
    }
    for (const { parts } of missing.values()) this.#noteAbsent(instances, parts, write);
    return all.map(({ text }) => found.get(text) ?? null);
  }

  /** Pairs keys with rows. Case is ignored as a fallback, since databases do that for UUIDs. */
  #match(rows: readonly Instance[], texts: readonly string[]): [string, Instance][] {
    const exact = new Map(rows.map(row => [keyText(keyOfInstance(row, this.#keyed)), row]));
    const asked = new Set(texts);
    const unasked = new Map(
      [...exact].flatMap(([text, row]) =>
        asked.has(text) ? [] : [[text.toLowerCase(), row] as const],
      ),
    );
    if (rows[0]) this.#scope ??= managedOf.get(rows[0])?.record.scope;
    return texts.flatMap(text => {
      const row = exact.get(text) ?? unasked.get(text.toLowerCase());
      return row ? [[text, row]] : [];
    });
  }

  /** Whether a limit may have cut rows off. Never for a connection, which is read to its end. */
  #mayBeCut(query: unknown, count: number): boolean {
    const plan = query instanceof Operation && query.plan;
    if (!plan) return false;
    const isMost = count >= this.#mostRows;
    this.#mostRows = Math.max(this.#mostRows, count);
    return (
      (isMost && count >= SMALLEST_LIMIT) || asksFor(bind(plan.selected!, plan.variables), count)
    );
  }

  #noteAbsent(instances: Instances, parts: readonly unknown[], write: Write | undefined): void {
    if (write && this.#scope !== undefined)
      noteAbsent(instances, this.#keyed, parts, write, this.#scope);
  }
}

/** Whether a query has a page size argument whose value is exactly `count`. */
function asksFor(tree: BoundTree, count: number): boolean {
  const hasLimit = (json: unknown): boolean =>
    isRecord(json) &&
    Object.entries(json).some(
      ([name, value]) => (PAGE_SIZE.test(name) && value === count) || hasLimit(value),
    );
  return fieldsIn(tree).some(({ values, definition, selection = [] }) => {
    const defaults = (definition.args ?? []).map(arg => [arg.name, Number(arg.defaultValue)]);
    return hasLimit({ ...Object.fromEntries(defaults), ...values }) || asksFor(selection, count);
  });
}
