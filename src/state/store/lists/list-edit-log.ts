// Confirmed edits to lists.
//
// An edit says only whether one row is in a list, so it does not replace the list as a write would.
// A reply to an earlier request is still recorded, for its other rows, and the edit is then applied
// again. Each edit is therefore logged until all earlier requests have been answered. If a write
// raced with the edit and disagrees about that row, the list becomes stale.
import { hasRaced, isChange, type Write } from '../../records/order';
import { isList, type ObjectRecord, resolve } from '../../records/record';
import type { Records } from '../../records/records';
import { applyListEdits, type ListEdit, listsAt, type ListTarget, rowId } from './list-edit';
import { awaited, noteLostRows } from './page-note';

const MAX_MISSED = 100;

interface Logged {
  readonly edit: ListEdit;
  readonly write: Write;
  readonly row: unknown;
}

export class ListEditLog {
  /** The edits by the id of their target, in the order in which they landed. */
  readonly #logs = new Map<string, Logged[]>();

  /** Lists that were edited before they were loaded. A restored copy would lack those edits. */
  readonly #missed = new Map<string, ListTarget>();

  constructor(readonly records: Records) {}

  apply(edit: ListEdit, write: Write): void {
    const { keys, stale } = this.records;
    const { id } = edit.target;
    const row = rowId(keys, edit.node);
    const log = this.#logs.get(id) ?? [];
    const rivals = log.filter(
      other =>
        other.row === row &&
        other.write !== write &&
        other.write.landed > write.sent &&
        (other.edit.kind === 'remove') !== (edit.kind === 'remove'),
    );
    const isOvertaken = rivals.some(other => other.write.sent > write.sent);
    const lists = listsAt(edit.target);
    if (!lists.some(([holder, fieldKey]) => holder.values[fieldKey]))
      this.#missed.set(id, edit.target);
    if (this.#missed.size > MAX_MISSED) this.#missed.delete(this.#missed.keys().next().value!);
    for (const [holder, fieldKey] of lists) {
      const hasChanged = !isOvertaken && this.#applyToList(holder, fieldKey, edit);
      if (rivals.length || (hasChanged && hasRaced(holder.stampOf(fieldKey), write)))
        stale.markField(holder, fieldKey);
    }
    if (!isOvertaken) this.#logs.set(id, (log.push({ edit, write, row }), log));
  }

  /**
   * Reapplies, to the lists that a reply has written, the edits that landed after it was requested.
   *
   * @param grown The key of the connection whose list the reply has added a page to.
   */
  redo(reply: Write, grown?: string): void {
    for (const log of this.#logs.values()) {
      const { target } = log[0]!.edit;
      for (const [holder, fieldKey] of listsAt(target)) {
        if (
          holder.stampOf(fieldKey).write.landed !== reply.landed &&
          !(grown && target.source?.key === grown)
        )
          continue;
        for (const { edit, write } of log) {
          const hasChanged = write.landed > reply.sent && this.#applyToList(holder, fieldKey, edit);
          if (hasChanged && (isChange(reply) || write.sent < reply.sent))
            this.records.stale.markField(holder, fieldKey);
        }
      }
    }
  }

  /** Marks as stale the lists that `restore` has just brought, if they missed an earlier edit. */
  restored(): void {
    for (const target of this.#missed.values())
      for (const [holder, fieldKey] of listsAt(target))
        if (holder.values[fieldKey] && holder.stampOf(fieldKey).write.foreign)
          this.records.stale.markField(holder, fieldKey);
  }

  /** Drops the edits that landed before `time`. */
  prune(time: number): void {
    for (const [id, log] of this.#logs) {
      const first = log.findIndex(({ write }) => write.landed > time);
      if (first < 0) this.#logs.delete(id);
      else log.splice(0, first);
    }
  }

  /** The rows of the edits that landed after `time`. */
  rows(time: number): ObjectRecord[] {
    return [...this.#logs.values()]
      .flat()
      .flatMap(({ edit, write }) => (write.landed > time ? resolve(edit.node) : []));
  }

  /** Applies an edit to a list, and returns whether the list changed. */
  #applyToList(holder: ObjectRecord, fieldKey: string, edit: ListEdit): boolean {
    const { records } = this;
    const { source } = edit.target;
    const rows = holder.values[fieldKey];
    const next = isList(rows) ? applyListEdits(records.keys, holder, fieldKey, rows, [edit]) : rows;
    if (next === rows) return false;
    records.amend(holder, fieldKey, next!);
    const node = resolve(edit.node);
    if (edit.kind === 'remove') {
      if (source && fieldKey === listsAt(edit.target)[0]![1])
        noteLostRows(records, source, () => 1);
      return true;
    }
    if (edit.edge && !edit.edge.parents) edit.edge.addParent(holder);
    if (node.identity !== 'key') node.addParent(edit.edge ?? holder);
    if (source?.connection && edit.kind === (source.connection.isBackward ? 'prepend' : 'append'))
      awaited.add(node);
    return true;
  }
}
