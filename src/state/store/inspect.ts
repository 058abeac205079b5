// What a store holds and does, as plain data for people to look at.
import { nameOf } from '../../graphql/registry/type-ref';
import { fieldNameOf } from '../records/field-keys';
import { copyOf } from '../records/leaves';
import { isStale } from '../records/order';
import { addDescendants, DELETED, isList, jsonOfLeaf, nodeOf } from '../records/record';
import { ObjectRecord, resolve, type Value } from '../records/record';
import type { StoreCore } from './core';
import { type InspectedRequest, labelOf } from './requests/request-log';

/**
 * What `store.inspect` returns. It is meant for debugging, and may gain members. To save a store,
 * use `extract`.
 */
export interface Inspection {
  /** The objects that have a key, and the query type. */
  readonly objects: readonly InspectedObject[];
  readonly lists: readonly InspectedList[];
  /** The queries and objects that are watched. */
  readonly watchers: readonly InspectedWatcher[];
  /** The active optimistic updates. `objects` and `lists` hold only confirmed data. */
  readonly optimistic: readonly InspectedUpdate[];
  /** The last 50 requests, oldest first. */
  readonly requests: readonly InspectedRequest[];
}

interface InspectedObject {
  /** Its type and key, as in `Issue:1`. */
  readonly id: string;
  /** The values as JSON, by field and arguments. A link to another object is `{ ref: id }`. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly stale: readonly string[];
  readonly deleted: boolean;
}

interface InspectedList {
  /** The id of the object that holds the list. `field` is the path from there to the rows. */
  readonly owner: string;
  readonly field: string;
  /** The id of each row. */
  readonly rows: readonly string[];
  readonly stale: boolean;
}

interface InspectedWatcher {
  /** As in {@link InspectedRequest.operation}, or for `watchObject` the object's id. */
  readonly operation: string;
  readonly variables: Readonly<Record<string, unknown>>;
  readonly listeners: number;
  readonly loading: boolean;
  readonly error: string | undefined;
}

interface InspectedUpdate {
  readonly operation: string;
  /** A description of each change, such as `edit Issue:1.title`. */
  readonly changes: readonly string[];
}

/** Values are copied, so that a caller cannot change the store. */
export function inspectStore(core: StoreCore): Inspection {
  const { records, mutations } = core.cache;
  const { root, index } = records;
  const idOf = (given: ObjectRecord): string => {
    const record = resolve(given);
    return [record.type.name, ...index.textsOf(record).slice(0, 1)].join(':') + record.scope;
  };
  const hasId = (record: ObjectRecord): boolean => record.identity !== 'none';
  const holdsObjects = ({ type }: ObjectRecord, fieldKey: string): boolean => {
    const field = type.fields.get(fieldNameOf(fieldKey));
    return !!field && !core.registry.type(nameOf(field.type)).isLeaf;
  };
  const lists: InspectedList[] = [];

  function fieldsOf(
    record: ObjectRecord,
    owner: string,
    path: string,
    isOwnerStale: boolean,
  ): InspectedObject['fields'] {
    const fields = Object.entries(record.values).filter(([key]) => key[0] !== '@');
    return Object.fromEntries(
      fields.map(([fieldKey, value]) => {
        const name = nameIn(fieldKey);
        const field = path + name;
        const stale = isOwnerStale || isStale(record.stampOf(fieldKey));
        const show = (item: Value | undefined): unknown => {
          if (isList(item)) return item.map(show);
          if (!(item instanceof ObjectRecord)) return copyOf(jsonOfLeaf(item));
          const child = resolve(item);
          return hasId(child) ? { ref: idOf(child) } : fieldsOf(child, owner, `${field}.`, stale);
        };
        if (isList(value) && holdsObjects(record, fieldKey)) {
          const rows = value.flatMap(row => nodeOf(row) ?? []).filter(row => !row.isDeleted);
          lists.push({ owner, field, rows: rows.map(idOf), stale });
        }
        return [name, show(value)];
      }),
    );
  }

  const objects = [...addDescendants(new Set([root, ...index.all()]))]
    .filter(record => hasId(record) && (record.isConfirmed || record === root))
    .map(record => ({
      id: idOf(record),
      fields: fieldsOf(record, idOf(record), '', false),
      stale: Object.keys(record.values)
        .filter(key => key[0] !== '@' && isStale(record.stampOf(key)))
        .map(nameIn),
      deleted: record.isDeleted,
    }));
  const queries = core.watchedQueries.map(({ source: { plan }, state, listenerCount }) => ({
    operation: labelOf(plan),
    variables: copyOf(plan.variables) as InspectedWatcher['variables'],
    listeners: listenerCount,
    loading: state.loading,
    error: state.error?.message,
  }));
  const watchers = [...core.objects].flatMap(({ memo, listenerCount: listeners }) =>
    memo
      ? { operation: idOf(memo.record), variables: {}, listeners, loading: false, error: undefined }
      : [],
  );
  const optimistic = [...mutations].flatMap(({ plan, changes }) => {
    if (!changes) return [];
    const edits = changes.allEdits.map(({ record, fieldKey }) => {
      if (fieldKey === DELETED) return `delete ${idOf(record)}`;
      const isNew = hasId(record) && !resolve(record).isConfirmed;
      return isNew ? `create ${idOf(record)}` : `edit ${idOf(record)}.${nameIn(fieldKey)}`;
    });
    const rows = changes.listEdits.map(({ kind, node, target: { keys, source } }) => {
      // The variables tell the lists of one field apart.
      const variables = JSON.stringify(source?.plan.variables ?? {}).replace(/^\{\}$/, '');
      return `${kind} ${idOf(node)} in ${keys.join('.')} ${variables}`.trimEnd();
    });
    return { operation: labelOf(plan), changes: [...new Set([...edits, ...rows])] };
  });
  const requests = core.log.entries.map(entry => copyOf(entry) as InspectedRequest);
  return { objects, lists, watchers: [...queries, ...watchers], optimistic, requests };
}

/**
 * Shortens a field key for display. A connection's tag repeats all its variables, so only the tag's
 * hash is kept.
 */
function nameIn(fieldKey: string): string {
  return fieldKey.replace(/(@pages:\w+)\{.*$/s, '$1');
}
