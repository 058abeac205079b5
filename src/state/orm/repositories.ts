// The repositories of one manager: their methods, and which repository applies to a class.
import { UsageError } from '../../core/http/errors';
import type { Class } from '../../graphql/decorators/metadata';
import { checkedDefinition, type Declared, definitionsOf } from '../repository/class-repositories';
import type { WriteQueue } from '../repository/write-queue';
import type { Writes } from '../repository/writes';
import { managerSender } from './direct-writes';
import type { Manager } from './execute-managed';
import { FilterFinder } from './filter-finder';
import { findEach } from './find-each';
import { instancesOf } from './instance-table';
import { isDeleted } from './managed';
import { rowsOf } from './rows';
import { isForgotten, restore } from './tracked-rows';

type Find = (cls: Class, key: unknown) => Promise<object | null>;

export class Repositories {
  /** The repositories that `em.repository` has returned. */
  readonly #opened = new Map<Declared, object>();
  readonly #writes = new Map<Declared, Writes>();
  readonly #finders = new Map<Declared, FilterFinder>();

  constructor(
    readonly manager: Manager,
    readonly batchSize: number,
  ) {}

  /** @param findByFinder The manager's `find`. */
  open(given: unknown, queue: WriteQueue, findByFinder: Find): object {
    const definition = checkedDefinition(given);
    const known = this.#opened.get(definition);
    if (known) return known;
    const { manager } = this;
    const { cls, parts } = definition;
    const writes = this.#writesOf(definition);
    const find = async (key: unknown): Promise<object | null> =>
      parts.findMany ? this.#finderOf(definition).find(key) : findByFinder(cls, key);
    async function* list(...args: unknown[]): AsyncGenerator<object, void, undefined> {
      for await (const row of rowsOf(manager, writes.subject, 'list', parts.list!(...args))) {
        if (!isForgotten(manager, row)) yield row;
        else if (!isDeleted(row)) yield await restore(manager, row);
      }
    }
    const repository = {
      find,
      findMany: (keys: Iterable<unknown>) => findEach(keys, find),
      ...(parts.list && { list }),
      ...writes.methods(managerSender(manager, writes, queue, find)),
    };
    this.#opened.set(definition, repository);
    // Start tracking the instances that were loaded before this repository was defined.
    const { records, trackers } = manager.instances();
    for (const record of records.index.all(writes.subject.type))
      for (const managed of instancesOf(record)) trackers.add(managed);
    return repository;
  }

  /** The repository that saves these properties of a class. @throws UsageError if several could. */
  updaterOf(cls: Class, keys: readonly string[]): Writes {
    const all = definitionsOf(cls)!;
    const updaters = this.#preferOpened(all.filter(({ parts }) => parts.update));
    const fitting = updaters.filter(({ parts }) =>
      keys.every(key => parts.editable?.includes(key) ?? true),
    );
    // If none fits, use one anyway: preparing its write throws an error that says why.
    if (fitting.length < 2) return this.#writesOf(fitting[0] ?? updaters[0] ?? all[0]!);
    throw new UsageError(
      `${cls.name}.${keys[0]} cannot be saved: ${fitting.length} repositories could update it. Give this manager's "repository" only one of them.`,
    );
  }

  /**
   * The finder of the class's own repository, if exactly one has a `findMany` part. A parent
   * class's repository does not count, because it would return instances of the parent.
   */
  filterFinderOf(cls: Class): FilterFinder | undefined {
    const own = typeof cls === 'function' && definitionsOf(cls)?.filter(one => one.cls === cls);
    const [only, other] = own ? this.#preferOpened(own).filter(({ parts }) => parts.findMany) : [];
    return only && !other ? this.#finderOf(only) : undefined;
  }

  #preferOpened(definitions: readonly Declared[]): readonly Declared[] {
    const opened = definitions.filter(definition => this.#opened.has(definition));
    return opened.length ? opened : definitions;
  }

  #writesOf(definition: Declared): Writes {
    if (!this.#writes.has(definition))
      this.#writes.set(definition, definition.writesFor(this.manager.shapes.registry));
    return this.#writes.get(definition)!;
  }

  #finderOf(definition: Declared): FilterFinder {
    if (!this.#finders.has(definition)) {
      const { subject } = this.#writesOf(definition);
      this.#finders.set(definition, new FilterFinder(this.manager, subject, this.batchSize));
    }
    return this.#finders.get(definition)!;
  }
}
