// Optimistic updates, as an overlay on the confirmed data.
//
// Records hold only confirmed values, so confirmed data never depends on an optimistic update. An
// edited record gets an overlay, an object that inherits the record's other values, and snapshots
// are read through it. Undoing an update removes its edits from the overlays. List edits and
// computed edits depend on the data beneath them, so they are replayed after each change.
import type { RecordsObserver } from '../../records/observer';
import { isList, nodeOf, type ObjectRecord, resolve, sameValue } from '../../records/record';
import type { Value, ValueReader, Values } from '../../records/record';
import type { Records } from '../../records/records';
import { applyListEdits, type ListEdit, listsAt } from '../lists/list-edit';
import type { ComputedEdit } from './computed-edit';
import { watchForEffect } from './effect-signs';
import type { FieldEdit } from './field-edits';
import { matchRealRows } from './real-rows';

/** The changes of one draft. */
export interface Changes {
  readonly edits: readonly FieldEdit[];
  readonly computed: readonly ComputedEdit[];
  /** `edits` together with the latest results of `computed`. */
  readonly allEdits: readonly FieldEdit[];
  readonly listEdits: readonly ListEdit[];
}

/** A map by record and then by field key. */
type ByField<T> = Map<ObjectRecord, Map<string, T>>;

function fieldsOf<T>(all: ByField<T>, record: ObjectRecord): Map<string, T> {
  return all.get(record) ?? all.set(record, new Map()).get(record)!;
}

export class OptimisticLayer {
  readonly #overlays = new Map<ObjectRecord, Values>();
  /** The edits of each field, the latest last. */
  readonly #edits: ByField<readonly FieldEdit[]> = new Map();
  /** The edits of each list, by the id of its target, the latest last. */
  readonly #listEdits = new Map<string, ListEdit[]>();
  /**
   * The computed edits, oldest first, each with a test of whether its mutation has taken effect.
   */
  readonly #computed = new Map<ComputedEdit, () => boolean>();
  /** The lists as the last replay left them. */
  #lists: ByField<Value> = new Map();
  #isHidden = false;
  readonly #observer: RecordsObserver;

  constructor(readonly confirmed: Records) {
    this.#observer = confirmed.observer;
  }

  get isEmpty(): boolean {
    return !this.#overlays.size;
  }

