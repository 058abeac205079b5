// Finds the edits to a manager's entities, and saves them: one update for each changed entity.
import { checkCallbacks } from '../../core/http/check-callbacks';
import { SnugqlError, UsageError } from '../../core/http/errors';
import { ValidationFailed } from '../../core/http/load-errors';
import { warnOfUnknownOptions } from '../../core/http/unknown-options';
import { tick } from '../../graphql/operation/tag';
import type { Instance } from '../../graphql/results/guard-class';
import { resolve } from '../records/record';
import { WriteQueue } from '../repository/write-queue';
import type { Writes } from '../repository/writes';
import type { Manager } from './execute-managed';
import {
  type ChangeSet,
  FLUSH_OPTIONS,
  FlushError,
  type FlushOptions,
  type FlushOutcome,
} from './flush-types';
import type { Instances } from './instances';
import { classOf } from './locate';
import { lostWrites, wasSentByLostWrite } from './lost-writes';
import type { Managed } from './managed';
import { oldValue } from './old-value';
import { isRemoved } from './removed';
import type { Repositories } from './repositories';
import { sendWrite, SentEdits } from './send-write';
import { type Property, type Tracker, trackerOf } from './tracker';
import { editedKeys, untrackedEdits } from './untracked-edits';

/**
 * If the executor has no `concurrency`, thousands of updates at once would exhaust sockets or time
 * out.
 */
const MAX_IN_FLIGHT = 100;

/** Runs a task as soon as fewer than `MAX_IN_FLIGHT` others are running. */
type Limiter = <T>(task: () => Promise<T>) => Promise<T>;

export class UnitOfWork {
  /** Orders the writes to each entity. A repository's direct writes use the same queue. */
  readonly queue = new WriteQueue();
  /** The instances with no tracker whose edits have been found. */
  readonly #untracked = new WeakMap<Instance, Managed>();

  constructor(
    readonly manager: Manager,
    readonly repositories: Repositories,
  ) {}

  changes(): ChangeSet[] {
    return [
      ...this.#changed().map(([{ managed }, changes]) => ({ entity: managed.instance, changes })),
      ...this.#untrackedEdits().map(([{ instance }, changes]) => ({ entity: instance, changes })),
    ];
  }

  revert(instance: Instance): void {
    const instances = this.manager.instances();
    const entity = trackerOf(instance);
    if (!entity && !this.#untracked.has(instance)) this.#untrackedEdits();
    const untracked = !entity && this.#untracked.get(instance);
    if (untracked) {
      for (const key of editedKeys(instances, untracked)) instances.setAgain(untracked, key);
      return;
    }
    if (!entity || !(entity.isPart || instances.trackers.has(entity.managed))) {
      throw new UsageError(
        `Edits to this ${classOf(instance).name} are not tracked: its class has no repository, or this manager does not hold it.`,
      );
    }
    lostWrites.delete(entity);
    const keys = [...entity.keys].filter(key => entity.isProtected(key));
    for (const [tracker, key] of keys.flatMap(one => entity.withParts(one)).reverse()) {
      const { managed } = tracker;
      const differs = tracker.differs(key);
      if (!managed.fields.has(key)) delete managed.instance[key];
      tracker.rebase(key);
      // The server's value is not known, so it has to be refetched.
      if (!instances.setAgain(managed, key) && differs) instances.outdated.add(managed.record);
    }
    void this.manager.refetch(Infinity);
  }

  async flush(options: FlushOptions): Promise<FlushOutcome[]> {
    warnOfUnknownOptions('flush', options, FLUSH_OPTIONS);
    checkCallbacks(options, 'onProgress');
    const instances = this.manager.instances();
    const entities = this.#changed().map(([tracker]) => tracker);
    // Find these before sending anything, because the reply to a write may overwrite them.
    const refusals = this.#untrackedEdits().map(edit => refusalOf(...edit));
    const total = entities.length + refusals.length;
    const limit = limiter();
    const failures: unknown[] = [];
    let done = 0;
    const saves = entities.map(tracker =>
      this.queue.run(tracker.managed.instance, () =>
        this.#save(instances, tracker, options, limit),
      ),
    );
    const outcomes = await Promise.all(
      [...saves, ...refusals].map(async ending => {
        const outcome = await ending;
        try {
          options.onProgress?.({ done: ++done, total, outcome });
        } catch (error) {
          failures.push(error);
        }
        return outcome;
      }),
    );
    if (outcomes.some(({ status }) => status !== 'saved')) throw new FlushError(outcomes);
    if (failures.length) throw failures[0];
    return outcomes;
  }

  #changed(): [Tracker, Instance][] {
    const instances = this.manager.instances();
    const changed: [Tracker, Instance][] = [];
    for (const tracker of instances.trackers.entities) {
      const changes = changesOf(instances, tracker);
      if (changes) changed.push([tracker, changes]);
    }
    return changed;
  }

