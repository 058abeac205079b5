import type { Executor } from '../../core/executor/executor';
import { throwWithCaller } from '../../core/http/caller-stack';
import { UsageError } from '../../core/http/errors';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { ExecuteOptions, Given } from '../../core/query/execute-options';
import type { SelfExecuting } from '../../core/query/execution';
import type { Query } from '../../core/query/query';
import { type Class, originOf } from '../../graphql/decorators/metadata';
import { tick } from '../../graphql/operation/tag';
import { connectionSources } from '../../graphql/paging/connection-source';
import type { Instance } from '../../graphql/results/guard-class';
import type { Schema } from '../../graphql/schema/schema';
import { buildTree } from '../../graphql/selection/build-tree';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Typed } from '../../graphql/selection/types/class-types';
import { describeValue } from '../../graphql/values/json-value';
import { rawOf } from '../../graphql/values/raw-of';
import { shapeOf } from '../../graphql/values/shape';
import type { Untyped } from '../../graphql/values/untyped';
import { covers } from '../records/coverage';
import { Keys } from '../records/keys';
import { Shapes } from '../records/shapes';
import type { RepositoryDefinition } from '../repository/definition';
import type { Repository, Signatures } from '../repository/repository-types';
import { checkedKey } from './entity-type';
import { executeManaged, type Manager } from './execute-managed';
import type { Found, Holding } from './fetch-entities';
import { findEach, unlessDeleted } from './find-each';
import type { ChangeSet, FlushOptions, FlushOutcome } from './flush-types';
import { instanceFor } from './instance-table';
import { Instances } from './instances';
import { canAnswer, isCurrent, knownRecord } from './known-records';
import {
  adopt,
  checkSame,
  classOf,
  describe,
  evict,
  wasAdoptedSince,
  isFoundAs,
  isOnlyNamedBy,
  keyOfInstance,
  scopeOfInstance,
} from './locate';
import { Lookups } from './lookups';
import { clash, isDeleted, managedOf } from './managed';
import { gone, type Located, populate } from './populate';
import type { Populated, PopulateSelection } from './populate-types';
import { Refetcher } from './refetch';
import { Repositories } from './repositories';
import { fetchAgain, Targets } from './targets';
import { trackRows } from './tracked-rows';
import { UnitOfWork } from './unit-of-work';

const DEFAULT_BATCH_SIZE = 100;

type NamedClass<T, N> = Class<T> & { readonly typeName: N };

/** Options of an {@link EntityManager}. */
export interface EntityManagerOptions {
  /** The most keys in one request. The default is 100, which is GitHub's limit. */
  readonly batchSize?: number;
}

const OPTION_NAMES: OptionNames<EntityManagerOptions> = { batchSize: true };

/**
 * Finds objects by key, in batches, and holds one instance for each class and key. Managers share
 * nothing, so a server makes one for each request that it serves.
 *
 * @example
 * ```ts
 * const em = new EntityManager(schema, executor);
 * const [nl, be] = await Promise.all([em.find(Country, 'NL'), em.find(Country, 'BE')]); // one request
 * ```
 */
export class EntityManager<in out A extends Api = Untyped> {
  readonly #manager: Manager;
  readonly #shapes: Shapes;
  readonly #targets: Targets;
  readonly #lookups: Lookups;
  readonly #repositories: Repositories;
  readonly #unitOfWork: UnitOfWork;
  /** `clear` replaces this. A reply goes to the one that was current when its request was made. */
  #instances: Instances;