  readonly valuesOf: ValueReader = record =>
    (this.#overlays.size > 0 && !this.#isHidden && this.#overlays.get(record)) || record.values;

  /** Reads the confirmed values, with the edits to fields that were made before `time`. */
  valuesBefore(time: number): ValueReader {
    return record => {
      const values = Object.create(record.values) as Values;
      for (const [fieldKey, edits] of this.#edits.get(record) ?? []) {
        const edit = edits.findLast(({ madeAt }) => madeAt < time);
        if (edit) values[fieldKey] = edit.value;
      }
      return values;
    };
  }

  /** The records that optimistic edits refer to, which garbage collection must keep. */
  records(): ObjectRecord[] {
    const rows = [...this.#listEdits.values()].flat().map(edit => resolve(edit.node));
    const edited = [...this.#edits.keys()];
    return [...rows, ...edited.filter(record => !record.isConfirmed), ...this.#linked(edited)];
  }

  add({ edits, computed, listEdits }: Changes): void {
    const hasTakenEffect = computed.length && watchForEffect(edits, listEdits, this.valuesOf);
    if (hasTakenEffect) for (const one of computed) this.#computed.set(one, hasTakenEffect);
    for (const edit of [...edits, ...computed.flatMap(one => one.edits)]) this.#add(edit);
    for (const edit of listEdits)
      if (!this.#listEdits.get(edit.target.id)?.push(edit))
        this.#listEdits.set(edit.target.id, [edit]);
  }

  /**
   * @param hasSucceeded If true, earlier optimistic edits of the same fields are outdated, and are
   * removed too.
   */
  undo({ edits, computed, listEdits }: Changes, hasSucceeded: boolean): void {
    for (const one of computed) this.#end(one);
    for (const edit of edits) {
      this.#change(edit, known =>
        hasSucceeded ? known.slice(known.indexOf(edit) + 1) : known.filter(other => other !== edit),
      );
    }
    for (const edit of listEdits) {
      const all = this.#listEdits.get(edit.target.id) ?? [];
      if (all.includes(edit)) all.splice(all.indexOf(edit), 1);
      if (!all.length) this.#listEdits.delete(edit.target.id);
    }
  }

  /** Moves the edits of a record to the record that it has been merged into. */
  moved(from: ObjectRecord): void {
    const edits = [...(this.#edits.get(from)?.values() ?? [])].flat();
    this.#edits.delete(from);
    this.#overlays.delete(from);
    for (const edit of edits) this.#add(edit);
  }

  setHidden(isHidden: boolean): void {
    if (isHidden === this.#isHidden) return;
    this.#isHidden = isHidden;
    for (const [record, overlay] of this.#overlays)
      for (const fieldKey of Object.keys(overlay)) this.#observer.changing(record, fieldKey);
  }

  /** Shows the overlays again, and recomputes the edits that depend on other data. */
  replay(): void {
    this.setHidden(false);
    const renewed = [...this.#computed].filter(([computed]) => computed.hasNewData);
    this.#replayEdits();
    // This follows the replay of the lists, because a real row that has replaced an optimistic one
    // shows that the mutation has taken effect.
    const ended = renewed.filter(([, hasTakenEffect]) => hasTakenEffect());
    for (const [computed] of ended) this.#end(computed);
    if (ended.length) this.#replayEdits();
  }

  #end(computed: ComputedEdit): void {
    if (this.#computed.delete(computed)) this.#remove(computed.edits);
  }

  #replayEdits(): void {
    for (const computed of this.#computed.keys()) this.#compute(computed);
    if (!this.#listEdits.size && !this.#lists.size) return;
    const { keys } = this.confirmed;
    // Two queries may hold the same list.
    const targets: ByField<readonly ListEdit[]> = new Map();
    for (const edits of this.#listEdits.values()) {
      for (const [holder, fieldKey] of listsAt(edits[0]!.target, this.valuesOf)) {
        const others = fieldsOf(targets, holder).get(fieldKey);
        const all = others ? [...others, ...edits].sort((a, b) => a.madeAt - b.madeAt) : edits;
        fieldsOf(targets, holder).set(fieldKey, all);
      }
    }
    const before = this.#lists;
    this.#lists = new Map();
    for (const [holder, fields] of targets) {
      for (const [fieldKey, edits] of fields) {
        const rows = this.#edited(holder, fieldKey) ?? holder.values[fieldKey];
        if (!isList(rows)) continue;
        matchRealRows(keys, rows, edits, this.valuesOf);
        const shown = edits.filter(edit => !edit.isReplaced && edit.canShow(this.valuesOf));
        fieldsOf(this.#lists, holder).set(
          fieldKey,
          applyListEdits(keys, holder, fieldKey, rows, shown),
        );
      }
    }
    for (const [holder, fields] of [...before, ...this.#lists])
      for (const fieldKey of fields.keys()) this.#show(holder, fieldKey);
  }

  #compute(computed: ComputedEdit): void {
    const beneath = this.valuesBefore(computed.madeAt);
    if (!computed.isOutdated(beneath) && !computed.hasNewData) return;
    this.#remove(computed.edits);
    try {
      computed.run(beneath);
    } catch (error) {
      computed.report(error);
    }
    for (const edit of computed.edits) this.#add(edit);
  }

  #add(edit: FieldEdit): void {
    this.#change(edit, known => [...known, edit].sort((a, b) => a.madeAt - b.madeAt));
  }

  #remove(edits: readonly FieldEdit[]): void {
    for (const edit of edits) this.#change(edit, known => known.filter(other => other !== edit));
  }

  #linked(records: readonly ObjectRecord[]): ObjectRecord[] {
    const values = records.flatMap(record => Object.values(this.#overlays.get(record) ?? {}));
    return values
      .flat(9)
      .flatMap(value => (nodeOf(value as Value) ? [resolve(value as ObjectRecord)] : []));
  }

  #change(
    { record: given, fieldKey }: FieldEdit,
    change: (known: readonly FieldEdit[]) => FieldEdit[],
  ): void {
    const record = resolve(given);
    const fields = fieldsOf(this.#edits, record);
    const edits = change(fields.get(fieldKey) ?? []);
    if (edits.length) fields.set(fieldKey, edits);
    else fields.delete(fieldKey);
    if (!fields.size) this.#edits.delete(record);
    this.#show(record, fieldKey);
  }

  #edited(record: ObjectRecord, fieldKey: string): Value | undefined {
    return this.#edits.get(record)?.get(fieldKey)?.at(-1)!.value;
  }

  /** Brings one field of a record's overlay up to date. */
  #show(record: ObjectRecord, fieldKey: string): void {
    const value = this.#lists.get(record)?.get(fieldKey) ?? this.#edited(record, fieldKey);
    const overlay = this.#overlays.get(record) ?? (Object.create(record.values) as Values);
    const next = value === undefined ? record.values[fieldKey] : value;
    if (!sameValue(overlay[fieldKey], next)) this.#observer.changing(record, fieldKey);
    if (value === undefined) delete overlay[fieldKey];
    else overlay[fieldKey] = value;
    if (Object.keys(overlay).length) this.#overlays.set(record, overlay);
    else this.#overlays.delete(record);
  }
}
