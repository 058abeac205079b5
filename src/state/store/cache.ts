// All the data of a store: its records, the optimistic updates on top of them, and their memos.
// `clear` replaces the whole cache, so a reply to an earlier request cannot reach the new one.
import type { Plan } from '../../graphql/operation/plan';
import type { Registry } from '../../graphql/registry/registry';
import { Keys } from '../records/keys';
import type { RecordsObserver } from '../records/observer';
import { DELETED, type ObjectRecord } from '../records/record';
import { Records } from '../records/records';
import { Shapes } from '../records/shapes';
import { TOGETHER } from '../records/together';
import { type Changes, OptimisticLayer } from './drafts/optimistic';
import { ListEditLog } from './lists/list-edit-log';
import { markDirty, type Memo, memosOf } from './snapshots/memo';
import { read } from './snapshots/read-memo';

/** A call that has begun, and whose reply has not been recorded. */
export interface InFlight {
  readonly startedAt: number;
}

export interface MutationInFlight extends InFlight {
  readonly plan: Plan;
  /** The mutation's optimistic update. */
  readonly changes: Changes | undefined;
  onEnd?: () => void;
}

export class Cache implements RecordsObserver {
  readonly shapes: Shapes;
  readonly records: Records;
  readonly optimistic: OptimisticLayer;
  readonly listEdits: ListEditLog;
  /** The watched memos that have become dirty. */
  readonly dirty = new Set<Memo>();
  /** The calls in flight. Both sets are ordered oldest first. */
  readonly queries = new Set<InFlight>();
  readonly mutations = new Set<MutationInFlight>();
  /** The tick at which the last mutation ended, or the last draft was confirmed. */
  lastEdit = 0;
  /** How many rows drafts have deleted, or taken out of lists. */
  removals = 0;
  /**
   * How many nested calls of `change` are running. Watchers are not notified until they all end.
   */
  #depth = 0;

  constructor(readonly registry: Registry) {
    const keys = new Keys(registry);
    // Unselected fields read as `undefined` and do not throw, because React Compiler moves reads
    // out of branches that are not taken.
    this.shapes = new Shapes(registry, keys, 'undefined');
    this.records = new Records(keys, this);
    this.optimistic = new OptimisticLayer(this.records);
    this.listEdits = new ListEditLog(this.records);
  }

  get isChanging(): boolean {
    return this.#depth > 0;
  }

  /** The tick of the latest edit or invalidation. A request sent before it may bring old data. */
  get lastChange(): number {
    return Math.max(this.lastEdit, this.records.stale.latest.time);
  }

  /** When the oldest of `calls` began. */
  oldest(calls: ReadonlySet<InFlight>): number {
    return calls.values().next().value?.startedAt ?? Infinity;
  }

  /**
   * Brings a memo up to date. Inside a change, such as an `update` function, optimistic updates are
   * hidden.
   */
  read(memo: Memo): Memo {
    if (this.isChanging) this.optimistic.setHidden(true);
    return read(memo, this.optimistic.valuesOf);
  }

  /** Runs `write` on the confirmed data, and then replays the optimistic updates on top of it. */
  change<T>(write: () => T): T {
    this.#depth++;
    try {
      return write();
    } finally {
      if (!--this.#depth) this.optimistic.replay();
    }
  }

  changing(record: ObjectRecord, fieldKey?: string): void {
    if (!record.views) return;
    const isWhole = fieldKey === DELETED || fieldKey === TOGETHER;
    for (const memo of memosOf(record, isWhole ? undefined : fieldKey)) markDirty(memo, this.dirty);
  }

  trustChanged(record: ObjectRecord, fieldKey: string): void {
    this.changing(record, fieldKey);
  }

  replaced(record: ObjectRecord): void {
    this.changing(record);
  }

  merged(from: ObjectRecord): void {
    this.changing(from);
    this.optimistic.moved(from);
  }
}
