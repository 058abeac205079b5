// A connection's pages are stored apart from other selections of the same field. When a mutation or
// an event brings that field's first page, or just its count, this file copies it to the paged
// list.
//
// The new page replaces the list's rows up to the page's last row. If that leaves the position of
// any row uncertain, the list also becomes stale.
import { argumentsIn, canonical, fieldNameOf, PAGE_SIZE } from '../../records/field-keys';
import type { Write } from '../../records/order';
import { isGone, isList, ObjectRecord, resolve, type Value } from '../../records/record';
import type { Records } from '../../records/records';
import type { FieldShape, Position } from '../../records/shapes';
import type { Source } from '../requests/source';
import { nodesOrEdges, rowId } from './list-edit';
import { fieldsAt, holderAt, selectsName } from './list-path';
import { withPagingOnTop } from './page-arguments';
import { inLoadOrder } from './pages';
import { previousOf } from './previous-rows';

/** Matches fields such as `totalCount`, which are the same on every page. */
const TOTAL = /^(?!.*page).*(total|count)/i;

/** @param selected The selection of the mutation or subscription. */
export function followFirstPage(
  records: Records,
  source: Source,
  selected: Position,
  write: Write,
): void {
  const { top, pagesTag, connection } = source;
  const { list, style, inner } = connection!;
  const way: FieldShape[] = [];
  for (const key of list)
    way.push(fieldsAt(way.at(-1)?.position ?? top).find(field => field.key === key)!);
  const depth = way.findIndex(field => field.fieldKey.includes(pagesTag!));
  const [owner] = holderAt(records.root, top, list.slice(0, depth + 1)) ?? [];
  const { fieldKey: paged, node } = way[depth]!;
  if (!owner?.values[paged] || !selectsName(selected, node.name)) return;

  const untagged = (fieldKey: string): string => fieldKey.replace(pagesTag!, '');
  const isFresh = (record: ObjectRecord, key: string): boolean =>
    record.values[key] !== undefined && record.stampOf(key).write.sent === write.sent;
  const variables = style.variables(style.start);
  const positions = inner
    ? [inner.definition.name]
    : node.args.filter(arg => arg.variable! in variables).map(arg => arg.name);
  const argumentsOf = (fieldKey: string): [name: string, value: unknown][] =>
    Object.entries(withPagingOnTop(connection!, argumentsIn(fieldKey) ?? { fieldKey }));
  /** Splits a field's arguments into those that filter or sort, and those that start a page. */
  const partsOf = (fieldKey: string): [rows: string, start: string] => {
    const args = argumentsOf(fieldKey);
    const isPosition = (name: string): boolean =>
      positions.includes(name) || /^(after|before)$/.test(name);
    const rows = args.filter(([name]) => !isPosition(name) && !PAGE_SIZE.test(name));
    const start = args.filter(([name, at]) => isPosition(name) && at && at !== style.lowest);
    return [
      canonical(Object.fromEntries(rows)),
      canonical([start, args.some(([name]) => name === 'last')]),
    ];
  };

  const [rows, start] = partsOf(untagged(paged));
  for (const other of Object.keys(owner.values)) {
    if (other === paged || fieldNameOf(other) !== node.name || !isFresh(owner, other)) continue;
    const [otherRows, otherStart] = partsOf(other);
    if (otherRows !== rows) continue;
    let [ours, theirs, ourKey, theirKey] = [owner, owner, paged, other];
    for (const { fieldKey } of way.slice(depth + 1)) {
      const [a, b] = [ours.values[ourKey], theirs.values[theirKey]];
      if (!(a instanceof ObjectRecord && b instanceof ObjectRecord)) break;
      [ours, theirs, ourKey, theirKey] = [resolve(a), resolve(b), fieldKey, untagged(fieldKey)];
      for (const key of Object.keys(ours.values))
        if (TOTAL.test(key) && isFresh(theirs, key) && typeof theirs.values[key] !== 'object')
          records.edit(ours, key, theirs.values[key]!, write);
    }
    const pageKey = [theirKey, nodesOrEdges(theirKey)].find(key => isFresh(theirs, key));
    const page = pageKey && theirs.values[pageKey];
    if (!isList(page) || otherStart !== start) continue;
    const [, size] = argumentsOf(other).find(([name]) => PAGE_SIZE.test(name)) ?? [];
    const isLast = !page.length || page.length < Number(size);
    takePage(records, source, ours, ourKey, {
      rows: page,
      isLast,
      isSameKind: pageKey === theirKey,
    });
  }
}

interface Page {
  readonly rows: readonly Value[];
  /** Whether the page has fewer rows than were asked for. */
  readonly isLast: boolean;
  /** Whether the page and the list both hold nodes, or both hold edges. */
  readonly isSameKind: boolean;
}

function takePage(
  records: Records,
  source: Source,
  holder: ObjectRecord,
  fieldKey: string,
  { rows: given, isLast, isSameKind }: Page,
): void {
  const held = holder.values[fieldKey];
  if (!isList(held)) return;
  const { isBackward } = source.connection!;
  const idOf = (row: Value): unknown => rowId(records.keys, row);
  const withoutDeleted = (rows: readonly Value[]): Value[] =>
    inLoadOrder(
      rows.filter(row => !isGone(row)),
      isBackward,
    );
  const [known, page] = [withoutDeleted(held), withoutDeleted(given)];
  const ids = new Set(page.map(idOf));
  const isPrefix = page.every((row, i) => i < known.length && idOf(row) === idOf(known[i]!));
  if (isPrefix && !(isLast && known.length > page.length)) return;

  const end = page.length ? known.findLastIndex(row => idOf(row) === idOf(page.at(-1)!)) + 1 : 0;
  const isSure =
    end > 0 &&
    (!isLast || end === known.length) &&
    known.slice(0, end).every(row => ids.has(idOf(row)));
  const canTake = isSameKind && !previousOf(records, source).rows;
  if (canTake) {
    const byId = new Map(known.map(row => [idOf(row), row]));
    const own = page.map(row => byId.get(idOf(row)) ?? copyIfKeyless(row, holder));
    const later = isLast ? [] : known.slice(end);
    const rows = [...own, ...later.filter(row => !ids.has(idOf(row)))];
    records.amend(holder, fieldKey, inLoadOrder(rows, isBackward));
  }
  if (!canTake || !isSure) records.stale.markField(holder, fieldKey);
}

/** A row with no key can belong to only one list, so it is copied for its new parent. */
function copyIfKeyless(row: Value, parent: ObjectRecord): Value {
  if (!(row instanceof ObjectRecord) || row.identity === 'key') return row;
  const copy = Object.assign(row.copy(), { identity: 'none' });
  copy.addParent(parent);
  return copy;
}
