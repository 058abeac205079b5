// Runs a user's function on a draft, and collects its changes. The store is not changed until they
// are confirmed, or are added as an optimistic update.
import { UsageError } from '../../../core/http/errors';
import { isThenable } from '../../../core/http/thenable';
import type { Class } from '../../../graphql/decorators/metadata';
import { tick } from '../../../graphql/operation/tag';
import type { Instance } from '../../../graphql/results/guard-class';
import { isRecord } from '../../../graphql/values/json-value';
import { shapeOf } from '../../../graphql/values/shape';
import { positionOfClass } from '../../records/class-position';
import { newStamp, type Write } from '../../records/order';
import { confirmedValues, DELETED, type ObjectRecord, resolve } from '../../records/record';
import { sameValue, someRecord } from '../../records/record';
import type { ObjectShape } from '../../records/shapes';
import type { Cache } from '../cache';
import type { ListEdit } from '../lists/list-edit';
import type { Reader } from '../lists/variants';
import type { Source } from '../requests/source';
import { ComputedEdit } from './computed-edit';
import type { AddOptions, Draft } from './draft';
import { DraftValues } from './draft-values';
import { type FieldEdit, withEdits } from './field-edits';
import { Invalidations, namesIn } from './invalidations';
import { ListEditor } from './list-editor';
import { findNamed } from './objects';
import type { Changes } from './optimistic';

/** What a draft needs of its store. */
export interface DraftHost {
  readonly cache: Cache;
  source(query: unknown, method: string): Source;
  query(query: unknown, method: string): { invalidate(): void };
  readers(): Reader[];
  report(error: unknown): void;
}

export class DraftWriter implements Changes {
  readonly edits: FieldEdit[] = [];
  /**
   * The function edits of an optimistic update. Other drafts put such results straight in `edits`.
   */
  readonly computed: ComputedEdit[] = [];
  readonly listEdits: ListEdit[] = [];
  readonly invalidations = new Invalidations();
  readonly report = (error: unknown): void => this.host.report(error);
  /** The members of `edits` that a function computed from current values, such as `count + 1`. */
  readonly #relative = new Set<FieldEdit>();
  readonly #cache: Cache;