  constructor(
    schema: Schema<A>,
    executor: Pick<Executor, 'execute'>,
    options: EntityManagerOptions = {},
  ) {
    warnOfUnknownOptions('An EntityManager', options, OPTION_NAMES);
    const { batchSize } = options;
    if (!schema?.registry || typeof executor?.execute !== 'function') {
      throw new UsageError('An EntityManager takes a Schema and an Executor.');
    }
    if (batchSize !== undefined && !(batchSize >= 1)) {
      throw new UsageError('The option "batchSize" must be at least 1.');
    }
    this.#shapes = new Shapes(schema.registry, new Keys(schema.registry));
    this.#instances = new Instances(this.#shapes.keys);
    this.#targets = new Targets(this.#shapes);
    this.#lookups = new Lookups(
      this.#shapes,
      executor,
      batchSize ?? DEFAULT_BATCH_SIZE,
      () => this.#instances,
    );
    const refetcher = new Refetcher(managed => fetchAgain(this.#targets, this.#lookups, managed));
    this.#manager = {
      shapes: this.#shapes,
      executor,
      instances: () => this.#instances,
      entities: () => this.#targets.entities,
      refetch: time => refetcher.run(this.#instances, time),
    };
    this.#repositories = new Repositories(this.#manager, this.#lookups.batchSize);
    this.#unitOfWork = new UnitOfWork(this.#manager, this.#repositories);
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /**
   * Resolves with the object that has this key, or with null if there is none. No request is sent
   * if all the class's fields are already loaded. Pass a key of several fields as an object.
   */
  find<T extends object, N extends string>(
    cls: NamedClass<T, N>,
    key: unknown,
  ): Promise<Typed<T, N> | null>;
  /** Finds an object by key, for a class with no `typeName`. */
  find<T extends object>(cls: Class<T>, key: unknown): Promise<T | null>;
  async find<T extends object>(cls: Class<T>, key: unknown): Promise<T | null> {
    const byFilter = this.#repositories.filterFinderOf(cls);
    if (byFilter) return byFilter.find(key).catch(throwWithCaller) as Promise<T | null>;
    const target = this.#targets.of(cls);
    const json = checkedKey(this.#shapes.registry, target.entity, key);
    const { position } = target.all;
    const instances = this.#instances;
    const known = knownRecord(instances.records, target.entity, json, target.entity.scope);
    const shape = known && position.shapeFor(known.type);
    // The instance may hold more fields than its class selects, and those must be loaded too.
    const { instance: shown, fields } = (shape && instanceFor(known, shape)) ?? {};
    const held = fields && !covers(known!, [...fields.values()]) ? fields : undefined;
    if (shape && !held && canAnswer(instances, known, shape.fields))
      return instances.read(known, shape, {}) as T;

    const holding =
      held && ((): Holding => ({ instance: shown!, held: held.values(), first: target.all }));
    const found = await this.#lookups.load(target, json, { held, holding });
    const { record } = found;
    if (!record) return this.#settled<T>(null, found);
    const own = position.shapeFor(record.type);
    const instance = found.instances.read(record, own, found);
    // For a class made by `$with`, remember its selection: no other has its parameters' values.
    if (originOf(cls) !== cls) found.note?.([instance], target.all);
    if (found.missed || !isCurrent(record, own.fields)) found.instances.outdated.add(record);
    return this.#settled(instance as T, found);
  }

  /** The objects with these keys, in their order, with null for each that does not exist. */
  findMany<T extends object, N extends string>(
    cls: NamedClass<T, N>,
    keys: Iterable<unknown>,
  ): Promise<(Typed<T, N> | null)[]>;
  /** Finds objects by their keys, for a class with no `typeName`. */
  findMany<T extends object>(cls: Class<T>, keys: Iterable<unknown>): Promise<(T | null)[]>;
  findMany<T extends object>(cls: Class<T>, keys: Iterable<unknown>): Promise<(T | null)[]> {
    return findEach(keys, key => this.find(cls, key));
  }

  /**
   * Loads more fields into an object or a list of objects, and resolves with what it was given.
   * Nulls are skipped. If one object fails, the others are still filled.
   *
   * With a generated schema, the compiler checks `build` and types the new fields. For that, the
   * entities' type must name its GraphQL type, through `__typename` or its class's `typeName`.
   *
   * @example
   * ```ts
   * const [nl] = await em.populate(countries, _ => _.languages(_ => _.name));
   * ```
   */
  async populate<Entities extends object | null, const S extends PopulateSelection<A, Entities>>(
    entities: Entities,
    build: S,
  ): Promise<Populated<A, Entities, S>> {
    const more = buildTree(build, [], this.#shapes.registry.maxDepth);
    const given = ([entities].flat() as (Instance | null)[]).filter(entity => entity != null);
    const located = given.map(entity => this.#locate(writable(entity)));
    const began = tick();
    await populate(this.#lookups, located, more, Array.isArray(entities)).finally(() =>
      this.#manager.refetch(began),
    );
    for (const [instance, { entity }] of located) if (isDeleted(instance)) throw gone(entity);
    return entities as Populated<A, Entities, S>;
  }

  /** Runs a query as the executor would. Entities in its result are this manager's instances. */
  execute<R>(query: SelfExecuting<R>, options?: Given<ExecuteOptions>): R;
  /** Runs a query as the executor would. Entities in its result are this manager's instances. */
  execute<T>(query: Query<T>, options?: Given<ExecuteOptions>): Promise<T>;
  execute(query: unknown, options?: Given<ExecuteOptions>): unknown {
    const running = executeManaged(this.#manager, query, options);
    const isConnection = connectionSources.has(query as object);
    return isConnection ? trackRows(this.#manager, running as AsyncIterator<unknown>) : running;
  }

  /**
   * Fetches an object again: its class's fields, and any others that it holds. If the object no
   * longer exists, this evicts it and resolves with null.
   */
  async refresh<T extends object>(entity: T): Promise<T | null> {
    const [instance, target, key, scope] = this.#locate(writable(entity as Instance));
    const wanted = isOnlyNamedBy(instance, target.entity.cls) ? target.keyOnly : target.all;
    const held = describe(this.#shapes, instance).fields;
    const holding = (): Holding => ({
      instance,
      held: held.values(),
      first: isFoundAs(instance, target.entity.cls) ? wanted : undefined,
      own: this.#targets.ofInterface(instance, target),
    });
    const found = await this.#lookups.load(target, key, {
      wanted,
      held,
      holding,
      scope,
      needsNewRequest: true,
    });
    const { record, instances } = found;
    if (wasAdoptedSince(instance, found)) return this.refresh(entity);
    if (!record) return this.#settled<T>(null, found);
    if (found.missed) throw found.missed;
    checkSame(instance, record, target.entity);
    const managed = adopt(this.#shapes, instance, record, found);
    const shape = wanted.position.shapeFor(record.type);
    const fitting = shape.fields.filter(
      field => !clash(record, managed.fields.get(field.key), field),
    );
    instances.fill(managed, shape, found, [...managed.fields.values()]);
    instances.fill(managed, shape, found, fitting);
    return this.#settled(entity, found);
  }

  /**
   * Returns a repository with `find`, `findMany` and the methods that the definition declares.
   *
   * @example
   * ```ts
   * for await (const issue of em.repository(Issues).list()) issue.priority = 4;
   * await em.flush();
   * ```
   */
  repository<T, S extends Signatures>(definition: RepositoryDefinition<T, S>): Repository<T, S> {
    const find = (cls: Class, key: unknown): Promise<object | null> => this.find(cls, key);
    return this.#repositories.open(definition, this.#unitOfWork.queue, find) as Repository<T, S>;
  }

  /**
   * Lists the unsaved edits. Entities whose class has a repository come first. Then come the edited
   * objects that they link to and that have no repository, which `flush` refuses to save.
   */
  changes(): ChangeSet[] {
    return this.#unitOfWork.changes();
  }

  /**
   * Saves the edits, with one update for each edited object. This is not a transaction: each update
   * succeeds or fails by itself.
   *
   * @throws FlushError, once all have been tried, if any was not saved.
   */
  flush(options: FlushOptions = {}): Promise<FlushOutcome[]> {
    return this.#unitOfWork.flush(options);
  }

  /** Drops an object's unsaved edits, and gives it the server's latest known values. */
  revert(entity: object): void {
    this.#unitOfWork.revert(this.#own(entity as Instance));
  }

  /**
   * Forgets an object and its unsaved edits, and ignores it in the replies to requests that are in
   * flight. The next `find` fetches it and makes a new instance.
   */
  evict(entity: object): void {
    const instance = this.#own(entity as Instance);
    const managed = managedOf.get(instance);
    const { records, trackers } = this.#instances;
    if (trackers.has(managed)) return evict(this.#instances, managed!);
    const target = this.#targets.of(classOf(instance));
    const key = keyOfInstance(instance, target.entity);
    if (
      managed &&
      managed.record === knownRecord(records, target.entity, key, managed.record.scope)
    )
      evict(this.#instances, managed);
  }

  /** Forgets every object and all unsaved edits. Replies to requests in flight are not cached. */
  clear(): void {
    this.#instances = new Instances(this.#shapes.keys, tick());
    this.#lookups.clear();
  }

  #own(given: Instance): Instance {
    if (shapeOf(given)?.registry === this.#shapes.registry) return rawOf(given);
    throw new UsageError(`Expected an object loaded by this schema, got ${describeValue(given)}.`);
  }

  #locate(given: Instance): Located {
    const instance = this.#own(given);
    const target = this.#targets.of(classOf(instance));
    const { entity } = target;
    return [instance, target, keyOfInstance(instance, entity), scopeOfInstance(instance, entity)];
  }

  /**
   * Waits for the refetches that the reply has caused, and returns `entity` unless it is deleted.
   */
  async #settled<T extends object>(entity: T | null, { write }: Found): Promise<T | null> {
    await this.#manager.refetch(write.landed);
    return unlessDeleted(entity);
  }
}

/**
 * The type of a manager for one schema, for a service that is given one.
 *
 * @example
 * ```ts
 * constructor(@Inject(EntityManager) private readonly em: EntityManagerOf<typeof schema>) {}
 * ```
 */
export type EntityManagerOf<S> = S extends Schema<infer A> ? EntityManager<A> : never;

function writable(instance: Instance): Instance {
  if (!shapeOf(instance) || Object.isExtensible(instance)) return instance;
  throw new UsageError('This object is frozen, so nothing can be loaded into it. Find it again.');
}
