// Turns a draft's `append`, `prepend`, `remove` and `lists` into edits of lists.
import { UsageError } from '../../../core/http/errors';
import { type OptionNames, warnOfUnknownOptions } from '../../../core/http/unknown-options';
import { tick } from '../../../graphql/operation/tag';
import type { NamedType } from '../../../graphql/registry/named-type';
import { nameOf, nullable } from '../../../graphql/registry/type-ref';
import { describeValue, isRecord } from '../../../graphql/values/json-value';
import { covers } from '../../records/coverage';
import { isEdge, jsonOfLeaf, type ObjectRecord, resolve } from '../../records/record';
import type { Records } from '../../records/records';
import { innerScope } from '../../records/scopes';
import type { Position } from '../../records/shapes';
import type { ListEdit } from '../lists/list-edit';
import { fieldsAt, fieldsTo } from '../lists/list-path';
import { findVariants, type ListPlace, placeOf, type Reader } from '../lists/variants';
import type { Source } from '../requests/source';
import { currentObject, NotLoaded } from './current-object';
import type { AddOptions, CachedList } from './draft';
import { DraftValues } from './draft-values';
import type { FieldEdit } from './field-edits';
import { type Invalidations, namesIn } from './invalidations';
import { recordOfSnapshot } from './objects';

type Kind = ListEdit['kind'];

/** A list, with the type, selection and scope of its rows. */
interface Rows extends ListPlace {
  readonly type: NamedType;
  readonly position: Position | undefined;
  readonly scope: string;
}

/** Where the edits go. */
export interface ListChanges {
  readonly edits: FieldEdit[];
  readonly listEdits: ListEdit[];
  readonly invalidations: Invalidations;
  report(error: unknown): void;
}

export class ListEditor {
  constructor(
    readonly records: Records,
    readonly changes: ListChanges,
  ) {}

  editOne(kind: Kind, source: Source, path: string, object: object, options?: AddOptions): void {
    const reader = { record: this.records.root, position: source.top, source };
    const rows = this.#rowsAt(placeOf(reader, fieldsTo(source.top, path)), kind);
    this.#add(kind, rows, this.#nodeFor(kind, rows, object), options, path);
  }

