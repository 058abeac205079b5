// Refetches the instances that a manager has handed out and that have become outdated.
import { UsageError } from '../../core/http/errors';
import { tick } from '../../graphql/operation/tag';
import { type ObjectRecord, parentsOf, resolve } from '../records/record';
import type { Found } from './fetch-entities';
import { instancesOf } from './instance-table';
import type { Instances } from './instances';
import { isCurrent } from './known-records';
import type { Managed } from './managed';

/**
 * A refetch can make other instances outdated. After this many rounds, they wait for the next call.
 */
const MAX_ROUNDS = 3;

/**
 * A lost reply can make a whole type stale. If more instances than this are outdated, none is
 * refetched until its next `find`.
 */
const MAX_INSTANCES = 1000;

export class Refetcher {
  /** The runs in progress, each with the time at which its latest round began. */
  readonly #running = new Map<{ began: number }, Promise<void>>();

  /** @param find Refetches an instance by its key, or returns `undefined` if no finder can. */
  constructor(readonly find: (managed: Managed) => Promise<Found> | undefined) {}

  /**
   * Starts refetching, and resolves when all refetches that began after `time` have ended. If one
   * fails, its values stay stale.
   */
  run(instances: Instances, time: number): Promise<void> | undefined {
    instances.backlinks.sweep();
    if (instances.outdated.size) {
      const run = { began: 0 };
      this.#running.set(
        run,
        this.#rounds(instances, run).finally(() => this.#running.delete(run)),
      );
    }
    const awaited = [...this.#running].flatMap(([{ began }, done]) => (began > time ? done : []));
    return awaited.length ? Promise.all(awaited).then(() => {}) : undefined;
  }

  async #rounds(instances: Instances, run: { began: number }): Promise<void> {
    for (let round = 0; round < MAX_ROUNDS && instances.outdated.size; round++) {
      run.began = tick();
      const [due, visited] = takeDue(instances);
      if (due.length > MAX_INSTANCES) return;
      const ends = await Promise.allSettled(this.#fetch(due));
      for (const record of visited) instances.relink(record);
      instances.sync();
      // Stop after a failure, since the executor has already retried the request.
      if (ends.some(({ status }) => status === 'rejected')) return;
    }
  }

  /**
   * Fetches the instances by key. If no finder or trusted document can fetch one, the query that
   * loaded it runs again, once for all its instances.
   */
  #fetch(due: readonly Managed[]): unknown[] {
    const reruns = new Map<Managed['rerun'], unknown>();
    const again = ({ rerun }: Managed): unknown =>
      (reruns.has(rerun) ? reruns : reruns.set(rerun, rerun?.())).get(rerun);
    const finds = due.map(managed =>
      this.find(managed)?.then(
        ({ missed }) => missed && again(managed),
        (error: unknown) => (error instanceof UsageError ? again(managed) : Promise.reject(error)),
      ),
    );
    return due.map((managed, i) => finds[i] ?? again(managed));
  }
}

/** The instances to fetch. An object with no key of its own is fetched with the one that holds it. */
function takeDue({ records, outdated }: Instances): [Managed[], Set<ObjectRecord>] {
  const queue = new Set([...outdated].map(resolve));
  const due: Managed[] = [];
  outdated.clear();
  const hasKeptParent = (record: ObjectRecord): boolean =>
    record.identity !== 'key' && parentsOf(record).some(parent => parent.views);
  for (const record of queue) {
    if (!record.views || records.isAboutToChange(record, () => outdated.add(record))) continue;
    if (hasKeptParent(record)) for (const parent of parentsOf(record)) queue.add(parent);
    else
      due.push(
        ...instancesOf(record).filter(({ fields }) => !isCurrent(record, [...fields.values()])),
      );
  }
  return [due, queue];
}
