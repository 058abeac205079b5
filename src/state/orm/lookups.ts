// Batches the lookups of one tick of the event loop into requests.
import DataLoader from 'dataloader';
import type { Executor } from '../../core/executor/executor';
import { throwWithCaller } from '../../core/http/caller-stack';
import { asyncExecution, type ExecutionContext } from '../../core/query/execution';
import { tick } from '../../graphql/operation/tag';
import type { Tree } from '../../graphql/selection/tree';
import { BoundedCache } from '../../graphql/values/bounded-cache';
import { trustOf } from '../../graphql/wire/trust';
import { keyText } from '../records/keys';
import { resolve } from '../records/record';
import type { FieldShape, Shapes } from '../records/shapes';
import { TrackedRequest } from '../records/tracked-request';
import type { Target, Wanted } from './entity-target';
import {
  type Requester,
  fetchEntities,
  type Found,
  type Lookup,
  type Outcome,
} from './fetch-entities';
import { fetchFixed } from './fetch-fixed';
import { selectionFor } from './held-selection';
import type { Instances } from './instances';
import { noteAbsent, noteSynonym } from './known-records';

/** How many times a key is fetched if a newer reply keeps contradicting its "not found". */
const MAX_TRIES = 3;

export interface LoadOptions {
  /** What to fetch: by default, all of the class's fields. */
  readonly wanted?: Wanted;
  /** The fields that an instance already holds, which are fetched along with `wanted`. */
  readonly held?: ReadonlyMap<string, FieldShape> | undefined;
  readonly holding?: Lookup['holding'];
  readonly scope?: string;
  /** Sends a new request, even if an equal one is in flight. */
  readonly needsNewRequest?: boolean;
}

type Loader = DataLoader<
  Lookup & { readonly id: string; readonly instances: Instances },
  Found,
  string
>;

export class Lookups {
  #loader: Loader;
  readonly #selections = new BoundedCache<Tree>();

  constructor(
    readonly shapes: Shapes,
    readonly executor: Pick<Executor, 'execute'>,
    readonly batchSize: number,
    readonly instances: () => Instances,
  ) {
    this.#loader = this.#newLoader();
  }

  /**
   * Each lookup has its own `instances`, so a find from just before `clear` stays with the old
   * ones.
   */
  #newLoader(): Loader {
    return new DataLoader(lookups => this.fetch(lookups, lookups[0]!.instances), {
      maxBatchSize: this.batchSize,
      cacheKeyFn: lookup => lookup.id,
    });
  }

  /**
   * Fetches the lookups in one request, or in several with trusted documents. An object that the
   * server does not have is marked as deleted.
   */
  async fetch(lookups: readonly Lookup[], instances = this.instances()): Promise<Outcome[]> {
    const { shapes, batchSize } = this;
    const track = (): TrackedRequest =>
      new TrackedRequest(instances.records, instances.earliestToJoin);
    const run = (context: ExecutionContext): Promise<Outcome[]> => {
      const send = (some: readonly Lookup[], requester?: Requester): Promise<Outcome[]> =>
        context.executeTagged(
          fetchEntities(shapes, instances, some, batchSize, requester),
          track,
        ) as Promise<Outcome[]>;
      return trustOf(context.options.client) ? fetchFixed(lookups, batchSize, send) : send(lookups);
    };
    const outcomes = await this.executor.execute({ [asyncExecution]: run });
    return outcomes.map((outcome, i) => {
      if (outcome instanceof Error) return outcome;
      const { entity, key, scope } = lookups[i]!;
      if (outcome.record) noteSynonym(instances.records, outcome.record, entity, key);
      else if (noteAbsent(instances, entity, key, outcome.write, scope))
        return { ...outcome, isContradicted: true };
      return outcome;
    });
  }

  /** Fetches one object, in a batch with the others of this tick. */
  async load(target: Target, key: readonly unknown[], options: LoadOptions): Promise<Found> {
    const { entity } = target;
    const { wanted = target.all, held, holding, scope = entity.scope, needsNewRequest } = options;
    const extra = this.#beyond(target, wanted, held);
    const signature = extra
      .map(field => `${field.key}:${field.fieldKey}${field.position?.signature ?? ''}`)
      .join();
    const selection = extra.length
      ? this.#selections.get(wanted, signature, () => this.#withExtra(target, wanted, extra))
      : wanted.tree;
    for (let tries = 1; ; tries++) {
      const [loader, instances] = [this.#loader, this.instances()];
      // The time in the id keeps this from sharing a lookup that began before data was marked
      // stale.
      const id = `${instances.records.stale.latest.time} ${wanted.id} ${keyText(key)} ${scope} ${signature}`;
      const lookup = { id, entity, key, scope, selection, holding, instances };
      if (needsNewRequest || tries > 1) {
        loader.clear(lookup);
        instances.earliest = tick();
      }
      // The loader's cache only merges lookups that are in flight. The records are the real cache.
      const found = await loader
        .load(lookup)
        .catch(throwWithCaller)
        .finally(() => loader.clear(lookup));
      const record = found.record && resolve(found.record);
      if (!found.isContradicted || tries === MAX_TRIES)
        return { ...found, record: record?.isDeleted ? null : record };
    }
  }

  clear(): void {
    this.#loader = this.#newLoader();
  }

  #beyond(
    { entity: { type } }: Target,
    { position }: Wanted,
    held: LoadOptions['held'],
  ): FieldShape[] {
    const own = type.isAbstract ? undefined : position.shapeFor(type).byKey;
    return [...(held?.values() ?? [])].filter(({ key, fieldKey, position }) => {
      const field = own?.get(key);
      return field?.fieldKey !== fieldKey || field.position?.signature !== position?.signature;
    });
  }

  #withExtra(
    { entity: { type } }: Target,
    { position }: Wanted,
    extra: readonly FieldShape[],
  ): Tree {
    // The fields of an interface's class are held under one of its object types.
    const owner = type.isAbstract
      ? (extra.map(field => field.node.parent).find(one => !one.isAbstract) ?? type)
      : type;
    const fields = [...position.shapeFor(owner).fields, ...extra];
    return [{ kind: 'fragment', on: owner.name, selection: selectionFor(fields) }];
  }
}
