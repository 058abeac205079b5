// Commits one page of a connection. The first page replaces the whole list, and any other page is
// added at one of its ends.
import { LoadError } from '../../../core/http/load-errors';
import type { Delivery } from '../../../graphql/operation/reply-reader';
import type {
  ConnectionPlan,
  Position as PagePosition,
  RawPage,
} from '../../../graphql/paging/page-style';
import { sameJson } from '../../../graphql/values/json-value';
import type { Keys } from '../../records/keys';
import { isGone, isList, nodeOf, ObjectRecord, type Value } from '../../records/record';
import type { Records } from '../../records/records';
import type { Source } from '../requests/source';
import { rowId } from './list-edit';
import { holderAt } from './list-path';
import { asNote, awaited, nextNote, previousNote } from './page-note';

/** The fields of `pageInfo` that describe each end of the list. */
const START = ['hasPreviousPage', 'startCursor'];
const END = ['hasNextPage', 'endCursor'];

/** The rows of one page, and the position of the next page. */
export interface PageStep {
  readonly raw: RawPage;
  readonly next: PagePosition | undefined;
  /** Whether errors have removed the page's rows or, on a later page, the position of the next. */
  readonly isLost: boolean;
}

/** A reply that has been staged, and `commit`, which records it. */
export interface StagedPage {
  readonly root: ObjectRecord;
  commit(): void;
}

/** @param at Absent for the first page. @throws LoadError if the pages cannot be followed. */
export function stepOf(
  connection: ConnectionPlan,
  { data, errors }: Delivery,
  at?: PagePosition,
): PageStep {
  const { style, list, path } = connection;
  const raw = connection.rawPage({ data: data as Record<string, unknown>, errors });
  const step = raw.read(list.slice(0, -1)) == null ? undefined : style.step(at ?? style.start, raw);
  const problem = step ? step.obstacle : at && 'The connection became null before its last page.';
  if (errors.length && (raw.isLost || (at && problem)))
    return { raw, next: undefined, isLost: true };
  if (problem && !errors.length) throw new LoadError(problem, path);
  if (at && style.issues && sameJson(step?.next?.at, at.at))
    throw new LoadError(
      `The server gave a ${style.issues} twice, so its pages would never end.`,
      path,
    );
  return { raw, next: step?.next, isLost: false };
}

export function recordFirstPage(
  records: Records,
  source: Source,
  { root, commit }: StagedPage,
  { next, isLost }: PageStep,
): void {
  if (!isLost) root.values[nextNote(source)] = asNote(next);
  commit();
  if (!isLost) records.set(records.root, previousNote(source), undefined);
}

export function recordNextPage(
  records: Records,
  source: Source,
  page: StagedPage,
  { next }: PageStep,
): void {
  const { isBackward } = source.connection!;
  addPage(records, source, page, isBackward ? END : START, (known, added) =>
    joined(records.keys, known, added, isBackward),
  );
  records.amend(records.root, nextNote(source), asNote(next));
}

/**
 * @param count How many of the page's rows lie before the list. A page by offset may overlap it.
 */
export function recordPreviousPage(
  records: Records,
  source: Source,
  page: StagedPage,
  count: number,
): void {
  addPage(records, source, page, END, (known, added) => {
    const ids = new Set(known.map(row => rowId(records.keys, row)));
    const isNew = (row: Value): boolean => !row || !ids.has(rowId(records.keys, row));
    return [...added.slice(0, count).filter(isNew), ...known];
  });
}

/**
 * Adds a page to a list. The page's rows are first committed under a temporary `@` key, so that
 * they do not replace the known rows. `join` then combines the two.
 *
 * @param kept The fields of `pageInfo` that are about the list's other end.
 */
function addPage(
  records: Records,
  { top, pagesTag, connection }: Source,
  { root, commit }: StagedPage,
  kept: readonly string[],
  join: (known: readonly Value[], added: readonly Value[]) => Value[],
): void {
  const { list } = connection!;
  const [page, shape] = holderAt(root, top, list) ?? [];
  const [before] = holderAt(records.root, top, list) ?? [];
  if (!page || !before) return commit();
  const lists = [...shape!.fieldKeys]
    .filter(
      key => key.includes(pagesTag!) && isList(page.values[key]) && isList(before.values[key]),
    )
    .map(key => ({ key, known: before.values[key] as Value[], gap: page.stampOf(key).gap }));
  for (const { key } of lists) {
    page.values[`@${key}`] = page.values[key];
    delete page.values[key];
  }
  const [first, latest] = [before.values.pageInfo, page.values.pageInfo];
  if (first instanceof ObjectRecord && latest instanceof ObjectRecord) {
    for (const name of kept)
      if (name in latest.values && name in first.values) latest.values[name] = first.values[name];
  }
  commit();
  const [holder = before] = holderAt(records.root, top, list) ?? [];
  for (const { key, known, gap } of lists) {
    const added = (holder.values[`@${key}`] ?? []) as Value[];
    delete holder.values[`@${key}`];
    records.amend(holder, key, join(known, added), gap);
  }
}

/** Copies the rows in the order in which pages load them. Calling it again restores their order. */
export function inLoadOrder(rows: readonly Value[], isBackward?: boolean): Value[] {
  return isBackward ? [...rows].reverse() : [...rows];
}

/**
 * Joins a new page to the known rows. A row that is already in the list keeps its place. The
 * exception is an `awaited` row, which a draft added at the end: it stays last until a page brings
 * it.
 */
function joined(
  keys: Keys,
  known: readonly Value[],
  added: readonly Value[],
  isBackward?: boolean,
): Value[] {
  const rows = inLoadOrder(known, isBackward).filter(row => !isGone(row));
  const last: Value[] = [];
  while (rows.length && awaited.has(nodeOf(rows.at(-1)!)!)) last.unshift(rows.pop()!);
  const places = new Map(rows.map((row, index) => [rowId(keys, row), index]));
  const fresh = inLoadOrder(added, isBackward).filter(row => {
    const node = nodeOf(row);
    // A row is dropped as a duplicate only if a key or a hint identifies it.
    const place = node && node.identity !== 'none' ? places.get(rowId(keys, row)) : undefined;
    if (node) awaited.delete(node);
    if (place !== undefined) rows[place] = row;
    return place === undefined;
  });
  const come = new Set(added.map(row => rowId(keys, row)));
  return inLoadOrder(
    [...rows, ...fresh, ...last.filter(row => !come.has(rowId(keys, row)))],
    isBackward,
  );
}

/** The list in a connection's data. */
export function listIn(data: unknown, { list }: ConnectionPlan): unknown {
  return list.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], data);
}

export function nodesIn(rows: unknown, { node }: ConnectionPlan): readonly unknown[] {
  const all = Array.isArray(rows) ? (rows as (Record<string, unknown> | null)[]) : [];
  return Object.freeze(all.map(row => (node ? row?.[node] : row)).filter(one => one != null));
}