  constructor(
    readonly host: DraftHost,
    write: (draft: Draft) => unknown,
    readonly isOptimistic = false,
  ) {
    this.#cache = host.cache;
    const editor = new ListEditor(host.cache.records, this);
    let isOpen = true;
    const open =
      <Args extends unknown[]>(method: (...args: Args) => void) =>
      (...args: Args): void => {
        if (!isOpen)
          throw new UsageError('A draft cannot be used after its function has returned.');
        method.apply(this, args);
      };
    const list = (kind: ListEdit['kind']): Draft['append'] =>
      open((query: unknown, path: string, object: object, options?: AddOptions) =>
        editor.editOne(kind, host.source(query, `draft.${kind}`), path, object, options),
      );
    try {
      const returned = write({
        edit: open(this.#edit),
        append: list('append'),
        prepend: list('prepend'),
        remove: list('remove'),
        lists: open((field, change) => editor.editAll(host.readers(), field, change)),
        delete: open(this.#delete),
        invalidate: open(this.#invalidate),
      });
      if (!isThenable(returned)) return;
      returned.then(undefined, () => {});
      throw new UsageError('The function of a draft cannot be async.');
    } finally {
      isOpen = false;
    }
  }

  /** All field edits, including the latest results of `computed`, oldest first. */
  get allEdits(): FieldEdit[] {
    const all = [...this.edits, ...this.computed.flatMap(({ edits }) => edits)];
    return all.sort((a, b) => a.madeAt - b.madeAt);
  }

  /** Writes the changes to the confirmed data. For a reply's `update`, `write` is the reply's. */
  confirm(write: Write): void {
    const cache = this.#cache;
    const { records, listEdits, registry } = cache;
    // A computed value such as `count + 1` may be wrong after a race, so it is marked stale. A
    // count that arrived while this mutation was in flight may already include its effect. And if
    // another mutation is in flight, its reply may give the same count without that effect, which
    // would hide the race.
    for (const { record, fieldKey } of this.#relative)
      if (records.mutations.size || resolve(record).stampOf(fieldKey).write.landed > write.sent)
        this.invalidations.fields.push([record, fieldKey]);
    for (const { record: given, fieldKey, value } of this.edits) {
      const record = resolve(given);
      const known = record.values[fieldKey];
      if (!sameValue(known, value))
        someRecord(value, child => child.identity !== 'key' && child.addParent(record));
      if (fieldKey === DELETED) records.writeExistence(record, false, newStamp(write));
      else records.edit(record, fieldKey, value, write);
      if (fieldKey === DELETED) cache.removals++;
      if (registry.scopes.size) records.stale.markInFlight(record, write.landed, record.scope);
    }
    for (const edit of this.listEdits) listEdits.apply(edit, write);
    cache.removals += this.listEdits.filter(({ kind }) => kind === 'remove').length;
    this.invalidations.confirm(records);
    cache.lastEdit = tick();
  }

  #named(cls: Class, key: unknown): readonly ObjectRecord[] {
    const { all, isAmbiguous } = findNamed(this.#cache.records, cls, key);
    if (!isAmbiguous) return all;
    throw new UsageError(
      `Several objects of ${cls.name} have this id. Pass a snapshot of the one that you mean, or give the schema the option "keys".`,
    );
  }

  #edit(cls: Class, key: unknown, given: unknown): void {
    const edits = this.#named(cls, key).flatMap(record => {
      const shape = positionOfClass(this.#cache.shapes, cls).shapeFor(record.type);
      return typeof given === 'function'
        ? this.#compute(record, shape, given as (object: Instance) => unknown)
        : this.#editsOf(record, shape, given);
    });
    for (const edit of edits) this.edits.push(edit);
  }

  #compute(
    record: ObjectRecord,
    shape: ObjectShape,
    change: (object: Instance) => unknown,
  ): readonly FieldEdit[] {
    const compute = (object: Instance): FieldEdit[] => {
      const values = change(object) ?? {};
      if (isThenable(values)) throw new UsageError('The function of an edit cannot be async.');
      return this.#editsOf(resolve(record), shape, values);
    };
    const computed = new ComputedEdit(record, shape, compute, this.report);
    const beneath = this.isOptimistic
      ? this.#cache.optimistic.valuesBefore(Infinity)
      : confirmedValues;
    computed.run(withEdits(beneath, this.allEdits));
    if (this.isOptimistic) return (this.computed.push(computed), []);
    // The function needed a field that is not loaded. It might have set any field, so the whole
    // object becomes stale.
    if (computed.isBlocked) this.invalidations.objects.push([record, undefined]);
    for (const edit of computed.edits) this.#relative.add(edit);
    return computed.edits;
  }

  #editsOf(target: ObjectRecord, shape: ObjectShape, given: unknown): FieldEdit[] {
    const { records } = this.#cache;
    const values = new DraftValues(records);
    const edits = values.editsOf(target, shape, given);
    for (const { record, fieldKey, value } of edits) {
      const known = record.values[fieldKey];
      if (
        known !== undefined &&
        records.keys.isKeyField(record.type, fieldKey) &&
        !sameValue(known, value)
      )
        throw new UsageError(
          `A draft cannot change ${record.type.name}.${fieldKey}, which says what object it is.`,
        );
    }
    return [...values.edits, ...edits];
  }

  #delete(cls: Class, key: unknown): void {
    for (const record of this.#named(cls, key))
      this.edits.push({ record, fieldKey: DELETED, value: true, madeAt: tick() });
  }

  #invalidate(what: unknown, field?: string): void {
    if (this.isOptimistic)
      throw new UsageError('An invalidation cannot be taken back, so it belongs in "update".');
    const { registry } = this.#cache;
    const { types, objects, queries } = this.invalidations;
    const shape = shapeOf(what);
    if (!shape && isRecord(what))
      return void queries.add(this.host.query(what, 'draft.invalidate'));
    if (!shape) return void types.push(...namesIn(registry, String(what), 'invalidate'));
    const name = field === undefined ? field : (shape.fields.get(field)?.name ?? field);
    if (name !== undefined) namesIn(registry, `${shape.type.name}.${name}`, 'invalidate');
    const cls = (Object.getPrototypeOf(what) as object).constructor as Class;
    for (const record of this.#named(cls, what)) objects.push([record, name]);
  }
}