  editAll(
    readers: readonly Reader[],
    given: string,
    change: (list: CachedList, args: object) => unknown,
  ): void {
    const { records } = this;
    const { registry, keys } = records;
    const { fields, queries } = this.changes.invalidations;
    const names = namesIn(registry, String(given), 'lists').map(name => name.split('.'));
    const types = names.flatMap(([name]) => registry.find(name!) ?? []);
    const { found, unselected, inFlight } = findVariants(
      records,
      readers,
      types,
      names[0]?.[1] ?? '',
    );
    const wanted: [Kind, Rows, object, AddOptions | undefined][] = [];
    for (const { owner, field, places } of found) {
      const invalidate = (): void => void fields.push([owner, field.fieldKey]);
      const method =
        (kind: Kind) =>
        (object: object, options?: AddOptions): void => {
          if (!places.length) invalidate();
          for (const place of places)
            wanted.push([kind, this.#rowsAt(place, kind), object, options]);
        };
      const { keys: own, id = [] } = keys.identityOf(owner.type);
      const key = [...own.flat(), ...id].map(name => [name, jsonOfLeaf(owner.values[name])]);
      const [append, prepend, remove] = [method('append'), method('prepend'), method('remove')];
      change(
        { owner: Object.fromEntries(key), append, prepend, remove, invalidate },
        field.node.values,
      );
    }
    fields.push(...unselected);
    for (const query of inFlight) queries.add(query);

    // An object literal becomes one record for each scope, shared by all the lists. Its properties
    // may fit only one list's selection, so each list is tried until one accepts it.
    const nodes = new Map<object, Map<string, ObjectRecord>>();
    const failures = new Map<object, unknown>();
    for (const [kind, rows, object] of wanted.toSorted(
      ([a], [b]) => +(a === 'remove') - +(b === 'remove'),
    )) {
      const byScope = nodes.get(object) ?? nodes.set(object, new Map()).get(object)!;
      try {
        if (!byScope.has(rows.scope)) byScope.set(rows.scope, this.#nodeFor(kind, rows, object));
      } catch (error) {
        failures.set(object, error);
      }
    }
    for (const [kind, rows, object, options] of wanted) {
      const node = nodes.get(object)!.get(rows.scope);
      if (!node) throw failures.get(object);
      this.#add(kind, rows, node, options);
    }
  }

  #rowsAt(place: ListPlace, kind: Kind): Rows {
    const { way, target } = place;
    const { definition, type, position } = way.at(-1)!;
    if (nullable(nullable(definition.type).ofType!).ofType)
      throw new UsageError(
        `"${target.keys.join('.')}" is a list of lists, which draft.${kind} cannot change. Use edit or invalidate.`,
      );
    const scope = way.reduce(
      (outer, { node }) => innerScope(outer, node.scope),
      target.record.scope,
    );
    if (!isEdge(type)) return { ...place, type, position, scope };
    return {
      ...place,
      type: this.records.registry.type(nameOf(type.fields.get('node')!.type)),
      position: fieldsAt(position!).find(one => one.definition.name === 'node')?.position,
      scope,
    };
  }

  #nodeFor(kind: Kind, { type, position, scope }: Rows, object: object): ObjectRecord {
    if (!isRecord(object))
      throw new UsageError(`draft.${kind} takes an object, not ${describeValue(object)}.`);
    const values = new DraftValues(this.records);
    const shown = kind === 'remove' ? recordOfSnapshot(object) : undefined;
    const node =
      shown && shown.identity !== 'key' ? shown : values.object(object, type, position, scope);
    if (kind !== 'remove') for (const edit of values.edits) this.changes.edits.push(edit);
    else if (!shown && node.identity !== 'key' && this.records.keys.idOf(node) === undefined)
      throw new UsageError(`draft.remove needs a snapshot, or the key of the ${node.type.name}.`);
    return node;
  }

  /**
   * @param path Given if the user named this particular list. An optimistic row that lacks some of
   * the list's fields is then reported as an error.
   */
  #add(
    kind: Kind,
    { target, position }: Rows,
    node: ObjectRecord,
    options?: AddOptions,
    path?: string,
  ): void {
    warnOfUnknownOptions('A list edit', options, {
      sameAs: true,
    } satisfies OptionNames<AddOptions>);
    const { report } = this.changes;
    let state = kind === 'remove' ? 'whole' : 'unchecked';
    // An incomplete optimistic row is left out. It would make the whole list unreadable, and so
    // hide every other change to the list until the mutation ends.
    const canShow: ListEdit['canShow'] = valuesOf => {
      if (state === 'whole') return true;
      const fields = position?.shapeFor(node.type).fields;
      const lacking = fields?.find(one => !covers(resolve(node), [one], undefined, valuesOf));
      if (lacking && state === 'unchecked' && path) {
        const problem = `is not shown in "${path}": it lacks all or part of "${lacking.key}".`;
        report(new UsageError(`An optimistic ${node.type.name} ${problem}`));
      }
      return (state = lacking ? 'reported' : 'whole') === 'whole';
    };
    const sameAs = options?.sameAs;
    const isSameAs: ListEdit['isSameAs'] = real => {
      try {
        return !!sameAs!(currentObject(real, position?.shapeFor(real.type), one => one.values));
      } catch (error) {
        if (!(error instanceof NotLoaded)) report(error);
        return false;
      }
    };
    this.changes.listEdits.push({
      kind,
      target,
      node,
      madeAt: tick(),
      canShow,
      isSameAs: sameAs && isSameAs,
    });
  }
}
