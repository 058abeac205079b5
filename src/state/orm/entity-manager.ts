import DataLoader from 'dataloader';
import type { Executor } from '../../core/executor/executor';
import { UsageError } from '../../core/http/errors';
import { LoadError } from '../../core/http/load-errors';
import type { ExecuteOptions } from '../../core/query/execute-options';
import type { SelfExecuting } from '../../core/query/execution';
import type { Query } from '../../core/query/query';
import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import type { Registry } from '../../graphql/registry/registry';
import type { Instance } from '../../graphql/results/guard-class';
import type { Schema } from '../../graphql/schema/schema';
import { buildTree } from '../../graphql/selection/build-tree';
import type { Tree } from '../../graphql/selection/tree';
import type { Api } from '../../graphql/selection/types/api-types';
import { describeValue } from '../../graphql/values/json-value';
import { shapeOf } from '../../graphql/values/shape';
import type { Untyped } from '../../graphql/values/untyped';
import { classOf, keyOf, keyText, takeFields } from './entity-fields';
import { type Target, targetFor } from './entity-target';
import { dumpKey, entityType } from './entity-type';
import { fetchEntities, type Lookup } from './fetch-entities';
import { IdentityMap } from './identity-map';
import { mapRunning } from './map-running';
import type { Populated, PopulateSelection } from './populate-types';

const DEFAULT_BATCH_SIZE = 100;