  #untrackedEdits(): [Managed, Instance][] {
    const edits = untrackedEdits(this.manager.instances());
    for (const [managed] of edits) this.#untracked.set(managed.instance, managed);
    return edits;
  }

  /** Saves one entity. It reads the edits synchronously, so later edits wait for the next flush. */
  async #save(
    instances: Instances,
    tracker: Tracker,
    { overwrite, signal }: FlushOptions,
    limit: Limiter,
  ): Promise<FlushOutcome> {
    const { instance: entity, cls, record } = tracker.managed;
    const fail = (status: FlushOutcome['status'], error: unknown): FlushOutcome => ({
      entity,
      status,
      error: error as Error,
    });
    const isLost = (key: string): boolean => !!tracker.sendingOf(key)?.lostAt;
    if (!overwrite && tracker.unsettled.some(isLost)) {
      instances.outdated.add(record);
      await this.manager.refetch(tick());
    }
    const changes = changesOf(instances, tracker);
    const keys = Object.keys(changes ?? {});
    if (isRemoved(tracker.managed)) {
      const place = [cls.name, ...keys.slice(0, 1)].join('.');
      const problem = 'the object has been removed. Revert the edit, or evict the instance.';
      return fail('refused', new UsageError(`${place} cannot be saved: ${problem}`));
    }
    // An earlier write to the same object may already have saved the edits.
    if (!changes) return { entity, status: 'saved' };
    const lost = !overwrite && keys.find(isLost);
    if (lost) {
      const problem = 'may have been saved: its reply was lost, and it could not be fetched since';
      return fail('unknown', new SnugqlError(`${cls.name}.${lost} ${problem}. ${OVERWRITE}`));
    }

    let conflict: Error | undefined;
    const edited = keys.map(key => tracker.withParts(key).filter(isEdit));
    const beforeSend = (): void => {
      const key = keys.find((_, i) => edited[i]!.some(([one, name]) => one.hasMoved(name)));
      if (overwrite || !key) return;
      const problem = wasSentByLostWrite(tracker, key)
        ? 'has a new value on the server since a write whose reply was lost. It may be that write, saved in another form (trimmed, for example), or a change by somebody else'
        : 'has changed on the server since it was edited here';
      throw (conflict = new SnugqlError(`${cls.name}.${key} ${problem}. ${OVERWRITE}`));
    };
    try {
      if (resolve(record).isDeleted) throw new SnugqlError(`This ${cls.name} no longer exists.`);
      const writes = this.repositories.updaterOf(cls, keys);
      const write = writes.prepare('update', [entity, changes], {
        scope: record.scope,
        oldValue: key => oldValue(tracker.managed, key),
      });
      checkParts(writes, tracker, keys);
      beforeSend();
      const edits = new SentEdits(instances, tracker, changes, true);
      const result = await limit(() =>
        sendWrite(this.manager, write, { edits, signal, beforeSend }),
      );
      if (result.status === 'saved') return { entity, status: 'saved' };
      return fail(conflict ? 'conflict' : result.status, result.error);
    } catch (error) {
      return fail(conflict ? 'conflict' : 'refused', error);
    }
  }
}

const OVERWRITE = 'Revert the edit, or flush with { overwrite: true }.';

function refusalOf({ instance, cls }: Managed, changes: Instance): FlushOutcome {
  const place = `${cls.name}.${Object.keys(changes)[0]}`;
  const error = new UsageError(
    `${place} cannot be saved: its class has no repository. Define one, or revert the edit.`,
  );
  return { entity: instance, status: 'refused', error };
}

function isEdit([tracker, key]: Property): boolean {
  return tracker.isEdited(key);
}

function changesOf(instances: Instances, tracker: Tracker): Instance | undefined {
  // A property that the user has set back to its old value takes the server's latest value again.
  for (const key of tracker.unsettled) instances.setAgain(tracker.managed, key);
  let changes: [string, unknown][] | undefined;
  for (const key of tracker.keys)
    if (tracker.isEdited(key) || tracker.isEditedSinceSent(key))
      (changes ??= []).push([key, tracker.read(key)]);
  return changes && Object.fromEntries(changes);
}

/** Checks the edited nested objects against the class-validator rules of their own classes. */
function checkParts(writes: Writes, entity: Tracker, keys: readonly string[]): void {
  const failures = keys.flatMap(key =>
    entity.withParts(key).flatMap(([tracker, name]) => {
      if (tracker === entity || !tracker.differs(name)) return [];
      const path = [entity.managed.cls.name, key];
      return writes.failuresOfProperty(tracker.managed.instance, path, name);
    }),
  );
  if (failures.length) throw new ValidationFailed(failures);
}

function limiter(): Limiter {
  const waiting = new Set<() => void>();
  let running = 0;
  return async task => {
    if (running < MAX_IN_FLIGHT) running++;
    else await new Promise<void>(start => waiting.add(start));
    try {
      return await task();
    } finally {
      const [next] = waiting;
      if (next && waiting.delete(next)) next();
      else running--;
    }
  };
}