/** Options of an {@link EntityManager}. */
export interface EntityManagerOptions {
  /**
   * The most keys in one request. Without it, finds are split at 100, which is GitHub's limit,
   * and `populate` sends its whole list.
   */
  readonly batchSize?: number;
}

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
  readonly #registry: Registry;
  readonly #executor: Pick<Executor, 'execute'>;
  readonly #batchSize: number | undefined;
  readonly #identities: IdentityMap;
  readonly #targets = new Map<Class, Target>();
  readonly #loader: DataLoader<Lookup & { readonly id: string }, Instance | null, string>;

  constructor(
    schema: Schema<A>,
    executor: Pick<Executor, 'execute'>,
    { batchSize }: EntityManagerOptions = {},
  ) {
    if (!schema?.registry || typeof executor?.execute !== 'function') {
      throw new UsageError('An EntityManager takes a Schema and an Executor.');
    }
    if (batchSize !== undefined && !(batchSize >= 1)) {
      throw new UsageError('The option "batchSize" must be at least 1.');
    }
    this.#registry = schema.registry;
    this.#executor = executor;
    this.#batchSize = batchSize;
    this.#identities = new IdentityMap(schema.registry);
    this.#loader = new DataLoader(lookups => this.#fetch(lookups), {
      maxBatchSize: batchSize ?? DEFAULT_BATCH_SIZE,
      cacheKeyFn: lookup => lookup.id,
    });
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  get __v_skip(): boolean {
    return true;
  }

  /** The object with this key, or null. It sends nothing if all of the class's fields are loaded. */
  async find<T extends object>(cls: Class<T>, key: unknown): Promise<T | null> {
    const target = this.#target(cls);
    const json = dumpKey(this.#registry, target.entity, key);
    const found = this.#identities.get(target.entity, cls, json) ?? this.#load(target, json);
    return found as Promise<T | null>;
  }

  /** The objects with these keys, in their order, with null for each that does not exist. */
  async findMany<T extends object>(cls: Class<T>, keys: Iterable<unknown>): Promise<(T | null)[]> {
    if (typeof keys === 'string' || !(Symbol.iterator in Object(keys))) {
      throw new UsageError(`findMany takes a list of keys, not ${describeValue(keys)}.`);
    }
    return Promise.all(Array.from(keys, key => this.find(cls, key)));
  }

  /**
   * Loads more fields into an object, or into a whole list in one request, and returns it.
   * Nulls are passed over. If one object fails, the others are still filled.
   *
   * With a generated schema, the compiler checks `build` and types the new fields wherever the
   * entities' type has a `__typename`, as the instances of generated classes do.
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
    const more = buildTree(build, [], this.#registry.maxDepth);
    const selections = new Map<Target, Tree>();
    const lookups = new Map<string, Lookup & { readonly instances: Instance[] }>();
    for (const instance of [entities].flat() as (Instance | null)[]) {
      if (instance == null) continue;
      const [target, key] = this.#locate(instance);
      if (!selections.has(target)) selections.set(target, target.withFields(more));
      const id = `${target.id} ${keyText(key)}`;
      const selection = selections.get(target)!;
      if (!lookups.has(id))
        lookups.set(id, { entity: target.entity, key, selection, instances: [] });
      lookups.get(id)!.instances.push(this.#identities.adopt(instance), instance);
    }

    const waiting = [...lookups.values()];
    let failure: Error | undefined;
    while (waiting.length) {
      const batch = waiting.splice(0, this.#batchSize ?? Infinity);
      const outcomes = await this.#fetch(batch);
      batch.forEach(({ entity, instances }, i) => {
        const outcome = outcomes[i]!;
        if (!outcome) failure ??= new LoadError('An object no longer exists.', [entity.type.name]);
        else if (outcome instanceof Error) failure ??= outcome;
        else for (const instance of instances) takeFields(instance, outcome);
      });
    }
    if (failure) throw failure;
    return entities as Populated<A, Entities, S>;
  }

  /** Runs a query as the executor would. Entities in its result are this manager's instances. */
  execute<R>(query: SelfExecuting<R>, options?: ExecuteOptions): R;
  /** Runs a query as the executor would. Entities in its result are this manager's instances. */
  execute<T>(query: Query<T>, options?: ExecuteOptions): Promise<T>;
  execute(query: unknown, options?: ExecuteOptions): unknown {
    const running = this.#executor.execute(query as Query<unknown>, options);
    return mapRunning(running, result => this.#identities.adopt(result));
  }

  /** Fetches the fields of an object's class again. Gives null, and evicts it, if it is gone. */
  async refresh<T extends object>(entity: T): Promise<T | null> {
    const instance = entity as Instance;
    const [target, key] = this.#locate(instance);
    this.#identities.adopt(instance);
    const fresh = await this.#load(target, key, true);
    if (fresh) takeFields(instance, fresh);
    else this.#identities.evict(instance);
    return fresh && entity;
  }

  /** Forgets an object, so that the next find fetches it and makes a new instance. */
  evict(entity: object): void {
    this.#locate(entity as Instance);
    this.#identities.evict(entity as Instance);
  }

  /** Forgets every object. */
  clear(): void {
    this.#identities.clear();
    this.#loader.clearAll();
  }

  async #load({ id, entity, all }: Target, key: unknown, anew = false): Promise<Instance | null> {
    const lookup = { id: `${id} ${keyText(key)}`, entity, key, selection: all };
    if (anew) this.#loader.clear(lookup);
    try {
      const instance = await this.#loader.load(lookup);
      if (instance) this.#identities.markFound(instance, entity.keyField, key);
      return instance;
    } finally {
      // The loader only folds finds that are in flight; the identity map remembers.
      this.#loader.clear(lookup);
    }
  }

  async #fetch(lookups: readonly Lookup[]): Promise<(Instance | Error | null)[]> {
    const query = fetchEntities(this.#registry, lookups, this.#batchSize ?? DEFAULT_BATCH_SIZE);
    return this.#identities.adopt(await this.#executor.execute(query));
  }

  #target(cls: Class): Target {
    let target = this.#targets.get(cls);
    if (!target) {
      const registry = this.#registry;
      const isMade =
        !declarationOf(cls) && registry.find(cls?.name) && registry.classOf(cls.name) === cls;
      const type = isMade ? registry.type(cls.name) : registry.binding(cls).type;
      target = targetFor(registry, entityType(registry, cls, type), this.#targets.size);
      this.#targets.set(cls, target);
    }
    return target;
  }

  #locate(instance: Instance): [Target, unknown] {
    if (shapeOf(instance)?.registry !== this.#registry) {
      throw new UsageError(
        `Expected an object loaded by this schema, got ${describeValue(instance)}.`,
      );
    }
    const target = this.#target(classOf(instance));
    const { type, keyField } = target.entity;
    const key = keyOf(instance, keyField);
    if (key === undefined)
      throw new UsageError(`This ${type.name} has no key: select "${keyField}".`);
    return [target, key];
  }
}
